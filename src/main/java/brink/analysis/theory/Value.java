package brink.analysis.theory;

import brink.analysis.Truth;
import brink.expr.Op;

/** A computed number with a bound on its error. An undefined one is NaN, and says why. */
public record Value(double number, double error, String whyUndefined) {
    /** Each number that is read or computed may be off by this share of itself. */
    private static final double ROUNDING = 0x1p-51;

    /** A number as it is written or computed, which a double holds only nearly. */
    static Value rounded(double number) {
        return of(number, ROUNDING * Math.abs(number));
    }

    public static Value exact(double number) {
        return of(number, 0);
    }

    static Value of(double number, double error) {
        return Double.isNaN(number)
                ? undefined("it has no numeric value, like 0/0 or the root of a negative number")
                : new Value(number, Double.isFinite(number) && Double.isFinite(error) ? error : 0, "");
    }

    static Value undefined(String why) {
        return new Value(Double.NaN, 0, why);
    }

    public boolean isDefined() {
        return !Double.isNaN(number);
    }

    /** The number, or 0 if it cannot be told from that. */
    public double distinct() {
        return Math.abs(number) <= error ? 0 : number;
    }

    public Value widened(double more) {
        return isDefined() && Double.isFinite(more) ? of(number, error + more) : this;
    }

    /** Applies an operation, carrying the errors through it. */
    static Value apply(Op op, Value a, Value b) {
        if (op == Op.IF && a.number == 0) {
            return a;
        }
        if (!a.isDefined() || !b.isDefined()) {
            return a.isDefined() ? b : a;
        }
        if (op.form() == Op.Form.COMPARISON || op == Op.STEP) {
            return exact(Condition.compare(op == Op.STEP ? Op.GE : op, a, b) == Truth.TRUE ? 1 : 0);
        }
        if (op.form() == Op.Form.LOGIC) {
            return exact(op.apply(a.number, b.number));
        }
        double result = op.apply(a.number, b.number);
        double fromLeft = a.error == 0 ? 0 : Math.abs(op.apply(a.number + a.error, b.number) - result);
        double fromRight = b.error == 0 ? 0 : Math.abs(op.apply(a.number, b.number + b.error) - result);
        return rounded(result).widened(fromLeft + fromRight);
    }
}
