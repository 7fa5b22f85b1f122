package brink.analysis.theory;

import brink.expr.Op;

/** A computed number with a bound on its error. An undefined one is NaN, and says why. */
public record Value(double number, double error, String whyUndefined) {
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

    /** Applies an operation, carrying the errors through it. */
    static Value apply(Op op, Value a, Value b) {
        if (!a.isDefined() || !b.isDefined()) {
            return a.isDefined() ? b : a;
        }
        double result = op.apply(a.number, b.number);
        double fromLeft = a.error == 0 ? 0 : Math.abs(op.apply(a.number + a.error, b.number) - result);
        double fromRight = b.error == 0 ? 0 : Math.abs(op.apply(a.number, b.number + b.error) - result);
        return of(result, fromLeft + fromRight);
    }
}
