package brink.analysis.fit;

import brink.engine.state.Workers;
import brink.model.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The peaks of a likelihood that lie within the drop of the highest, with that one first. */
record Peaks(Climber climber, List<Climber.Peak> all) {
    private static final int SMOOTH_STARTS = 16;
    private static final int NOISY_STARTS = 4;
    private static final int MOST = 4;

    static Peaks of(Problem problem, Filter first, Workers workers, DoubleConsumer progress) {
        Climber rough = Climber.rough(problem, first);
        List<Climber.Peak> found = climbed(
                        rough.dimension == 0 ? 1 : first.isSmooth() ? SMOOTH_STARTS : NOISY_STARTS,
                        k -> rough.climb(start(problem, rough, k).place(), -1, 1e-3),
                        workers,
                        share -> progress.accept(0.6 * share))
                .toList();
        if (!Double.isFinite(found.getFirst().height())) {
            throw new InputException(
                    "the model cannot give these counts at any value that was tried: it needs noise or counting error, and values nearer to the counts");
        }
        double[] top = rough.point(found.getFirst().place());
        Filter filter = first.tunedTo(top);
        if (problem.errors() == Problem.Errors.FITTED) {
            top[top.length - 1] = Math.max(top[top.length - 1], filter.leastError());
        }
        Climber climber = Climber.around(problem, filter, top);
        List<double[]> places = new ArrayList<>();
        IntStream.range(0, found.size())
                .filter(k -> k == 0
                        || (found.get(k).height() > found.getFirst().height() - 3 * Profile.DROP
                                && found.get(k - 1).height() - found.get(k).height() > 1e-3))
                .limit(filter.isSmooth() ? 8 : 2)
                .forEach(k -> places.add(climber.place(rough.point(found.get(k).place()))));

        if (!filter.isSmooth() && climber.dimension > 0) {
            places.set(0, climber.shape(places.getFirst()).place());
        }
        int[] noises = IntStream.range(0, climber.dimension)
                .filter(k -> filter.isSmooth() && problem.isNoise(k))
                .toArray();
        return new Peaks(climber, List.of())
                .with(climbed(
                        places.size(),
                        k -> climber.settled(climber.climb(places.get(k), -1, 0)),
                        workers,
                        share -> progress.accept(0.6 + 0.4 * share)))
                .withoutEach(noises, workers);
    }

    /** Where two noises can stand in for each other, there is often a peak at which one of them is 0. */
    private Peaks withoutEach(int[] noises, Workers workers) {
        List<Climber.Peak> held = climbed(
                        noises.length,
                        k -> climber.climb(
                                Climber.with(best().place(), noises[k], climber.edge(noises[k], -1)), noises[k], 0),
                        workers,
                        _ -> {})
                .filter(peak -> peak.height() > best().height() - Profile.DROP)
                .toList();
        return with(Stream.concat(
                held.stream(), held.stream().map(peak -> climber.settled(climber.climb(peak.place(), -1, 0)))));
    }

    /** Highest first. */
    private static Stream<Climber.Peak> climbed(
            int count, IntFunction<Climber.Peak> climb, Workers workers, DoubleConsumer progress) {
        Climber.Peak[] found = new Climber.Peak[count];
        AtomicInteger done = new AtomicInteger();
        workers.spread(count, (_, k) -> {
            found[k] = climb.apply(k);
            progress.accept((double) done.incrementAndGet() / count);
        });
        return Stream.of(found)
                .sorted(Comparator.comparingDouble(Climber.Peak::height).reversed());
    }

    /** The first is the model's own. The others are the best of a few that are up to tenfold off, and half allow for other units. */
    private static Climber.Peak start(Problem problem, Climber climber, int number) {
        if (number == 0) {
            return climber.at(climber.place(problem.start()));
        }
        SplittableRandom random = new SplittableRandom(problem.recipe().run().seed() + 1000L * number);
        double density = problem.counts().values().entrySet().stream()
                .mapToDouble(entry -> Arrays.stream(entry.getValue())
                                .filter(count -> count > 0)
                                .average()
                                .orElse(1)
                        / problem.recipe()
                                .model()
                                .coordinates()
                                .get(problem.recipe()
                                        .model()
                                        .equations()
                                        .names()
                                        .indexOf(entry.getKey()))
                                .initial()
                                .constant())
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                .findFirst()
                .orElse(1);
        return IntStream.range(0, 16)
                .mapToObj(attempt -> {
                    double[] point = problem.typical();
                    double time = attempt % 4 < 2 ? 1 : problem.counts().gap();
                    for (int k = 0; k < climber.dimension; k++) {
                        double units = k == problem.free().size()
                                ? 1
                                : problem.isNoise(k)
                                        ? 1 / Math.sqrt(time)
                                        : (attempt % 2 == 0 ? 1 : StrictMath.pow(density, random.nextInt(-1, 2)))
                                                / (random.nextInt(4) == 0 ? 1 : time);
                        point[k] *= units * StrictMath.pow(10, random.nextDouble(-1, 1));
                    }
                    return climber.at(climber.place(point));
                })
                .max(Comparator.comparingDouble(Climber.Peak::height))
                .orElseThrow();
    }

    Climber.Peak best() {
        return all.getFirst();
    }

    /** With those of some more that have a valley, or a long level shelf, between them and each higher one. */
    Peaks with(Stream<Climber.Peak> found) {
        List<Climber.Peak> kept = new ArrayList<>();
        Stream.concat(all.stream(), found)
                .sorted(Comparator.comparingDouble(Climber.Peak::height).reversed())
                .forEachOrdered(peak -> {
                    if (kept.isEmpty()
                            || (kept.size() < MOST
                                    && peak.height() > kept.getFirst().height() - Profile.DROP
                                    && kept.stream().allMatch(other -> areApart(peak, other)))) {
                        kept.add(peak);
                    }
                });
        return new Peaks(climber, List.copyOf(kept));
    }

    private boolean areApart(Climber.Peak lower, Climber.Peak higher) {
        IntToDoubleFunction distance = k -> Math.abs(higher.place()[k] - lower.place()[k]) / climber.stride(k);
        boolean smooth = climber.filter.isSmooth();
        int widest = IntStream.range(0, climber.dimension)
                .boxed()
                .max(Comparator.comparingDouble(distance::applyAsDouble))
                .orElse(-1);
        // A ridge may be curved, so the way between them is free in all but one coordinate.
        DoubleUnaryOperator rise = share -> climber.climb(
                                IntStream.range(0, climber.dimension)
                                        .mapToDouble(
                                                k -> lower.place()[k] + share * (higher.place()[k] - lower.place()[k]))
                                        .toArray(),
                                widest,
                                0)
                        .height()
                - lower.height();
        double gap = higher.height() - lower.height();
        return widest >= 0
                && distance.applyAsDouble(widest) > (smooth ? 0.1 : 3)
                && ((smooth ? DoubleStream.of(0.05, 0.2, 0.5) : DoubleStream.of(0.4))
                                .map(rise)
                                .anyMatch(height -> height < -40 * climber.filter.precision())
                        || (smooth
                                && gap > 0.05
                                && rise.applyAsDouble(0.3) < gap / 50
                                && IntStream.range(0, climber.dimension)
                                        .anyMatch(k -> lower.place()[k] == climber.edge(k, -1))));
    }
}
