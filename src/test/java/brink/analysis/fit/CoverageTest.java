package brink.analysis.fit;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import brink.engine.state.Workers;
import brink.model.Recipe;
import brink.model.counts.Counts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * How often a 95% interval holds the truth. The counts are drawn here, by exact laws or by fine Euler steps, and not by the
 * engine. Every fit starts from values that are up to threefold off.
 */
@Tag("audit")
class CoverageTest {
    private static final int TRIALS = Integer.getInteger("brink.cases", 200);
    private static final int ROWS = 40;

    @Test
    void exponentialGrowth() {
        cover(
                "dN = r*N dt + sigma*N dB",
                "[species]\nN = { initial = 1 }",
                List.of("r", "sigma"),
                new double[] {0.05, 0.2, 0.1},
                List.of("N"),
                new double[] {4},
                (logs, random) -> logs[0] += 0.05 - 0.02 + 0.2 * random.nextGaussian());
    }

    @Test
    void predatorAndPrey() {
        cover(
                "dH = H*(a - b*L) dt + s1*H dB1\ndL = L*(d*H - c) dt + s2*L dB2",
                "[species]\nH = { initial = 1 }\nL = { initial = 1 }",
                List.of("a", "b", "c", "d", "s1", "s2"),
                new double[] {0.55, 0.027, 0.75, 0.024, 0.1, 0.12, 0.1},
                List.of("H", "L"),
                new double[] {Math.log(30), Math.log(8)},
                (logs, random) -> {
                    double h = 5e-4;
                    for (int step = 0; step < 2000; step++) {
                        logs[0] += (0.55 - 0.027 * Math.exp(logs[1]) - 0.005) * h
                                + 0.1 * Math.sqrt(h) * random.nextGaussian();
                        logs[1] += (0.024 * Math.exp(logs[0]) - 0.75 - 0.0072) * h
                                + 0.12 * Math.sqrt(h) * random.nextGaussian();
                    }
                });
    }

    @Test
    void growthWithCrashes() {
        cover(
                "dN = r*N dt + sigma*N dB",
                "[species]\nN = { initial = 1 }\n[jumps.crash]\nrate = 'lambda'\ncompensated = false\nsize = { N = -0.5 }",
                List.of("r", "sigma", "lambda"),
                new double[] {0.15, 0.15, 0.2, 0.1},
                List.of("N"),
                new double[] {4},
                (logs, random) -> {
                    logs[0] += 0.15 - 0.15 * 0.15 / 2 + 0.15 * random.nextGaussian();
                    for (double time = random.nextExponential() / 0.2;
                            time < 1;
                            time += random.nextExponential() / 0.2) {
                        logs[0] += Math.log(0.5);
                    }
                });
    }

    /** The last true value is τ. A withheld interval counts as a miss. The limit is three binomial errors under 95%. */
    private static void cover(
            String equations,
            String rest,
            List<String> free,
            double[] truth,
            List<String> species,
            double[] start,
            BiConsumer<double[], SplittableRandom> year) {
        Map<Integer, List<Fit.Range>> found = new ConcurrentHashMap<>();
        Workers.of(Integer.getInteger("brink.threads", 2)).spread(TRIALS, (_, trial) -> {
            SplittableRandom random = new SplittableRandom(trial);
            double[] logs = start.clone();
            double[][] series = new double[logs.length][ROWS];
            for (int row = 0; row < ROWS; row++) {
                for (int s = 0; s < logs.length; s++) {
                    series[s][row] = Math.exp(logs[s] + truth[free.size()] * random.nextGaussian());
                }
                year.accept(logs, random);
            }
            Map<String, double[]> values = new LinkedHashMap<>();
            IntStream.range(0, logs.length).forEach(s -> values.put(species.get(s), series[s]));
            Recipe recipe = Models.paper(
                    equations,
                    IntStream.range(0, free.size())
                            .mapToObj(
                                    k -> free.get(k) + " = " + truth[k] * Math.pow(3, random.nextDouble(-1, 1)) + "\n")
                            .collect(Collectors.joining("", "[parameters]\n", rest)));
            Counts counts = new Counts(
                    0, false, IntStream.range(0, ROWS).asDoubleStream().toArray(), values, List.of());
            found.put(
                    trial,
                    new Fitter(
                                    new Problem(
                                            recipe.with(recipe.run().withSeed(trial)),
                                            counts,
                                            free,
                                            Problem.Errors.FITTED,
                                            0),
                                    Workers.of(1),
                                    _ -> {})
                            .fit(Optional.empty())
                            .estimates());
        });
        List<Long> covered = new ArrayList<>();
        for (int k = 0; k < truth.length; k++) {
            int own = k;
            List<Fit.Range> given = found.values().stream()
                    .map(ranges -> ranges.get(own))
                    .filter(range -> !Double.isNaN(range.low()) || !Double.isNaN(range.high()))
                    .toList();
            covered.add(given.stream()
                    .filter(range -> !(range.low() > truth[own] || range.high() < truth[own]))
                    .count());
            System.out.printf(
                    "%-7s covered %d of %d; %d withheld, %d with an open end%n",
                    k < free.size() ? free.get(k) : "tau",
                    covered.getLast(),
                    TRIALS,
                    TRIALS - given.size(),
                    given.stream()
                            .filter(range -> Double.isNaN(range.low() + range.high()))
                            .count());
        }
        assertThat(covered).allMatch(count -> count >= 0.95 * TRIALS - 3 * Math.sqrt(0.95 * 0.05 * TRIALS));
    }
}
