package brink.analysis.theory;

import brink.expr.Expr;
import brink.expr.Quadrature;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** The long-run average of an expression of t. */
final class TimeMean {
    private static final Value UNSETTLED = Value.undefined("its average over time does not settle");

    /** The integral of the window exp(−1/(x(1 − x))) over (0, 1). */
    private static final double WINDOW_AREA = 0.00703;

    private final Waves waves;
    private final ToDoubleFunction<double[]> f;
    private final double[] at;

    /** The largest value met so far, which sets the scale of every tolerance. */
    private double size;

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
            return Value.exact(value());
        }
        Waves.Clock own = waves.clocks().get(clock);
        boolean innermost = clock == waves.clocks().size() - 1;
        DoubleUnaryOperator integrand = reading -> {
            at[clock] = reading;
            return innermost ? value() : overTorus(clock + 1).number();
        };
        Quadrature.Result integral = Quadrature.integrate(integrand, waves.samples(clock, 5), innermost ? 1e-12 : 1e-8);
        Value mean = Value.of(integral.value() / own.period(), integral.error() / own.period());
        return integral.error() > 1e-6 * integral.size() ? UNSETTLED : mean;
    }

    private double value() {
        double value = f.applyAsDouble(at);
        size = Double.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
        return value;
    }

    /** Holds slow time at ever later values. Where it overflows, as in exp(t)/(1 + exp(t)), the last finite ones do. */
    private Value limit() {
        frozenAt(0);
        double early = size;
        double time = Waves.LATE;
        Value later = frozenAt(time);
        while (!Double.isFinite(later.number()) && time > 1 / Waves.LATE) {
            time /= 4;
            later = frozenAt(time);
        }
        if (!Double.isFinite(later.number())) {
            return later;
        }
        double gap = Math.abs(later.number() - frozenAt(time / 3).number());
        return gap <= 1e-6 * Math.max(early, Math.abs(later.number())) || later.number() == 0 || fades(time)
                ? later.widened(Math.max(2 * gap, fades(time) ? Math.abs(later.number()) : 0))
                : UNSETTLED;
    }

    /** Whether it falls like a power of t, so that what is left of it is no different from 0. */
    private boolean fades(double time) {
        return Math.abs(frozenAt(time).number())
                < 1e-6 * Math.abs(frozenAt(Math.sqrt(time)).number());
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
        double typical = 0;
        DoubleSummaryStatistics means = new DoubleSummaryStatistics();
        for (double start : new double[] {5_003.1 * slowest, 11_017.3 * slowest, 23_029.7 * slowest}) {
            double sum = 0;
            double weights = 0;
            for (int k = 1; k < points; k++) {
                double x = (double) k / points;
                double weight = StrictMath.exp(-1 / (x * (1 - x)));
                double value = along.applyAsDouble(start * (1 + x));
                sum += weight * value;
                typical += weight * Math.abs(value) / points;
                weights += weight;
            }
            means.accept(sum / weights);
        }
        double spread = means.getMax() - means.getMin();
        return spread <= 1e-5 * typical / WINDOW_AREA ? Value.of(means.getAverage(), spread) : UNSETTLED;
    }
}
