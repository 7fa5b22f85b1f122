package brink.analysis.fit;

import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * Counts beside a model at its present values.
 *
 * @param fan by species, then by time from the last count: the 2.5%, 50% and 97.5% points, and the least and the most of
 *     those at the ends of a fit's intervals. None without a forecast.
 */
public record Picture(
        Study study,
        Model model,
        Optional<Fit> fit,
        double tau,
        double logLikelihood,
        List<Expected> expected,
        double[][][] fan) {
    private static final int FAN_TIMES = 50;
    private static final int FAN_PATHS = 2048;

    /** A count's median and 95% range, given those before it, and its residual in standard deviations. */
    public record Expected(int species, int row, double median, double low, double high, double residual) {}

    public static Picture of(Recipe recipe, Study study, Workers workers) {
        Optional<Fit> fit = study.fitAt(recipe.setting());
        Problem problem = study.withFree(List.of()).problem(recipe);
        Filter filter = Filter.of(problem, problem.start(), fit.isPresent() ? 4096 : Particles.FEW, workers);
        double[] point = {
            problem.errors() != Problem.Errors.FITTED
                    ? problem.tau()
                    : fit.map(best -> best.error().value()).orElseGet(() -> bestError(filter))
        };
        return new Picture(
                study,
                recipe.model(),
                fit,
                point[point.length - 1],
                fit.map(best -> best.logLikelihood().mean()).orElseGet(() -> filter.logLikelihood(point)),
                filter.expected(point),
                study.outlook()
                        .flatMap(outlook -> fan(filter, point, problem, outlook, FAN_PATHS)
                                .map(fan -> {
                                    fit.ifPresent(best -> widen(fan, best, outlook, workers));
                                    return fan;
                                }))
                        .orElse(new double[0][][]));
    }

    private static void widen(double[][][] fan, Fit fit, Fit.Outlook outlook, Workers workers) {
        Problem problem = fit.problem();
        Filter filter = Filter.of(problem, fit.point(), Particles.FEW, workers);
        double most = Forecast.mostSteps(problem, fit.point(), outlook);
        fit.ends().stream()
                .filter(end -> Forecast.steps(problem, end, outlook) <= most)
                .flatMap(end -> fan(filter, end, problem, outlook, FAN_PATHS / 2).stream())
                .forEach(other -> IntStream.range(0, fan.length)
                        .forEach(s -> IntStream.rangeClosed(0, FAN_TIMES).forEach(k -> {
                            double[] own = fan[s][k];
                            own[3] = DoubleStream.of(own[0], own[3], other[s][k][0])
                                    .filter(Double::isFinite)
                                    .min()
                                    .orElse(Double.NaN);
                            own[4] = DoubleStream.of(own[2], own[4], other[s][k][2])
                                    .filter(Double::isFinite)
                                    .max()
                                    .orElse(Double.NaN);
                        })));
    }

    private static Optional<double[][][]> fan(
            Filter filter, double[] point, Problem problem, Fit.Outlook outlook, int paths) {
        try {
            return filter.afterwards(
                            point, outlook, paths, problem.recipe().run().seed())
                    .map(swarm -> fan(swarm.simulation(), problem, outlook));
        } catch (InputException _) {
            // The population has grown until it has too many events to follow.
            return Optional.empty();
        }
    }

    /** τ has no slider, so a fit by hand gets the one that suits it best. */
    private static double bestError(Filter filter) {
        return new BrentOptimizer(filter.isSmooth() ? 1e-4 : 0.1, 1e-4)
                .optimize(
                        MaxEval.unlimited(),
                        GoalType.MINIMIZE,
                        new UnivariateObjectiveFunction(
                                tau -> Math.min(1e300, -filter.logLikelihood(new double[] {tau}))),
                        new SearchInterval(0, 20, 0.3))
                .getPoint();
    }

    private static double[][][] fan(Simulation paths, Problem problem, Fit.Outlook outlook) {
        double[][][] fan = new double[problem.recipe().model().species().size()][FAN_TIMES + 1][];
        for (int k = 0; k <= FAN_TIMES; k++) {
            paths.advanceTo(problem.counts().end() + outlook.horizon() * k / FAN_TIMES);
            for (int s = 0; s < fan.length; s++) {
                // A path that blew up counts as the highest.
                double[] sorted = Arrays.stream(paths.values(s, new double[paths.paths()]))
                        .sorted()
                        .toArray();
                fan[s][k] = new double[] {
                    sorted[sorted.length / 40],
                    sorted[sorted.length / 2],
                    sorted[39 * sorted.length / 40],
                    Double.NaN,
                    Double.NaN
                };
            }
        }
        return fan;
    }

    public double fanTime(int k) {
        return study.counts().end() + study.outlook().orElseThrow().horizon() * k / FAN_TIMES;
    }
}
