package brink.model;

import brink.expr.Expr;

/** A parameter with its slider. */
public record Parameter(String name, Expr value, double min, double max, String about, String group) {
    public boolean isNoise() {
        return group.equals("noise");
    }
}
