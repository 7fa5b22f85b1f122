package brink.plot.frame;

import brink.expr.text.Numbers;
import brink.plot.text.TextRun;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Maps positions to the page. A position is the value itself, or on a log axis its log to base ten, which lets the
 * axis reach far below 1e-308.
 *
 * @param id names the axis in a view's zoom
 */
public record Axis(String id, AxisRange range, boolean log, double from, double to) {
    public static final double LN_TEN = Math.log(10);

    record Tick(double position, String label) {}

    public static double position(double value, boolean log) {
        return log ? Math.log10(value) : value;
    }

    /**
     * Far-off points are pulled in to this many lengths of the axis: still outside the clip, and safe for any renderer.
     */
    private static final double MAX_OVERSHOOT = 20;

    public double positionToPage(double position) {
        double share = (position - range.low()) / range.length();
        // Math.clamp would take longer than all the rest, for its care over NaN and −0.
        share = share < -MAX_OVERSHOOT ? -MAX_OVERSHOOT : share > 1 + MAX_OVERSHOOT ? 1 + MAX_OVERSHOOT : share;
        return from + share * (to - from);
    }

    public double pageToPosition(double page) {
        return range.low() + (page - from) / (to - from) * range.length();
    }

    public double pageToValue(double page) {
        return log ? Math.pow(10, pageToPosition(page)) : pageToPosition(page);
    }

    public double valueToPage(double value) {
        return positionToPage(position(value, log));
    }

    /** Whether a place on the page lies on it, or within a thousandth of its length of an end. */
    public boolean containsPagePoint(double page) {
        return Math.abs((page - from) / (to - from) - 0.5) <= 0.501;
    }

    /** Rounds up to 1, 2, 5 or 10 times a power of ten. */
    static double niceStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double ratio = least / power;
        // A power of ten may come out a little high by rounding.
        if (ratio <= 1.0001) {
            return power;
        }
        if (ratio <= 2) {
            return 2 * power;
        }
        return (ratio <= 5 ? 5 : 10) * power;
    }

    /** Beyond this power of ten, values are too near overflow or underflow to compute ticks from. */
    private static final double MAX_EXPONENT = 280;

    /** Round ticks at least {@code gap} apart on the page. */
    List<Tick> ticks(double gap) {
        double maxTicks = Math.max(2, Math.abs(to - from) / gap);
        // Evenly spaced values, on a linear axis or a log axis of less than a decade.
        if (!log || (range.length() < 1 && Math.abs(range.low()) < MAX_EXPONENT)) {
            AxisRange values = log ? new AxisRange(Math.pow(10, range.low()), Math.pow(10, range.high())) : range;
            return multiples(values, niceStep(values.length() / maxTicks))
                    .mapToObj(v -> new Tick(position(v, log), label(v)))
                    .toList();
        }
        // 1, 2 and 5 in each decade, if there is room and their labels are short.
        if (range.length() * 3 <= maxTicks && range.low() > -5 && range.high() < 6) {
            return multiples(new AxisRange(range.low() - 1, range.high()), 1)
                    .flatMap(k -> DoubleStream.of(1, 2, 5).map(m -> m * Math.pow(10, k)))
                    .mapToObj(v -> new Tick(Math.log10(v), label(v)))
                    .filter(tick -> range.contains(tick.position))
                    .toList();
        }
        // Otherwise whole decades, written in full from 0.001 to 10,000.
        boolean plain = range.low() >= -3 && range.high() <= 4;
        return multiples(range, Math.max(1, niceStep(range.length() / maxTicks)))
                .mapToObj(k ->
                        new Tick(k, plain || k == 0 ? label(Math.pow(10, k)) : "10" + TextRun.superscript((long) k)))
                .toList();
    }

    /** A tick this share of a step beyond an end is at that end, but for rounding. */
    private static final double END_TOLERANCE = 1e-6;

    private static final int MAX_TICKS = 100;

    private static DoubleStream multiples(AxisRange range, double step) {
        return LongStream.rangeClosed((long) Math.ceil(range.low() / step - END_TOLERANCE), (long)
                        Math.floor(range.high() / step + END_TOLERANCE))
                .limit(MAX_TICKS)
                .mapToDouble(k -> k * step);
    }

    private static String label(double value) {
        return Numbers.pretty(value, 12);
    }
}
