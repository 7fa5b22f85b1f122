package brink.model;

import brink.expr.Expr;
import brink.expr.Numbers;

/** A parameter with its slider. */
public record Parameter(String name, Expr value, double min, double max, String about, String group) {
    public boolean isNoise() {
        return group.equals("noise");
    }

    /** How far a slider reaches from 0 when its file does not say. */
    public static double reach(double value) {
        return value == 0 ? 1 : Double.parseDouble(Numbers.rounded(Math.min(1e300, 3 * Math.abs(value)), 2));
    }
}
