package brink.analysis.fit;

import brink.engine.Swarm;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.model.Dynamics;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.Validation;
import brink.model.Zeros;
import brink.model.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * The bootstrap particle filter (Gordon, Salmond and Smith 1993), on the engine's own paths. A seed fixes its numbers, and
 * particles are resampled in order of size, so that nearby points get nearly the same luck.
 */
record Particles(Problem problem, int count, long seed, double step, Workers workers) implements Filter {
    /** A pass is given up after so many of the engine's checkpoints for each row and each thousand particles. */
    private static final int PATIENCE = 400;

    @Override
    public double precision() {
        return 0.03;
    }

    @Override
    public double logLikelihood(double[] point) {
        return pass(point, List.of(), count, seed).map(Passed::logLikelihood).orElse(Double.NEGATIVE_INFINITY);
    }

    @Override
    public Optional<Swarm> afterwards(double[] point, List<Double> levels, int paths, long other) {
        return pass(point, levels, paths, other).map(Passed::swarm);
    }

    /** The mean of several passes on other seeds, with its Monte Carlo error. */
    Estimate repeated(double[] point, int passes, int particles) {
        double[] values = new double[passes];
        workers.spread(
                passes,
                (_, k) -> values[k] = pass(point, List.of(), particles, seed + 1 + k)
                        .map(Passed::logLikelihood)
                        .orElse(Double.NEGATIVE_INFINITY));
        return Arrays.stream(values).allMatch(Double::isFinite)
                ? Estimate.of(values)
                : new Estimate(Double.NEGATIVE_INFINITY, Double.NaN, passes);
    }

    private record Passed(double logLikelihood, Swarm swarm) {}

    @Override
    public List<Picture.Expected> expected(double[] point) {
        List<Picture.Expected> all = new ArrayList<>();
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
        double[][] observed = problem.observed();
        pass(
                point,
                List.of(),
                count,
                seed,
                (swarm, row) -> IntStream.range(0, observed.length)
                        .filter(c -> observed[c].length > 0 && !Double.isNaN(observed[c][row]))
                        .forEach(c -> {
                            double[] drawn = Arrays.stream(swarm.simulation().values(c, new double[count]))
                                    .filter(Double::isFinite)
                                    .map(x -> problem.errors() != Problem.Errors.POISSON
                                            ? x * StrictMath.exp(point[point.length - 1] * random.nextGaussian(0, 1))
                                            : x > 0 && x < 1e9 ? (double) random.nextPoisson(x) : x)
                                    .sorted()
                                    .toArray();
                            // The residual is the normal score of the count's rank among simulated counts.
                            double rank = (Arrays.stream(drawn)
                                                    .map(y -> 0.5 + 0.5 * Math.signum(observed[c][row] - y))
                                                    .sum()
                                            + 0.5)
                                    / (drawn.length + 1);
                            if (drawn.length > 0) {
                                all.add(new Picture.Expected(
                                        c,
                                        row,
                                        drawn[drawn.length / 2],
                                        drawn[drawn.length / 40],
                                        drawn[39 * drawn.length / 40],
                                        Math.sqrt(2) * Erf.erfInv(2 * rank - 1)));
                            }
                        }));
        return all;
    }

    private Optional<Passed> pass(double[] point, List<Double> levels, int paths, long luck) {
        return pass(point, levels, paths, luck, (_, _) -> {});
    }

    private Optional<Passed> pass(
            double[] point, List<Double> levels, int paths, long luck, ObjIntConsumer<Swarm> arrival) {
        double[] times = problem.counts().times();
        long[] patience = {(long) PATIENCE * times.length * Math.ceilDiv(paths, 1000)};
        Workers limited = Workers.of(1, () -> {
            workers.checkpoint();
            if (--patience[0] == 0) {
                throw new InputException("too many events");
            }
        });
        try {
            RunSettings run = new RunSettings(problem.counts().end(), step, 0, paths, luck, Scheme.SPLITTING);
            Dynamics dynamics = Validation.check(problem.at(point), run);
            Swarm swarm = new Swarm(Plan.of(dynamics, run).watching(levels), 0, limited);
            RandomGenerator random = new Well19937c(luck);
            double tau = point[point.length - 1];
            double[][] observed = problem.observed();
            for (int c = 0; c < observed.length; c++) {
                if (observed[c].length > 0 && !Double.isNaN(observed[c][0])) {
                    swarm.place(
                            c,
                            starts(
                                    observed[c][0],
                                    tau,
                                    Zeros.isCount(
                                            dynamics, dynamics.coordinates().get(c)),
                                    paths,
                                    random));
                }
            }
            double sum = 0;
            for (int row = 1; row < times.length && Double.isFinite(sum); row++) {
                swarm.simulation().advanceTo(times[row]);
                arrival.accept(swarm, row);
                sum += swarm.hasCollapsed() ? Double.NaN : weigh(swarm, observed, row, tau, random.nextDouble());
            }
            patience[0] = -1;
            swarm.forgetFalls();
            return Optional.of(new Passed(sum, swarm)).filter(passed -> Double.isFinite(passed.logLikelihood));
        } catch (InputException _) {
            // These values make no model, or one with far too many events.
            return Optional.empty();
        }
    }

    private double[] starts(double first, double tau, boolean isWhole, int paths, RandomGenerator random) {
        double[] values = problem.errors() == Problem.Errors.POISSON
                ? new GammaDistribution(random, first + 0.5, 1).sample(paths)
                : DoubleStream.generate(() -> first * StrictMath.exp(tau * random.nextGaussian()))
                        .limit(paths)
                        .toArray();
        return isWhole ? Arrays.stream(values).map(Math::rint).toArray() : values;
    }

    /** Weighs the particles by one row, resamples them systematically, and returns the log of their mean weight. */
    private double weigh(Swarm swarm, double[][] observed, int row, double tau, double offset) {
        int paths = swarm.simulation().paths();
        double[] weights = new double[paths];
        double[] logs = new double[paths];
        for (int c = 0; c < observed.length; c++) {
            if (observed[c].length > 0 && !Double.isNaN(observed[c][row])) {
                swarm.simulation().logs(c, logs);
                DoubleUnaryOperator density = density(observed[c][row], tau);
                for (int p = 0; p < paths; p++) {
                    weights[p] += density.applyAsDouble(logs[p]);
                }
            }
        }
        double top = Arrays.stream(weights).filter(Double::isFinite).max().orElse(Double.NaN);
        if (Double.isNaN(top)) {
            return top;
        }
        Arrays.setAll(weights, p -> Double.isFinite(weights[p]) ? StrictMath.exp(weights[p] - top) : 0);
        double mean = Arrays.stream(weights).sum() / paths;
        long[] order = IntStream.range(0, paths)
                .filter(p -> weights[p] > 0)
                .mapToLong(p -> (long) (Math.clamp(logs[p], -1000, 1000) * 0x1p20) << 32 | p)
                .sorted()
                .toArray();
        int[] ancestors = new int[paths];
        double reached = weights[(int) order[0]];
        for (int p = 0, k = 0; p < paths; p++) {
            while (reached < (p + offset) * mean && k + 1 < order.length) {
                reached += weights[(int) order[++k]];
            }
            ancestors[p] = (int) order[k];
        }
        swarm.resample(ancestors);
        return top + StrictMath.log(mean);
    }

    /** Of a count, given the log of the true density. */
    private DoubleUnaryOperator density(double seen, double tau) {
        if (problem.errors() == Problem.Errors.POISSON) {
            double constant = Gamma.logGamma(seen + 1);
            return log -> (seen == 0 ? 0 : seen * log) - StrictMath.exp(log) - constant;
        }
        double centre = StrictMath.log(seen);
        double constant = StrictMath.log(tau * Math.sqrt(2 * Math.PI));
        return log -> -0.5 * (log - centre) * (log - centre) / (tau * tau) - constant;
    }
}
