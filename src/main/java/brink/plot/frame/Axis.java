package brink.plot.frame;

import brink.expr.Numbers;
import brink.plot.surface.TextRun;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Maps positions to the page. A position is the value itself, or on a log axis its log to base ten, which lets the
 * axis reach far below 1e-308.
 *
 * @param id names the axis in a view's zoom
 */
public record Axis(String id, Range range, boolean log, double from, double to) {
    public static final double LN_TEN = Math.log(10);

    record Tick(double position, String label) {}

    /** Far-off points are pulled in, where they are still outside the clip and safe for any renderer. */
    public double toPage(double position) {
        return from + Math.clamp((position - range.low()) / range.length(), -20, 21) * (to - from);
    }

    public double toPosition(double page) {
        return range.low() + (page - from) / (to - from) * range.length();
    }

    public double toValue(double page) {
        return log ? Math.pow(10, toPosition(page)) : toPosition(page);
    }

    public double place(double value) {
        return toPage(log ? Math.log10(value) : value);
    }

    /** Whether a place on the page lies on it, ends included. */
    public boolean shows(double page) {
        return Math.abs((page - from) / (to - from) - 0.5) <= 0.501;
    }

    static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double ratio = least / power;
        return power * (ratio <= 1.0001 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    }

    /** Round ticks at least {@code gap} apart on the page. */
    List<Tick> ticks(double gap) {
        double most = Math.max(2, Math.abs(to - from) / gap);
        if (!log || (range.length() < 1 && Math.abs(range.low()) < 280)) {
            Range values = log ? new Range(Math.pow(10, range.low()), Math.pow(10, range.high())) : range;
            return multiples(values, roundStep(values.length() / most))
                    .mapToObj(v -> new Tick(log ? Math.log10(v) : v, label(v)))
                    .toList();
        }
        if (range.length() * 3 <= most && range.low() > -5 && range.high() < 6) {
            return multiples(new Range(range.low() - 1, range.high()), 1)
                    .flatMap(k -> DoubleStream.of(1, 2, 5).map(m -> m * Math.pow(10, k)))
                    .mapToObj(v -> new Tick(Math.log10(v), label(v)))
                    .filter(tick -> range.contains(tick.position))
                    .toList();
        }
        boolean plain = range.low() >= -3 && range.high() <= 4;
        return multiples(range, Math.max(1, roundStep(range.length() / most)))
                .mapToObj(k ->
                        new Tick(k, plain || k == 0 ? label(Math.pow(10, k)) : "10" + TextRun.superscript((long) k)))
                .toList();
    }

    private static DoubleStream multiples(Range range, double step) {
        return LongStream.rangeClosed(
                        (long) Math.ceil(range.low() / step - 1e-6), (long) Math.floor(range.high() / step + 1e-6))
                .limit(100)
                .mapToDouble(k -> k * step);
    }

    private static String label(double value) {
        return Numbers.pretty(value, 12);
    }
}
