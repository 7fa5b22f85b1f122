package brink.plot.chart;

import brink.engine.stats.TimeSeries;
import brink.plot.frame.AxisRange;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Fits a linear axis to a path without letting a spike or two flatten all the rest. */
final class AxisFitting {
    /** The run is cut into this many parts… */
    private static final int PARTS = 24;

    /** …and the peaks of all but this many of them must fit. */
    private static final int IGNORED_PARTS = 3;

    /** A peak that is less than this many times the usual ones fits as well. */
    private static final double MAX_ORDINARY_PEAK_RATIO = 1.8;

    /** With no band to compare with, a peak this many times the rest is the main feature, such as an outbreak. */
    private static final double OUTBREAK_RATIO = 30;

    private AxisFitting() {}

    static AxisRange extent(TimeSeries track, double[] positions, AxisRange times) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        int end = track.rowAt(Math.nextUp(times.high()));
        for (int row = track.rowAt(times.low()); row < end; row++) {
            double value = positions[row];
            if (value < low && value > Double.NEGATIVE_INFINITY) {
                low = value;
            }
            if (value > high && value < Double.POSITIVE_INFINITY) {
                high = value;
            }
        }
        return new AxisRange(low, high);
    }

    /** An axis that cuts spikes off reaches this multiple of the usual peaks. */
    private static final double HEADROOM = 1.1;

    /** How high the axis must go for a column of a path. {@code band} is how high it goes anyway, or 0. */
    static double topExcludingSpikes(TimeSeries track, int column, AxisRange times, double band) {
        double[] peaks = IntStream.range(0, PARTS)
                .mapToDouble(k -> extent(
                                track,
                                track.values(column),
                                new AxisRange(
                                        times.low() + times.length() * k / PARTS,
                                        times.low() + times.length() * (k + 1) / PARTS))
                        .high())
                .toArray();
        double first = peaks[0];
        Arrays.sort(peaks);
        double usual = Math.max(Math.max(first, band), peaks[PARTS - 1 - IGNORED_PARTS]);
        double peak = peaks[PARTS - 1];
        return peak > MAX_ORDINARY_PEAK_RATIO * usual && (band > 0 || peak < OUTBREAK_RATIO * usual)
                ? HEADROOM * usual
                : peak;
    }
}
