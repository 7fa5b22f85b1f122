package brink.analysis.fit;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.jspecify.annotations.Nullable;

/**
 * Maximises a likelihood: a smooth one by its {@link Ascent}; a noisy one from afar by the simplex of Nelder and Mead (1965),
 * and near a peak by its {@link Bowl}. It
 * works on asinh(value/unit), which is like a log for a value far from 0, and yet lets it change sign; or on the
 * log itself, for a value such as a carrying capacity that makes no sense at 0.
 */
final class Climber {
    /** On that scale nothing is sought further than this from 0: about 10¹⁷ units. */
    static final double FAR = 40;

    final int dimension;
    final Filter filter;
    private final Problem problem;
    private final double[] units;
    private final double[] strides;
    private final boolean[] logged;
    private final double[] low;
    private final double[] high;

    /** Of the places that the counts allow, once {@link #shape} has found it. */
    private @Nullable RealMatrix covariance;

    /** A place on the climber's scale, and the log-likelihood there. */
    record Peak(double[] place, double height) {}

    private Climber(Problem problem, Filter filter, double[] point, double[] units, IntToDoubleFunction stride) {
        this.problem = problem;
        this.filter = filter;
        dimension = problem.dimension();
        this.units = units.clone();
        strides = IntStream.range(0, dimension).mapToDouble(stride).toArray();
        logged = new boolean[dimension];
        boolean works = Double.isFinite(filter.logLikelihood(point));
        for (int k = 0; k < problem.free().size(); k++) {
            logged[k] = works && point[k] > 0 && !Double.isFinite(filter.logLikelihood(with(point, k, 0)));
            this.units[k] = logged[k] ? point[k] : units[k];
        }
        low = IntStream.range(0, dimension)
                .mapToDouble(k -> Math.max(
                        -FAR, scaled(k, k == problem.free().size() ? filter.leastError() : problem.bound(k, -1))))
                .toArray();
        high = IntStream.range(0, dimension)
                .mapToDouble(k -> Math.min(FAR, scaled(k, problem.bound(k, 1))))
                .toArray();
    }

    /** For a search, which knows only the model's own values. */
    static Climber rough(Problem problem, Filter filter) {
        double[] units = Arrays.stream(problem.typical())
                .map(value -> Math.abs(value) / 30)
                .toArray();
        return new Climber(problem, filter, problem.typical(), units, _ -> 0.5);
    }

    /** For the ground near a peak. Each unit is about the error that its parameter has while the others are held. */
    static Climber around(Problem problem, Filter filter, double[] peak) {
        double[] units = new double[problem.dimension()];
        double top = filter.logLikelihood(peak);
        for (int k = 0; k < units.length; k++) {
            int own = k;
            double[] bounds = {problem.bound(k, -1), problem.bound(k, 1)};
            // The gentler side counts, since the other may be a bound or a cliff.
            DoublePredicate isSteep = distance -> DoubleStream.of(peak[own] + distance, peak[own] - distance)
                    .filter(value -> value >= bounds[0] && value <= bounds[1])
                    .allMatch(value -> !(filter.logLikelihood(with(peak, own, value)) > top - 2));
            double first = Math.max(Math.abs(peak[k]), 1e-3 * Math.abs(problem.typical()[k])) / 4;
            double distance = first;
            boolean steep = isSteep.test(distance);
            int count = 0;
            for (; count < 24 && isSteep.test(distance * (steep ? 0.5 : 2)) == steep; count++) {
                distance *= steep ? 0.5 : 2;
            }
            units[k] = count == 24 ? first : distance * (steep ? 0.35 : 0.7);
        }
        return new Climber(problem, filter, peak, units, k -> 1 / StrictMath.hypot(1, peak[k] / units[k]));
    }

    static double[] with(double[] values, int k, double value) {
        double[] changed = values.clone();
        changed[k] = value;
        return changed;
    }

    private double scaled(int k, double value) {
        return logged[k]
                ? StrictMath.log(Math.max(0, value) / units[k])
                : Math.signum(value)
                        * StrictMath.log(Math.abs(value / units[k]) + StrictMath.hypot(1, value / units[k]));
    }

    /** A distance over which the likelihood changes noticeably. */
    double stride(int k) {
        return strides[k];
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
        double[] inside = new double[dimension];
        Arrays.setAll(inside, k -> Math.clamp(place[k], low[k], high[k]));
        return inside;
    }

    double[] point(double[] place) {
        double[] point = new double[problem.free().size() + 1];
        point[point.length - 1] = problem.tau();
        for (int k = 0; k < dimension; k++) {
            point[k] = units[k] * (logged[k] ? StrictMath.exp(place[k]) : StrictMath.sinh(place[k]));
        }
        return point;
    }

    Peak at(double[] place) {
        return new Peak(place, filter.logLikelihood(point(place)));
    }

    /** From a place, with the coordinate {@code held} fixed, or none if that is −1. {@code slack} loosens the filter's precision. */
    Peak climb(double[] from, int held, double slack) {
        int[] moving = IntStream.range(0, dimension).filter(k -> k != held).toArray();
        Peak start = at(inside(from));
        double tolerance = Math.max(slack, filter.precision());
        if (moving.length == 0) {
            return start;
        }
        return filter.isSmooth()
                ? Ascent.from(this, start, moving, tolerance)
                : covariance == null
                        ? simplex(start, moving, tolerance)
                        : Bowl.of(start, covariance, held).climbed(this, 0).centre();
    }

    /** Climbs a noisy peak, and keeps its shape to guide all later climbs. */
    Peak shape(double[] from) {
        Bowl bowl = new Bowl(at(from), MatrixUtils.createRealDiagonalMatrix(strides)).climbed(this, 3);
        covariance = bowl.covariance();
        return bowl.centre();
    }

    /** A place about two errors from a peak along coordinate k, with the others where they are likely to be best. */
    double[] beside(Peak peak, int k) {
        RealMatrix known = covariance;
        return IntStream.range(0, dimension)
                .mapToDouble(j -> peak.place[j]
                        + 2
                                * (known == null
                                        ? j == k ? strides[k] : 0
                                        : known.getEntry(j, k) / Math.sqrt(known.getEntry(k, k))))
                .toArray();
    }

    /** Moves what has all but reached a bound onto it. */
    Peak settled(Peak peak) {
        Peak settled = peak;
        for (int e = 0; e < 2 * dimension; e++) {
            double edge = edge(e / 2, 2 * (e % 2) - 1);
            if (Math.abs(peak.place[e / 2] - edge) < 0.3 * strides[e / 2]) {
                Peak there = at(with(settled.place, e / 2, edge));
                settled = there.height > peak.height - 10 * filter.precision() ? there : settled;
            }
        }
        return settled;
    }

    private Peak simplex(Peak start, int[] moving, double tolerance) {
        Peak[] best = {start};
        // A simplex can flatten before it arrives, so it is begun again while that helps.
        for (int round = 0; round < 8; round++) {
            Peak origin = best[0];
            MultivariateFunction loss = free -> {
                double[] place = origin.place.clone();
                for (int k = 0; k < moving.length; k++) {
                    place[moving[k]] = free[k];
                }
                Peak here = at(folded(place));
                best[0] = here.height > best[0].height ? here : best[0];
                return Math.min(1e300, -here.height);
            };
            double way = round % 2 == 0 ? 1.5 : -1.5;
            new SimplexOptimizer(new SimpleValueChecker(-1, tolerance, 3 + 4 * moving.length))
                    .optimize(
                            MaxEval.unlimited(),
                            GoalType.MINIMIZE,
                            new ObjectiveFunction(loss),
                            new NelderMeadSimplex(Arrays.stream(moving)
                                    .mapToDouble(k -> way * strides[k])
                                    .toArray()),
                            new InitialGuess(Arrays.stream(moving)
                                    .mapToDouble(k -> origin.place[k])
                                    .toArray()));
            if (!(best[0].height - origin.height > 10 * tolerance)) {
                break;
            }
        }
        return best[0];
    }

    /** Beyond a bound the likelihood is mirrored, so that no search lies on level ground. */
    double[] folded(double[] place) {
        return inside(IntStream.range(0, dimension)
                .mapToDouble(k -> 2 * Math.clamp(place[k], low[k], high[k]) - place[k])
                .toArray());
    }
}
