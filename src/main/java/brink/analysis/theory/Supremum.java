package brink.analysis.theory;

import brink.expr.Expr;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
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

    private Supremum(Expr e) {
        waves = Waves.of(e);
        f = waves.function();
    }

    static Value of(Expr e) {
        Supremum sup = new Supremum(e);
        return Value.exact(sup.waves.hasSlowTime() ? sup.overAllTime() : sup.overTorus(0));
    }

    private double overAllTime() {
        DoubleUnaryOperator along = waves.alongTime();
        double best = peak(x -> along.applyAsDouble(1e-3 * Math.expm1(x)), 0, Math.log(1e5), 1200)
                .getValue();
        double step = waves.clocks().stream()
                .mapToDouble(c -> c.period() / c.harmonics() / POINTS_PER_WAVE)
                .min()
                .orElse(0.25);
        best = Math.max(
                best, ignoringOverflow(best, peak(along, 0, 8000 * step, 8000).getValue()));
        // Later on the waves pass through every phase while slow time hardly moves.
        double factor = waves.clocks().isEmpty() ? 1.02 : 2;
        for (double t = 8000 * step; t < 1e14; t *= factor) {
            best = Math.max(best, ignoringOverflow(best, overTorus(t)));
        }
        double late = overTorus(1e40);
        double last = overTorus(1e80);
        boolean unbounded = !waves.isIrregular() && last - late > 1e-6 * (1 + Math.abs(late)) && last > best + 1;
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
                if (!(reached > before + 1e-13)) {
                    break;
                }
            }
            best = Math.max(best, reached);
        }
        return best;
    }

    private double climb(double[] at, int clock) {
        Waves.Clock own = waves.clocks().get(clock);
        int points = POINTS_PER_WAVE * own.harmonics();
        double margin = own.period() / points;
        UnivariatePointValuePair top = peak(
                reading -> {
                    at[clock] = reading;
                    return f.applyAsDouble(at);
                },
                -margin,
                own.period() + margin,
                points + 2);
        at[clock] = top.getPoint();
        return top.getValue();
    }

    private static UnivariatePointValuePair peak(DoubleUnaryOperator g, double from, double to, int intervals) {
        double step = (to - from) / intervals;
        double[] values = IntStream.rangeClosed(0, intervals)
                .mapToDouble(k -> g.applyAsDouble(from + k * step))
                .toArray();
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            return new UnivariatePointValuePair(from, Double.NaN);
        }
        return IntStream.rangeClosed(0, intervals)
                .filter(k -> (k == 0 || values[k] > values[k - 1]) && (k == intervals || values[k] >= values[k + 1]))
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .limit(PEAKS)
                .map(k -> new BrentOptimizer(1e-13, 1e-10 * step)
                        .optimize(
                                new MaxEval(1000),
                                GoalType.MAXIMIZE,
                                new UnivariateObjectiveFunction(g::applyAsDouble),
                                new SearchInterval(
                                        from + Math.max(0, k - 1) * step,
                                        from + Math.min(intervals, k + 1) * step,
                                        from + k * step)))
                .max(Comparator.comparingDouble(UnivariatePointValuePair::getValue))
                .orElseThrow();
    }
}
