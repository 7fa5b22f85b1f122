package brink.analysis.fit;

import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.expr.Numbers;
import brink.model.Dynamics;
import brink.model.input.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One fit in progress: the peaks, the intervals, the forecast, and all that qualifies them. */
final class Fitter {
    private static final int PARTICLES = 10_000;
    private static final int PASSES = 6;

    /** With 40 counts and jumps, the intervals held the truth in 80% to 93% of trials. */
    private static final int FEW_COUNTS = 100;

    private final Problem problem;
    private final Workers workers;
    private final DoubleConsumer progress;
    private final List<String> warnings;
    private Peaks peaks;

    Fitter(Problem problem, Workers workers, DoubleConsumer progress) {
        this.problem = problem;
        this.workers = workers;
        this.progress = progress;
        warnings = problem.doubts();
        problem.recipe().with(problem.at(problem.start())).checked();
        if (problem.dimension() >= problem.counts().scored() && problem.dimension() > 0) {
            throw new InputException(problem.dimension() + " values cannot be fitted to "
                    + problem.counts().scored() + " counts after the first row");
        }
        peaks = Peaks.of(
                problem,
                Filter.of(problem, problem.start(), Particles.FEW, workers),
                workers,
                share -> progress.accept(0.35 * share));
    }

    Fit fit(Optional<Fit.Outlook> outlook) {
        Climber climber = peaks.climber();
        List<Profile> ends = profiles();
        Climber.Peak best = peaks.best();
        double[] point = climber.point(best.place());
        List<Climber.Peak> level = peaks.all().stream()
                .filter(peak -> peak.height() > best.height() - 1)
                .toList();
        if (level.size() > 1) {
            warnings.add("the likelihood has " + level.size()
                    + " peaks that are nearly level, so the counts cannot choose between them: "
                    + level.stream().map(this::describe).collect(Collectors.joining("; ")));
        }
        Estimate height = new Estimate(best.height(), 0, 1);
        if (climber.filter instanceof Particles particles) {
            height = Particles.at(problem, point, PARTICLES, workers).repeated(point, PASSES);
            ends = confirmed(ends, particles, height);
        }
        List<Profile> known = ends;
        List<Fit.Range> estimates = IntStream.range(0, climber.dimension)
                .mapToObj(k -> known.isEmpty()
                        ? new Fit.Range(point[k], Double.NaN, Double.NaN)
                        : range(k, best, known.get(2 * k), known.get(2 * k + 1)))
                .toList();
        if (problem.errors() == Problem.Errors.FITTED
                && problem.counts().scored() < FEW_COUNTS
                && !known.isEmpty()
                && problem.recipe().model().equations().jumps().stream()
                        .anyMatch(jump -> !jump.size().isEmpty())) {
            warnings.add(
                    "so few counts hardly tell jumps from noise and counting error, so the intervals may be too narrow; fix τ if it is known");
        }
        progress.accept(0.8);
        Map<String, Fit.Risk> risks = outlook.map(asked -> new Forecast(problem, climber, asked, workers)
                        .risks(best, known, warnings, share -> progress.accept(0.8 + 0.15 * share)))
                .orElse(Map.of());
        Fit.Method method = climber.filter instanceof Kalman kalman
                ? kalman.isExact() ? Fit.Method.KALMAN : Fit.Method.EXTENDED_KALMAN
                : Fit.Method.PARTICLE;
        Optional<Estimate> check =
                method == Fit.Method.EXTENDED_KALMAN ? check(point, best.height(), known) : Optional.empty();
        return new Fit(
                problem,
                estimates,
                known.stream().map(end -> climber.point(end.end().place())).toList(),
                height,
                method,
                check,
                risks,
                List.of(),
                List.copyOf(warnings));
    }

    /** The low and the high end for each parameter. A profile can stumble on a higher peak, and then all begin again. */
    private List<Profile> profiles() {
        Climber climber = peaks.climber();
        Profile[] ends = new Profile[2 * climber.dimension];
        AtomicInteger done = new AtomicInteger();
        for (int round = 0; round < 4; round++) {
            workers.spread(ends.length, (_, e) -> {
                ends[e] = Profile.of(climber, peaks.all(), e / 2, 2 * (e % 2) - 1);
                progress.accept(0.35 + 0.4 * Math.min(1, (double) done.incrementAndGet() / ends.length));
            });
            Climber.Peak highest = Stream.of(ends)
                    .map(Profile::highest)
                    .max(Comparator.comparingDouble(Climber.Peak::height))
                    .orElse(peaks.best());
            if (highest.height() < peaks.best().height() + Math.max(0.005, 25 * climber.filter.precision())) {
                return List.of(ends);
            }
            peaks = peaks.with(Stream.of(climber.settled(climber.climb(highest.place(), -1, 0))));
        }
        warnings.add("the search kept finding higher peaks, so this may not be the best fit, and no interval is given");
        return List.of();
    }

    /** The search has its own luck, and too long a step lowers the likelihood. So each end is tried again, with more particles and its own step. */
    private List<Profile> confirmed(List<Profile> ends, Particles filter, Estimate top) {
        if (!Double.isFinite(top.mean())) {
            throw new InputException(
                    "the particle filter loses every path at the best values that it found: the model needs more noise or counting error to give these counts");
        }
        if (!(top.sd() * Math.sqrt((double) PARTICLES / filter.count()) < 1
                && Math.abs(top.mean() - peaks.best().height()) < Profile.DROP)) {
            warnings.add(
                    "the particle filter is too noisy here, as it is when the counting error is small or the model far from the counts"
                            + (ends.isEmpty()
                                    ? ", so the log-likelihood is rough"
                                    : ", so the estimates are rough and no interval is given"));
            return List.of();
        }
        ToDoubleFunction<double[]> fall = place -> {
            double[] point = peaks.climber().point(place);
            return top.mean()
                    - Particles.at(problem, point, PARTICLES, workers)
                            .repeated(point, 4)
                            .mean();
        };
        return IntStream.range(0, ends.size())
                .mapToObj(e -> ends.get(e).kind() == Profile.Kind.CROSSING
                        ? ends.get(e).corrected(peaks, e / 2, 2 * (e % 2) - 1, fall)
                        : ends.get(e))
                .toList();
    }

    private String describe(Climber.Peak peak) {
        double[] point = peaks.climber().point(peak.place());
        return IntStream.range(0, problem.dimension())
                        .mapToObj(k -> (k < problem.free().size() ? problem.name(k) : "τ") + " = "
                                + Numbers.rounded(point[k], 3))
                        .collect(Collectors.joining(", "))
                + " (" + Numbers.fixed(peak.height(), 2) + ")";
    }

    private Fit.Range range(int k, Climber.Peak best, Profile low, Profile high) {
        Climber climber = peaks.climber();
        double value = climber.point(best.place())[k];
        for (int side : new int[] {-1, 1}) {
            Profile.Kind kind = (side < 0 ? low : high).kind();
            boolean isOnEdge = kind == Profile.Kind.BOUND && best.place()[k] == climber.edge(k, side);
            if (isOnEdge && k == problem.free().size() && climber.filter.leastError() > 0) {
                warnings.add(problem.name(k) + " lies on its bound " + Numbers.exact(climber.filter.leastError())
                        + ", the least that the particle filter can tell from 0");
            } else if (isOnEdge) {
                value = problem.bound(k, side);
                warnings.add(problem.name(k) + " lies on its bound " + Numbers.exact(value)
                        + (value == 0 && k < problem.free().size() && problem.isNoise(k)
                                ? ", where all the intervals are often too narrow"
                                : ", where a 95% interval is only approximate"));
            } else if (kind == Profile.Kind.BOUND) {
                warnings.add("the interval of " + problem.name(k) + " reaches its bound "
                        + Numbers.exact(problem.bound(k, side)));
            } else if (kind == Profile.Kind.UNSURE) {
                warnings.add("the particle filter is too noisy to find the " + (side < 0 ? "lower" : "upper")
                        + " end of the interval of " + problem.name(k));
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
            case OPEN, UNSURE -> Double.NaN;
            case BOUND -> problem.bound(k, side);
            case CROSSING -> peaks.climber().point(end.end().place())[k];
        };
    }

    private Optional<Estimate> check(double[] point, double height, List<Profile> ends) {
        if (point[point.length - 1] == 0) {
            warnings.add("with no counting error, a particle filter cannot check the extended Kalman filter");
            return Optional.empty();
        }
        Particles filter = Particles.at(problem, point, PARTICLES, workers);
        Estimate other = filter.repeated(point, PASSES);
        if (!(other.sd() < 2)) {
            warnings.add(
                    "a particle filter is too noisy here to check the extended Kalman filter, as it is when the counting error is small");
            return Optional.empty();
        }
        if (Math.abs(other.mean() - height) > 1) {
            warnings.add(
                    "a particle filter gives a log-likelihood of " + Fit.score(other)
                            + ", more than one unit from the extended Kalman filter's, so the fit and its intervals may be off");
        } else {
            checkEnds(ends, other, filter.step());
        }
        return Optional.of(other);
    }

    /** The two filters may agree at the peak, and yet not on where it is. An end that would be slow or noisy is not tried. */
    private void checkEnds(List<Profile> ends, Estimate top, double step) {
        boolean[] off = new boolean[ends.size()];
        workers.spread(off.length, (_, e) -> {
            double[] point = peaks.climber().point(ends.get(e).end().place());
            if (ends.get(e).kind() == Profile.Kind.CROSSING
                    && problem.step(Dynamics.of(problem.at(point)), 0) > step / 4) {
                Estimate there = Particles.at(problem, point, PARTICLES, workers.single())
                        .repeated(point, 2);
                off[e] = there.sd() < 0.5
                        && Math.abs(top.mean() - there.mean() - Profile.DROP)
                                > 0.8 + 2 * Math.hypot(top.stderr(), there.stderr());
            }
        });
        List<String> names = IntStream.range(0, off.length)
                .filter(e -> off[e])
                .mapToObj(e -> problem.name(e / 2))
                .distinct()
                .toList();
        if (!names.isEmpty()) {
            warnings.add("a particle filter does not bear out the interval of " + String.join(", ", names)
                    + ", so the extended Kalman filter's estimates and any risk may be biased");
        }
    }
}
