package brink.analysis.fit;

import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.expr.Numbers;
import brink.model.Dynamics;
import brink.model.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One fit in progress: the search from several starts, the intervals, and all that qualifies them. */
final class Fitter {
    private static final int KALMAN_STARTS = 16;
    private static final int PARTICLE_STARTS = 4;
    private static final int SEARCH_PARTICLES = 1000;
    private static final int PARTICLES = 10_000;
    private static final int PASSES = 6;

    private final Problem problem;
    private final Workers workers;
    private final Filter filter;
    private final Climber climber;
    private final List<String> warnings;

    Fitter(Problem problem, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        warnings = new ArrayList<>(problem.counts().notes());
        problem.recipe().with(problem.at(problem.start())).checked();
        if (problem.dimension() >= problem.counts().scored() && problem.dimension() > 0) {
            throw new InputException(problem.dimension() + " values cannot be fitted to "
                    + problem.counts().scored() + " counts after the first row");
        }
        filter = filterFor(problem, workers);
        climber = new Climber(problem, filter, problem.start());
    }

    static Filter filterFor(Problem problem, Workers workers) {
        if (!Kalman.applies(problem) && problem.errors() == Problem.Errors.FIXED && problem.tau() == 0) {
            throw new InputException(
                    "this model needs a particle filter, which cannot work with no counting error: let the error be fitted, above 0, or poisson");
        }
        return Kalman.applies(problem) ? new Kalman(problem, workers) : particles(problem, problem.start(), workers);
    }

    private static Particles particles(Problem problem, double[] point, Workers workers) {
        return new Particles(
                problem,
                SEARCH_PARTICLES,
                problem.recipe().run().seed(),
                problem.step(Dynamics.of(problem.at(point))),
                workers);
    }

    Fit fit(Optional<Fit.Outlook> outlook) {
        List<Climber.Peak> peaks = search();
        Profile[] ends = new Profile[2 * climber.dimension];
        for (int round = 0; round < 4; round++) {
            List<Climber.Peak> known = peaks;
            workers.spread(
                    ends.length,
                    (_, e) -> ends[e] = Profile.of(climber, known, e / 2, 2 * (e % 2) - 1, filter.precision()));
            // A profile can stumble on a higher peak than the search found.
            Climber.Peak highest = Stream.of(ends)
                    .map(Profile::highest)
                    .max(Comparator.comparingDouble(Climber.Peak::height))
                    .orElse(known.getFirst());
            if (highest.height() < known.getFirst().height() + Math.max(0.01, 10 * filter.precision())) {
                break;
            }
            if (round == 3) {
                warnings.add("the search kept finding higher peaks, so this may not be the best fit");
                break;
            }
            peaks = distinct(Stream.concat(known.stream(), Stream.of(climber.climb(highest.place(), -1, 0.2, 0))));
        }
        Climber.Peak best = peaks.getFirst();
        double[] point = climber.point(best.place());
        List<Climber.Peak> level =
                peaks.stream().filter(peak -> peak.height() > best.height() - 1).toList();
        if (level.size() > 1) {
            warnings.add("the likelihood has " + level.size()
                    + " peaks that are nearly level, so the counts cannot choose between them: "
                    + level.stream().map(this::describe).collect(Collectors.joining("; ")));
        }
        Estimate height = filter instanceof Particles
                ? particles(problem, point, workers).repeated(point, PASSES, PARTICLES)
                : new Estimate(best.height(), 0, 1);
        boolean shaky = filter instanceof Particles
                && !(height.sd() * Math.sqrt((double) PARTICLES / SEARCH_PARTICLES) < 1
                        && Math.abs(height.mean() - best.height()) < Profile.DROP);
        if (shaky && climber.dimension > 0) {
            warnings.add(
                    "the particle filter is too noisy here, as it is when the counting error is small, so the estimates are rough and no interval is given");
        }
        List<Fit.Range> estimates = IntStream.range(0, climber.dimension)
                .mapToObj(k -> shaky
                        ? new Fit.Range(point[k], Double.NaN, Double.NaN)
                        : range(k, best, ends[2 * k], ends[2 * k + 1]))
                .toList();
        Map<String, Fit.Range> risks = outlook.map(asked -> new Forecast(problem, filter, climber, asked, workers)
                        .risks(best, shaky ? Optional.empty() : Optional.of(List.of(ends)), warnings))
                .orElse(Map.of());
        Fit.Method method = filter instanceof Kalman kalman
                ? kalman.isExact() ? Fit.Method.KALMAN : Fit.Method.EXTENDED_KALMAN
                : Fit.Method.PARTICLE;
        Optional<Estimate> check =
                method == Fit.Method.EXTENDED_KALMAN ? check(point, best.height()) : Optional.empty();
        return new Fit(problem, estimates, height, method, check, risks, List.copyOf(warnings));
    }

    /** The first start is the model's own. The others are up to tenfold off, and some allow for other units. */
    private List<Climber.Peak> search() {
        SplittableRandom random = new SplittableRandom(problem.recipe().run().seed());
        double unit = problem.counts().values().entrySet().stream()
                .mapToDouble(entry -> Arrays.stream(entry.getValue())
                                .filter(count -> count > 0)
                                .average()
                                .orElse(1)
                        / problem.recipe().setting().start(entry.getKey()))
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .findFirst()
                .orElse(1);
        IntFunction<Climber.Peak> draw = attempt -> {
            double[] point = problem.start();
            for (int k = 0; k < climber.dimension; k++) {
                boolean rescaled = attempt % 2 == 1 && k < problem.free().size();
                point[k] = (point[k] == 0 ? 0.1 : point[k])
                        * StrictMath.pow(10, random.nextDouble(-1, 1))
                        * (rescaled ? StrictMath.pow(unit, random.nextInt(-1, 2)) : 1);
            }
            return climber.at(climber.place(point));
        };
        List<Climber.Peak> starts = new ArrayList<>(List.of(climber.at(climber.place(problem.start()))));
        for (int k = 1;
                k < (filter instanceof Kalman ? KALMAN_STARTS : PARTICLE_STARTS) && climber.dimension > 0;
                k++) {
            starts.add(IntStream.range(0, 8)
                    .mapToObj(draw)
                    .max(Comparator.comparingDouble(Climber.Peak::height))
                    .orElseThrow());
        }
        Climber.Peak[] found = new Climber.Peak[starts.size()];
        workers.spread(
                found.length, (_, k) -> found[k] = climber.climb(starts.get(k).place(), -1, 0.7, 0));
        if (Stream.of(found).noneMatch(peak -> Double.isFinite(peak.height()))) {
            throw new InputException(
                    "the model cannot give these counts at any value that was tried: it needs noise or counting error, and values nearer to the counts");
        }
        return distinct(Stream.of(found));
    }

    /** Those within the drop of the highest, with a valley between each two. */
    private List<Climber.Peak> distinct(Stream<Climber.Peak> found) {
        List<Climber.Peak> kept = new ArrayList<>();
        found.sorted(Comparator.comparingDouble(Climber.Peak::height).reversed())
                .forEachOrdered(peak -> {
                    if (kept.isEmpty()
                            || (kept.size() < 4
                                    && peak.height() > kept.getFirst().height() - Profile.DROP
                                    && kept.stream().allMatch(other -> areApart(peak, other)))) {
                        kept.add(peak);
                    }
                });
        return kept;
    }

    private boolean areApart(Climber.Peak lower, Climber.Peak higher) {
        int widest = IntStream.range(0, climber.dimension)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(higher.place()[k] - lower.place()[k])))
                .orElseThrow();
        // A ridge may be curved, so the way between them is free in all but one coordinate.
        return DoubleStream.of(0.15, 0.5)
                .anyMatch(share -> climber.climb(
                                        IntStream.range(0, climber.dimension)
                                                .mapToDouble(k -> lower.place()[k]
                                                        + share * (higher.place()[k] - lower.place()[k]))
                                                .toArray(),
                                        widest,
                                        0.1,
                                        0)
                                .height()
                        < lower.height() - Math.max(1e-4, 20 * filter.precision()));
    }

    private String describe(Climber.Peak peak) {
        double[] point = climber.point(peak.place());
        return IntStream.range(0, climber.dimension)
                        .mapToObj(k -> (k < problem.free().size() ? problem.name(k) : "τ") + " = "
                                + Numbers.rounded(climber.edge(k, -1) == 0 && peak.place()[k] < 0.03 ? 0 : point[k], 2))
                        .collect(Collectors.joining(", "))
                + " (" + Numbers.fixed(peak.height(), 2) + ")";
    }

    private Fit.Range range(int k, Climber.Peak best, Profile low, Profile high) {
        double value = climber.point(best.place())[k];
        for (int side : new int[] {-1, 1}) {
            double[] moved = best.place().clone();
            moved[k] = climber.edge(k, side);
            if ((side < 0 ? low : high).kind() == Profile.Kind.BOUND
                    && climber.at(moved).height() > best.height() - 100 * Math.min(1e-4, filter.precision())) {
                value = problem.bound(k, side);
                warnings.add(problem.name(k) + " lies on its bound " + Numbers.exact(value)
                        + ", where a 95% interval is only approximate");
            } else if ((side < 0 ? low : high).kind() == Profile.Kind.BOUND) {
                warnings.add("the interval of " + problem.name(k) + " reaches its bound "
                        + Numbers.exact(problem.bound(k, side)));
            }
        }
        if (low.kind() == Profile.Kind.OPEN || high.kind() == Profile.Kind.OPEN) {
            warnings.add("the counts do not pin " + problem.name(k) + " down"
                    + (low.kind() == high.kind()
                            ? ""
                            : low.kind() == Profile.Kind.OPEN ? " from below" : " from above"));
        }
        return new Fit.Range(value, end(k, -1, low), end(k, 1, high));
    }

    private double end(int k, int side, Profile end) {
        return switch (end.kind()) {
            case OPEN -> Double.NaN;
            case BOUND -> problem.bound(k, side);
            case CROSSING -> climber.point(end.end().place())[k];
        };
    }

    private Optional<Estimate> check(double[] point, double height) {
        if (point[point.length - 1] < 1e-3) {
            warnings.add("with no counting error, a particle filter cannot check the extended Kalman filter");
            return Optional.empty();
        }
        Estimate other = particles(problem, point, workers).repeated(point, PASSES, PARTICLES);
        if (!(Math.abs(other.mean() - height) <= 1)) {
            warnings.add(
                    "a particle filter gives a log-likelihood of " + Numbers.estimate(other.mean(), other.stderr())
                            + ", more than one unit from the extended Kalman filter's, so the fit and its intervals may be off");
        }
        return Optional.of(other);
    }
}
