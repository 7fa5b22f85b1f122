package brink.engine.time;

import brink.model.RunSettings;

/** The times 0, every, 2·every, … and the end. */
public record SampleTimes(double every, double end) {
    /** A ratio that passes a whole number by less than this is rounding error, and is not rounded up. */
    private static final double RATIO_TOLERANCE = 1e-9;

    /** Times are rounded to nine decimals, where that only removes rounding error. */
    private static final double DECIMAL_SCALE = 1e9;

    /** At most about this many intervals, each a whole number of steps. */
    public static SampleTimes atMost(int intervals, RunSettings run) {
        long stride = (long) Math.max(1, Math.ceil(run.tEnd() / run.dt() / intervals - RATIO_TOLERANCE));
        return new SampleTimes(multiple(run.dt(), stride), run.tEnd());
    }

    public long count() {
        return (long) Math.max(1, Math.ceil(end / every - RATIO_TOLERANCE)) + 1;
    }

    public double time(long index) {
        return index >= count() - 1 ? end : multiple(every, index);
    }

    /** Those of the indices in [from, to). */
    public double[] times(long from, long to) {
        double[] times = new double[(int) (to - from)];
        long last = count() - 1;
        for (int k = 0; k < times.length; k++) {
            times[k] = from + k >= last ? end : multiple(every, from + k);
        }
        return times;
    }

    /** The product in decimals, so that 3 × 0.1 is written 0.3. */
    private static double multiple(double unit, long times) {
        double product = unit * times;
        double rounded = Math.rint(product * DECIMAL_SCALE) / DECIMAL_SCALE;
        return Math.abs(rounded - product) <= 2 * Math.ulp(product) ? rounded : product;
    }
}
