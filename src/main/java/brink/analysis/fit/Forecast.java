package brink.analysis.fit;

import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.model.Coordinate;
import brink.model.input.InputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * The risk after the last count, with its profile interval: the least and the most that it can be among the values that
 * the counts allow. The ends of the parameters' own intervals point the way to those, and a random search goes on from there.
 */
record Forecast(Problem problem, Filter filter, Climber climber, Fit.Outlook outlook, Workers workers) {
    private static final int BATCH = 8192;
    private static final int MOST_BATCHES = 128;
    private static final int SEARCH_PATHS = 2048;
    private static final int TRIES = 24;

    Map<String, Fit.Range> risks(Climber.Peak best, Optional<List<Profile>> ends, List<String> warnings) {
        Map<String, Fit.Range> risks = new LinkedHashMap<>();
        List<Coordinate> species = problem.recipe().model().species();
        for (int s = 0; s < species.size(); s++) {
            int own = s;
            double risk = precise(best.place(), s);
            double[] range = {Double.NaN, Double.NaN};
            ends.filter(_ -> climber.dimension > 0)
                    .ifPresent(known -> workers.spread(
                            2, (_, side) -> range[side] = precise(extreme(best, known, own, 2 * side - 1), own)));
            risks.put(species.get(s).name(), new Fit.Range(risk, Math.min(risk, range[0]), Math.max(risk, range[1])));
            if (Double.isNaN(risk)) {
                warnings.add("no risk is given for " + species.get(s).name() + ": paths blew up in the forecast");
            }
        }
        if (climber.dimension == 0) {
            warnings.add("nothing was fitted, so the risk leaves out the uncertainty of the parameters");
        }
        return Collections.unmodifiableMap(risks);
    }

    /** Each path's chance of having fallen; empty if the filter fails or more than a few paths are stopped. */
    private Optional<Estimate> batch(double[] place, int species, int paths, int number) {
        try {
            return filter.afterwards(
                            climber.point(place),
                            outlook.levels(problem),
                            paths,
                            problem.recipe().run().seed() + 100 + number)
                    .flatMap(swarm -> {
                        Simulation simulation = swarm.simulation();
                        simulation.advanceTo(problem.counts().end() + outlook.horizon());
                        return Optional.of(Estimate.of(Arrays.stream(simulation.survivals(species, new double[paths]))
                                        .map(above -> 1 - above)
                                        .toArray()))
                                .filter(_ -> simulation.stoppedPaths() == 0);
                    });
        } catch (InputException _) {
            // The population has grown until it has too many events to follow.
            return Optional.empty();
        }
    }

    /** To a tenth of itself, or 10⁻⁴. */
    private double precise(double[] place, int species) {
        double sum = 0;
        for (int k = 1; ; k++) {
            sum += batch(place, species, BATCH, k).map(Estimate::mean).orElse(Double.NaN);
            double risk = sum / k;
            // One more path's worth keeps a risk of 0 from looking certain.
            double error = Math.sqrt((risk + 1.0 / (k * BATCH)) * (1 - risk) / (k * BATCH));
            if (!(error > Math.max(risk / 20, 1e-4)) || k == MOST_BATCHES) {
                return risk;
            }
        }
    }

    private double score(double[] place, int species) {
        double risk = batch(place, species, SEARCH_PATHS, 0).map(Estimate::mean).orElse(Double.NaN);
        return StrictMath.log((risk + 0.1 / SEARCH_PATHS) / (1 - risk + 0.1 / SEARCH_PATHS));
    }

    private double[] extreme(Climber.Peak best, List<Profile> ends, int species, int side) {
        double[] scores = ends.stream()
                .mapToDouble(end -> side * score(end.end().place(), species))
                .toArray();
        double[] widths = IntStream.range(0, climber.dimension)
                .mapToDouble(k -> Math.min(
                        4,
                        ends.get(2 * k + 1).end().place()[k]
                                - ends.get(2 * k).end().place()[k]))
                .toArray();
        double[] place = best.place();
        double top = side * score(place, species);
        for (int e = 0; e < scores.length; e++) {
            if (scores[e] > top) {
                top = scores[e];
                place = ends.get(e).end().place();
            }
        }
        SplittableRandom random = new SplittableRandom(problem.recipe().run().seed());
        for (int attempt = 0;
                attempt < (filter instanceof Kalman ? TRIES : TRIES / 3) && climber.dimension > 1;
                attempt++) {
            double[] direction = new double[widths.length];
            for (int k = 0; k < direction.length; k++) {
                direction[k] = attempt == 0
                        ? widths[k] * StrictMath.tanh((scores[2 * k + 1] - scores[2 * k]) / 10)
                        : place[k] - best.place()[k] + 0.3 * widths[k] * random.nextGaussian() / Math.sqrt(attempt);
            }
            double[] trial = Arrays.stream(direction).allMatch(Double::isFinite) ? rim(best, direction) : place;
            double score = side * score(trial, species);
            if (score > top) {
                top = score;
                place = trial;
            }
        }
        return place;
    }

    /** The last place in a direction that the counts allow. */
    private double[] rim(Climber.Peak best, double[] direction) {
        DoubleFunction<double[]> at = reach -> climber.inside(IntStream.range(0, direction.length)
                .mapToDouble(k -> best.place()[k] + reach * direction[k])
                .toArray());
        double inner = 0;
        double outer = 8;
        for (int k = 0; k < 11; k++) {
            double middle = (inner + outer) / 2;
            if (climber.at(at.apply(middle)).height() >= best.height() - Profile.DROP) {
                inner = middle;
            } else {
                outer = middle;
            }
        }
        return at.apply(inner);
    }
}
