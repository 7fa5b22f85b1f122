package brink.plot.frame;

/** The part of an axis that is shown. On a log axis its ends are powers of ten. */
public record Range(double low, double high) {
    public static final Range NOTHING = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public double length() {
        return high - low;
    }

    public boolean contains(double value) {
        return value >= low && value <= high;
    }

    /** Grows to hold a value, unless that is not finite. */
    public Range with(double value) {
        return !Double.isFinite(value) || contains(value)
                ? this
                : new Range(Math.min(low, value), Math.max(high, value));
    }

    public Range with(Range other) {
        return with(other.low).with(other.high);
    }

    /** Out to round numbers, and never empty. */
    public Range rounded() {
        if (!(low <= high)) {
            return new Range(0, 1);
        }
        if (length() <= 1e-9 * Math.abs(high) || length() < 1e-290) {
            double room = Math.abs(high) < 1e-290 ? 1 : Math.abs(high) / 2;
            return new Range(low == 0 ? 0 : low - room, high + room).rounded();
        }
        double step = Axis.roundStep(length() / 8);
        return new Range(Math.floor(low / step + 1e-9) * step, Math.ceil(high / step - 1e-9) * step);
    }

    /** Whether an axis can still tell its ends apart. */
    public boolean isUsable() {
        return length() > 1e-11 * Math.max(Math.abs(low), Math.abs(high)) && length() > 1e-290 && length() < 1e290;
    }
}
