package brink.analysis.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Maximises a likelihood by the simplex of Nelder and Mead (1965). It works on asinh(value/unit), which is like a log for
 * a value far from 0, and yet lets it change sign.
 */
final class Climber {
    /** On that scale nothing is sought further than this from 0: about 10¹⁷ units. */
    static final double FAR = 40;

    final int dimension;
    private final Problem problem;
    private final Filter filter;
    private final double[] units;
    private final double[] low;
    private final double[] high;

    /** A place on the climber's scale, and the log-likelihood there. */
    record Peak(double[] place, double height) {}

    /** The units are a tenth of the values at {@code typical}. */
    Climber(Problem problem, Filter filter, double[] typical) {
        this.problem = problem;
        this.filter = filter;
        dimension = problem.dimension();
        units = Arrays.stream(typical, 0, dimension)
                .map(value -> value == 0 ? 0.01 : Math.abs(value) / 10)
                .toArray();
        low = IntStream.range(0, dimension)
                .mapToDouble(k -> Math.max(-FAR, scaled(k, problem.bound(k, -1))))
                .toArray();
        high = IntStream.range(0, dimension)
                .mapToDouble(k -> Math.min(FAR, scaled(k, problem.bound(k, 1))))
                .toArray();
    }

    double scaled(int k, double value) {
        return Math.signum(value) * StrictMath.log(Math.abs(value / units[k]) + StrictMath.hypot(1, value / units[k]));
    }

    double edge(int k, int side) {
        return side < 0 ? low[k] : high[k];
    }

    double[] place(double[] point) {
        return inside(IntStream.range(0, dimension)
                .mapToDouble(k -> scaled(k, point[k]))
                .toArray());
    }

    double[] inside(double[] place) {
        return IntStream.range(0, dimension)
                .mapToDouble(k -> Math.clamp(place[k], low[k], high[k]))
                .toArray();
    }

    double[] point(double[] place) {
        double[] point = new double[problem.free().size() + 1];
        point[point.length - 1] = problem.tau();
        for (int k = 0; k < dimension; k++) {
            point[k] = units[k] * StrictMath.sinh(place[k]);
        }
        return point;
    }

    Peak at(double[] place) {
        return new Peak(place, filter.logLikelihood(point(place)));
    }

    /** From a place, with the coordinate {@code held} fixed, or none if that is −1. {@code slack} loosens the filter's precision. */
    Peak climb(double[] from, int held, double stride, double slack) {
        int[] moving = IntStream.range(0, dimension).filter(k -> k != held).toArray();
        Peak[] best = {at(inside(from))};
        double tolerance = Math.max(slack, filter.precision());
        // A simplex can flatten before it arrives, so it is begun again while that helps.
        double before = Double.NaN;
        for (int round = 0; round < 6 && moving.length > 0 && !(best[0].height - before < 30 * tolerance); round++) {
            before = round == 0 && slack == 0 ? Double.NaN : best[0].height;
            double[] origin = best[0].place;
            MultivariateFunction loss = free -> {
                double[] place = origin.clone();
                for (int k = 0; k < moving.length; k++) {
                    place[moving[k]] = folded(moving[k], free[k]);
                }
                Peak here = at(place);
                best[0] = here.height > best[0].height ? here : best[0];
                return Math.min(1e300, -here.height);
            };
            double[] strides = new double[moving.length];
            Arrays.fill(strides, stride / (1 + round));
            new SimplexOptimizer(new SimpleValueChecker(-1, tolerance, 400 * moving.length))
                    .optimize(
                            MaxEval.unlimited(),
                            GoalType.MINIMIZE,
                            new ObjectiveFunction(loss),
                            new NelderMeadSimplex(strides),
                            new InitialGuess(Arrays.stream(moving)
                                    .mapToDouble(k -> origin[k])
                                    .toArray()));
            if (Double.isInfinite(best[0].height)) {
                break;
            }
        }
        return best[0];
    }

    /** Beyond a bound the likelihood is mirrored, so that a simplex never lies on level ground. */
    private double folded(int k, double value) {
        return Math.clamp(
                value < low[k] ? 2 * low[k] - value : value > high[k] ? 2 * high[k] - value : value, low[k], high[k]);
    }
}
