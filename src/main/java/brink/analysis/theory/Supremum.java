package brink.analysis.theory;

import brink.expr.Edges;
import brink.expr.Expr;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/**
 * The least upper bound of an expression over all t ≥ 0: a scan, with each promising peak polished by the method of
 * Brent (1973).
 */
final class Supremum {
    private static final int POINTS_PER_WAVE = 32;
    private static final int PEAKS = 6;

    private final Waves waves;
    private final ToDoubleFunction<double[]> f;

    private final List<double[]> readings;

    /** The peaks are polished to this share of the values around them. */
    private static final double POLISH = 1e-10;

    /** The scan of slow time runs between these powers of e, far beyond any unit. */
    private static final int LOG_TIME = 32;

    private Supremum(Expr e) {
        waves = Waves.of(e);
        f = waves.function();
        readings = IntStream.range(0, waves.clocks().size())
                .mapToObj(k -> waves.samples(k, POINTS_PER_WAVE))
                .toList();
    }

    static Value of(Expr e) {
        Supremum sup = new Supremum(e);
        double top = sup.waves.hasSlowTime() ? sup.overAllTime() : sup.overTorus(0);
        double other = sup.waves
                .alongTime()
                .applyAsDouble(
                        sup.waves.clocks().isEmpty()
                                ? 0
                                : 0.38 * sup.waves.clocks().getFirst().period());
        return Value.rounded(top).widened(POLISH * Math.min(Math.abs(top - other), Math.abs(other)));
    }

    private static double[] evenly(double from, double to, int intervals) {
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(k -> from + (to - from) * k / intervals)
                .toArray();
    }

    private double overAllTime() {
        DoubleUnaryOperator along = waves.alongTime();
        double[] early = DoubleStream.concat(
                        DoubleStream.of(0),
                        Arrays.stream(evenly(-LOG_TIME, LOG_TIME, 4000)).map(StrictMath::exp))
                .toArray();
        double best = along.applyAsDouble(0);
        // A stretch between two edges can be shorter than any scan's stride.
        for (double edge : Edges.between(
                        Edges.levels(List.of(waves.body())), 0, StrictMath.exp(LOG_TIME), StrictMath.exp(-LOG_TIME))
                .orElse(new double[0])) {
            best = Math.max(
                    best,
                    Math.max(
                            ignoringOverflow(best, along.applyAsDouble(edge)),
                            ignoringOverflow(best, along.applyAsDouble(edge * (1 - 1e-12)))));
        }
        best = Math.max(
                best,
                peak(t -> ignoringOverflow(Double.NEGATIVE_INFINITY, along.applyAsDouble(t)), early)
                        .getValue());
        double step = waves.clocks().stream()
                .mapToDouble(c -> c.period() / c.harmonics() / POINTS_PER_WAVE)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        if (Double.isFinite(step)) {
            best = Math.max(
                    best,
                    ignoringOverflow(
                            best, peak(along, evenly(0, 8000 * step, 8000)).getValue()));
        }
        // Later on the waves pass through every phase while slow time hardly moves.

        for (double t = 8000 * step; t < 1e15 * step; t *= 2) {
            best = Math.max(best, ignoringOverflow(best, overTorus(t)));
        }
        double late = overTorus(1e40);
        double last = overTorus(1e80);
        boolean unbounded =
                !waves.isIrregular() && last - late > 1e-6 * Math.abs(late) && last > best + 1e-3 * Math.abs(best);
        return unbounded ? Double.POSITIVE_INFINITY : Math.max(best, ignoringOverflow(best, last));
    }

    /** ∞/∞ far out in time says nothing about the bound. */
    private static double ignoringOverflow(double best, double candidate) {
        return Double.isNaN(candidate) ? best : candidate;
    }

    /** Climbs one clock at a time, from several starts where there are several clocks. */
    private double overTorus(double slowTime) {
        int clocks = waves.clocks().size();
        double best = Double.NEGATIVE_INFINITY;
        for (int start = 0; start < (clocks > 1 ? 12 : 1); start++) {
            double[] at = new double[clocks + 1];
            at[clocks] = slowTime;
            for (int k = 0; k < clocks; k++) {
                at[k] = waves.clocks().get(k).period() * ((start * Math.sqrt(2 + 3.1 * k)) % 1);
            }
            double reached = f.applyAsDouble(at);
            for (int round = 0; round < (clocks > 1 ? 40 : 1); round++) {
                double before = reached;
                for (int k = 0; k < clocks; k++) {
                    reached = climb(at, k);
                }
                if (!(reached > before + 1e-13 * Math.abs(before))) {
                    break;
                }
            }
            best = Math.max(best, reached);
        }
        return best;
    }

    private double climb(double[] at, int clock) {
        double[] period = readings.get(clock);
        // One more point at each end, so that a peak at the period's start lies inside.
        double[] points = new double[period.length + 2];
        System.arraycopy(period, 0, points, 1, period.length);
        points[0] = period[period.length - 2] - period[period.length - 1];
        points[points.length - 1] = period[period.length - 1] + period[1];
        UnivariatePointValuePair top = peak(
                reading -> {
                    at[clock] = reading;
                    return f.applyAsDouble(at);
                },
                points);
        at[clock] = top.getPoint();
        return top.getValue();
    }

    private static UnivariatePointValuePair peak(DoubleUnaryOperator g, double[] points) {
        int intervals = points.length - 1;
        double[] values = Arrays.stream(points).map(g).toArray();
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            return new UnivariatePointValuePair(points[0], Double.NaN);
        }
        return IntStream.rangeClosed(0, intervals)
                .filter(k -> (k == 0 || values[k] > values[k - 1]) && (k == intervals || values[k] >= values[k + 1]))
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .limit(PEAKS)
                .map(k -> new BrentOptimizer(
                                1e-13, 1e-10 * (points[Math.min(intervals, k + 1)] - points[Math.max(0, k - 1)]))
                        .optimize(
                                new MaxEval(1000),
                                GoalType.MAXIMIZE,
                                new UnivariateObjectiveFunction(g::applyAsDouble),
                                new SearchInterval(
                                        points[Math.max(0, k - 1)], points[Math.min(intervals, k + 1)], points[k])))
                .max(Comparator.comparingDouble(UnivariatePointValuePair::getValue))
                .orElseThrow();
    }
}
