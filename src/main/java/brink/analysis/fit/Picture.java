package brink.analysis.fit;

import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.model.Model;
import brink.model.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Counts beside a model at its present values.
 *
 * @param fan by species, then by time from the last count, the 2.5%, 50% and 97.5% points; none without a forecast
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
        Optional<Fit> fit = Optional.of(study).filter(Study::isFitted).map(own -> own.fit(recipe, workers));
        Problem problem = study.problem(recipe);
        double[] point = problem.start();
        fit.ifPresent(best -> IntStream.range(0, best.estimates().size())
                .forEach(k -> point[k] = best.estimates().get(k).value()));
        Filter filter = Filter.of(problem, point, 1024, workers);
        return new Picture(
                study,
                recipe.model(),
                fit,
                point[point.length - 1],
                fit.map(best -> best.logLikelihood().mean()).orElseGet(() -> filter.logLikelihood(point)),
                filter.expected(point),
                study.outlook()
                        .flatMap(outlook -> filter.afterwards(
                                        point, outlook, FAN_PATHS, recipe.run().seed())
                                .map(swarm -> fan(swarm.simulation(), problem, outlook)))
                        .orElse(new double[0][][]));
    }

    private static double[][][] fan(Simulation paths, Problem problem, Fit.Outlook outlook) {
        double[][][] fan = new double[problem.recipe().model().species().size()][FAN_TIMES + 1][];
        for (int k = 0; k <= FAN_TIMES; k++) {
            paths.advanceTo(problem.counts().end() + outlook.horizon() * k / FAN_TIMES);
            for (int s = 0; s < fan.length; s++) {
                // A path that blew up counts as the highest.
                double[] sorted = Arrays.stream(paths.values(s, new double[FAN_PATHS]))
                        .sorted()
                        .toArray();
                fan[s][k] = new double[] {sorted[FAN_PATHS / 40], sorted[FAN_PATHS / 2], sorted[39 * FAN_PATHS / 40]};
            }
        }
        return fan;
    }

    public double fanTime(int k) {
        return study.counts().end() + study.outlook().orElseThrow().horizon() * k / FAN_TIMES;
    }
}
