package brink.analysis.theory;

import brink.expr.Expr;
import brink.expr.Quadrature;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** The long-run average of an expression of t. */
final class TimeMean {
    private static final Value UNSETTLED = Value.undefined("its average over time does not settle");

    private final Waves waves;
    private final ToDoubleFunction<double[]> f;
    private final double[] at;

    private TimeMean(Expr e) {
        waves = Waves.of(e);
        f = waves.function();
        at = new double[waves.clocks().size() + 1];
    }

    static Value of(Expr e) {
        TimeMean mean = new TimeMean(e);
        if (mean.waves.clocks().size() > 2) {
            return mean.windowed();
        }
        Value value = mean.waves.hasSlowTime() ? mean.limit() : mean.overTorus(0);
        return !value.isDefined() && mean.waves.isIrregular() ? mean.windowed() : value;
    }

    private Value overTorus(int clock) {
        if (clock == waves.clocks().size()) {
            return Value.exact(f.applyAsDouble(at));
        }
        Waves.Clock own = waves.clocks().get(clock);
        boolean innermost = clock == waves.clocks().size() - 1;
        Quadrature.Result integral = Quadrature.integrate(
                reading -> {
                    at[clock] = reading;
                    return innermost
                            ? f.applyAsDouble(at)
                            : overTorus(clock + 1).number();
                },
                0,
                own.period(),
                5 * own.harmonics(),
                innermost ? 1e-12 : 1e-8);
        Value mean = Value.of(integral.value() / own.period(), integral.error() / own.period());
        return mean.error() > 1e-6 * (1 + Math.abs(mean.number())) ? UNSETTLED : mean;
    }

    /** Holds slow time at ever later values. Where it overflows, as in exp(t)/(1 + exp(t)), the last finite ones do. */
    private Value limit() {
        Value later = frozenAt(1e14);
        double time = 1e14;
        while (!Double.isFinite(later.number()) && time > 4) {
            time /= 4;
            later = frozenAt(time);
        }
        if (!Double.isFinite(later.number())) {
            return later;
        }
        Value settled = agreement(frozenAt(time / 3), later);
        return (settled.isDefined() && settled.error() < 1e-9) || time < 1e14
                ? settled
                : agreement(frozenAt(1e40), frozenAt(1e80));
    }

    private static Value agreement(Value earlier, Value later) {
        double gap = Math.abs(later.number() - earlier.number());
        return gap < 1e-6 * (1 + Math.abs(later.number()))
                ? Value.of(later.number(), 2 * gap + later.error())
                : UNSETTLED;
    }

    private Value frozenAt(double time) {
        at[at.length - 1] = time;
        return overTorus(0);
    }

    /**
     * Averages under a smooth window converge far faster than plain ones (Das et al. 2017); three windows must agree.
     */
    private Value windowed() {
        DoubleUnaryOperator along = waves.alongTime();
        double slowest =
                waves.clocks().stream().mapToDouble(Waves.Clock::period).max().orElse(2 * Math.PI);
        int points = 100_003;
        DoubleSummaryStatistics means = new DoubleSummaryStatistics();
        for (double start : new double[] {5_003.1 * slowest, 11_017.3 * slowest, 23_029.7 * slowest}) {
            double sum = 0;
            double weights = 0;
            for (int k = 1; k < points; k++) {
                double x = (double) k / points;
                double weight = StrictMath.exp(-1 / (x * (1 - x)));
                sum += weight * along.applyAsDouble(start * (1 + x));
                weights += weight;
            }
            means.accept(sum / weights);
        }
        double spread = means.getMax() - means.getMin();
        return spread < 1e-5 * (1 + Math.abs(means.getAverage())) ? Value.of(means.getAverage(), spread) : UNSETTLED;
    }
}
