package brink.analysis.fit;

import brink.engine.Simulation;
import brink.engine.Swarm;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.input.InputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * The risk after the last count, with its profile interval: the least and the most that it can be among the values that
 * the counts allow. The ends of the parameters' own intervals point the way to those, and a random search goes on from there.
 */
record Forecast(Problem problem, Climber climber, Fit.Outlook outlook, Workers workers) {
    private static final int BATCH = 8192;
    private static final int MOST_BATCHES = 256;
    private static final int SEARCH_PATHS = 2048;
    private static final int TRIES = 24;
    private static final int STEPS = 5000;
    private static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN, 1);

    /** Beyond these odds, the risk is as good as 0 or 1. */
    private static final double SURE = 1e-6;

    /** With no {@code ends} there is no interval. */
    Map<String, Fit.Risk> risks(Climber.Peak best, List<Profile> ends, List<String> warnings, DoubleConsumer progress) {
        List<Coordinate> species = problem.recipe().model().species();
        Estimate[] found = new Estimate[3 * species.size()];
        double most = mostSteps(problem, climber.point(best.place()), outlook);
        AtomicInteger done = new AtomicInteger();
        workers.spread(found.length, (_, k) -> {
            int side = k % 3 - 1;
            found[k] = side == 0
                    ? precise(best.place(), k / 3, 0.03)
                    : ends.isEmpty() ? UNKNOWN : precise(extreme(best, ends, k / 3, side, most), k / 3, 0.05);
            progress.accept((double) done.incrementAndGet() / found.length);
        });
        Map<String, Fit.Risk> risks = new LinkedHashMap<>();
        for (int s = 0; s < species.size(); s++) {
            Estimate risk = found[3 * s + 1];
            String name = species.get(s).name();
            risks.put(
                    name,
                    new Fit.Risk(
                            new Fit.Range(
                                    risk.mean(),
                                    Math.min(risk.mean(), found[3 * s].mean()),
                                    Math.max(risk.mean(), found[3 * s + 2].mean())),
                            risk.stderr()));
            Arrays.stream(problem.counts().values().getOrDefault(name, new double[0]))
                    .filter(count -> !Double.isNaN(count))
                    .reduce((_, later) -> later)
                    .stream()
                    .filter(last -> last <= outlook.level())
                    .forEach(last -> warnings.add("the last count of " + name + ", " + Numbers.rounded(last, 6)
                            + ", is already at or below the level"));
            if (Double.isNaN(risk.mean())) {
                warnings.add("no risk is given for " + name
                        + ": in the forecast, paths blew up, or changed too fast to follow");
            } else if (risk.stderr() > Math.max(risk.mean() / 10, 1e-4)) {
                warnings.add("the risk of " + name + " is rough: its Monte Carlo error is "
                        + Numbers.rounded(risk.stderr(), 2));
            }
        }
        if (ends.stream()
                        .anyMatch(end -> end.kind() == Profile.Kind.OPEN
                                || end.kind() == Profile.Kind.UNSURE
                                || steps(end.end().place()) > most)
                && risks.values().stream()
                        .anyMatch(risk ->
                                risk.range().low() > 1e-3 || risk.range().high() < 0.999)) {
            warnings.add(
                    "not all of the values that the counts allow could be simulated, so the risk's interval may be too narrow");
        }
        if (problem.free().isEmpty()) {
            warnings.add("no parameter was fitted, so the risk leaves out their uncertainty");
        }
        return Collections.unmodifiableMap(risks);
    }

    /** Some paths at the end of the forecast; none if the filter fails. */
    private Optional<Simulation> paths(double[] place, int count, int number) {
        try {
            Optional<Simulation> paths = climber.filter
                    .afterwards(
                            climber.point(place),
                            outlook,
                            count,
                            problem.recipe().run().seed() + 100 + number)
                    .map(Swarm::simulation);
            paths.ifPresent(all -> all.advanceTo(problem.counts().end() + outlook.horizon()));
            return paths;
        } catch (InputException _) {
            // The population has grown until it has too many events to follow.
            return Optional.empty();
        }
    }

    /** NaN if a path was stopped. */
    private static double fallen(Simulation paths, int species) {
        return 1
                - Arrays.stream(paths.survivals(species, new double[paths.paths()]))
                                .sum()
                        / paths.paths();
    }

    /** To a share of itself, or to 2·10⁻³ of that share. */
    private Estimate precise(double[] place, int species, double share) {
        double[] batches = new double[MOST_BATCHES];
        for (int k = 1; ; k++) {
            batches[k - 1] =
                    paths(place, BATCH, k).map(all -> fallen(all, species)).orElse(Double.NaN);
            if (Double.isNaN(batches[k - 1])) {
                return UNKNOWN;
            }
            Estimate all = Estimate.of(Arrays.copyOf(batches, k));
            // One more path's worth keeps a risk of 0 from looking certain. Particles are kin, so their batches may
            // scatter more.
            double one = 1.0 / (k * BATCH);
            double binomial = Math.sqrt((all.mean() + one) * (1 - all.mean() + one) / BATCH);
            Estimate risk =
                    new Estimate(all.mean(), climber.filter.isSmooth() ? binomial : Math.max(binomial, all.sd()), k);
            if ((k >= 3 && risk.stderr() <= share * Math.max(risk.mean(), 2e-3)) || k == MOST_BATCHES) {
                return risk;
            }
        }
    }

    static double steps(Problem problem, double[] point, Fit.Outlook outlook) {
        return outlook.horizon() / problem.step(Dynamics.of(problem.at(point)), outlook.horizon());
    }

    /** Values that need more are left out: along a ridge, rates can grow without end. */
    static double mostSteps(Problem problem, double[] best, Fit.Outlook outlook) {
        return Math.max(STEPS, 4 * steps(problem, best, outlook));
    }

    private double steps(double[] place) {
        return steps(problem, climber.point(place), outlook);
    }

    /**
     * The log odds; NaN for values so fast that they need more than the {@code most} steps. Where no path falls, it goes on
     * down with the level's distance from the paths, so that the search still has a way to go.
     */
    private double score(double[] place, int species, double most) {
        return Optional.of(place)
                .filter(own -> steps(own) <= most)
                .flatMap(own -> paths(own, SEARCH_PATHS, 0))
                .map(all -> {
                    double risk = fallen(all, species);
                    Estimate last = Estimate.of(
                            outlook.level() > 0
                                    ? all.logs(species, new double[SEARCH_PATHS])
                                    : all.values(species, new double[SEARCH_PATHS]));
                    double distance =
                            (last.mean() - (outlook.level() > 0 ? StrictMath.log(outlook.level()) : 0)) / last.sd();
                    return StrictMath.log((risk + SURE / 10) / (1 - risk + SURE / 10))
                            - (risk < SURE && distance > 0 ? Math.min(distance, 30) : 0);
                })
                .orElse(Double.NaN);
    }

    private double[] extreme(Climber.Peak best, List<Profile> ends, int species, int side, double most) {
        double[] scores = ends.stream()
                .mapToDouble(end -> side * score(end.end().place(), species, most))
                .toArray();
        double[] widths = IntStream.range(0, climber.dimension)
                .mapToDouble(k -> Math.min(
                        4,
                        ends.get(2 * k + 1).end().place()[k]
                                - ends.get(2 * k).end().place()[k]))
                .toArray();
        double[] place = best.place();
        double top = side * score(place, species, most);
        for (int e = 0; e < scores.length; e++) {
            if (scores[e] > top) {
                top = scores[e];
                place = ends.get(e).end().place();
            }
        }
        SplittableRandom random = new SplittableRandom(problem.recipe().run().seed());
        for (int attempt = 0;
                attempt < (climber.filter.isSmooth() ? TRIES : TRIES / 3)
                        && climber.dimension > 1
                        && top < -StrictMath.log(SURE);
                attempt++) {
            double[] direction = new double[widths.length];
            for (int k = 0; k < direction.length; k++) {
                direction[k] = attempt == 0
                        ? widths[k] * StrictMath.tanh((scores[2 * k + 1] - scores[2 * k]) / 20)
                        : place[k] - best.place()[k] + 0.3 * widths[k] * random.nextGaussian() / Math.sqrt(attempt);
            }
            double[] trial = Arrays.stream(direction).allMatch(Double::isFinite) ? rim(best, direction) : place;
            double score = side * score(trial, species, most);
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
        double outer = 4;
        for (int k = 0; k < (climber.filter.isSmooth() ? 14 : 7); k++) {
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
