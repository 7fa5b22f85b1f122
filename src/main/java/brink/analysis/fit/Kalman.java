package brink.analysis.fit;

import brink.analysis.scale.Scales;
import brink.engine.Swarm;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.Setting;
import brink.model.Zeros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The continuous–discrete Kalman filter on the logs of the species (Jazwinski 1970), extended where the drift is not
 * linear in them. Between counts the mean and covariance follow m′ = f(m) and P′ = JP + PJᵀ + Q, by Runge–Kutta steps.
 */
final class Kalman implements Filter {
    /** A step, times the fastest rate. */
    private static final double STEP = 0.15;

    private static final int MOST_STEPS = 500;

    private final Problem problem;
    private final Workers workers;
    private final int n;
    private final int species;
    private final double[][] observed;
    private final List<String> arguments;

    private final List<ToDoubleFunction<double[]>> drift = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> jacobian = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> noise = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> starts;
    private final double longestStep;
    private final boolean exact;

    /** Whether the model has nothing but drift and Brownian noise, with no way to zero, and its errors are log-normal. */
    static boolean applies(Problem problem) {
        Dynamics dynamics = Dynamics.of(problem.at(problem.start()));
        Equations equations = dynamics.equations();
        return problem.errors() != Problem.Errors.POISSON
                && equations.jumps().isEmpty()
                && equations.pulses().isEmpty()
                && equations.states().isEmpty()
                && equations.delays().isEmpty()
                && Zeros.of(dynamics).linear().isEmpty()
                && equations.species().stream().noneMatch(s -> s.initial().is(0))
                && equations.expressions().stream()
                        .noneMatch(e -> e.contains(part -> part instanceof Expr.Apply a && a.op().leaps()));
    }

    Kalman(Problem problem, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        Setting setting = problem.at(problem.start());
        Dynamics dynamics = Dynamics.of(setting);
        Equations equations = dynamics.equations();
        n = equations.coordinates().size();
        species = equations.species().size();
        observed = problem.observed();
        arguments = Stream.of(equations.names(), List.of("t"), problem.free())
                .flatMap(List::stream)
                .toList();

        Map<String, Expr> pinned = new HashMap<>(dynamics.constants());
        problem.free().forEach(pinned::remove);
        Function<Expr, ToDoubleFunction<double[]>> compile = e -> Algebra.function(e.substitute(pinned), arguments);
        for (Coordinate c : equations.coordinates()) {
            Expr rate = c.isSpecies()
                    ? Algebra.add(dynamics.logDrift(c), Algebra.div(c.inflow(), new Expr.Name(c.name())))
                    : c.drift();
            drift.add(compile.apply(rate));
            for (Coordinate other : equations.coordinates()) {
                jacobian.add(compile.apply(Algebra.mul(
                        Algebra.derivative(rate, other.name()),
                        other.isSpecies() ? new Expr.Name(other.name()) : Algebra.ONE)));
                noise.add(compile.apply(Algebra.sum(equations.allBrownians().stream()
                        .map(source -> Algebra.mul(
                                source.loading().getOrDefault(c.name(), Algebra.ZERO),
                                source.loading().getOrDefault(other.name(), Algebra.ZERO)))
                        .toList())));
            }
        }
        starts = equations.names().stream()
                .<ToDoubleFunction<double[]>>map(name -> problem.free().contains(name)
                        ? at -> at[n + 1 + problem.free().indexOf(name)]
                        : compile.apply(setting.expand(setting.value(name))))
                .toList();
        longestStep = Scales.of(dynamics, problem.counts().end()).forcing().finest();
        exact = isLinear();
    }

    /** Tried at scattered states and values, so that a parameter which happens to be 0 hides nothing. */
    private boolean isLinear() {
        SplittableRandom random = new SplittableRandom(1);
        double[] here = random.doubles(arguments.size(), 0.5, 2).toArray();
        return IntStream.range(0, 8).allMatch(_ -> {
            double[] there = here.clone();
            IntStream.range(0, n).forEach(c -> there[c] = StrictMath.exp(random.nextDouble(-20, 20)));
            return Stream.concat(jacobian.stream(), noise.stream())
                    .allMatch(f -> Math.abs(f.applyAsDouble(there) - f.applyAsDouble(here))
                            <= 1e-9 * Math.abs(f.applyAsDouble(here)));
        });
    }

    boolean isExact() {
        return exact;
    }

    @Override
    public double precision() {
        return 1e-6;
    }

    @Override
    public double logLikelihood(double[] point) {
        return new Pass(point).run();
    }

    @Override
    public List<Picture.Expected> expected(double[] point) {
        Pass pass = new Pass(point);
        List<Picture.Expected> all = new ArrayList<>();
        pass.expected = all;
        return Double.isFinite(pass.run()) ? all : List.of();
    }

    @Override
    public Optional<Swarm> afterwards(double[] point, List<Double> levels, int paths, long seed) {
        Pass pass = new Pass(point);
        if (!Double.isFinite(pass.run())) {
            return Optional.empty();
        }
        Dynamics dynamics = Dynamics.of(problem.at(point));
        RunSettings run =
                new RunSettings(problem.counts().end(), problem.step(dynamics), 0, paths, seed, Scheme.SPLITTING);
        Swarm swarm = new Swarm(
                Plan.of(dynamics, run).watching(levels), problem.counts().end(), workers.single());
        SplittableRandom random = new SplittableRandom(seed);
        double[][] draws = new double[n][paths];
        IntStream.range(0, n).forEach(c -> Arrays.fill(draws[c], pass.state[c]));
        // Each coordinate is drawn in turn, and the others are conditioned on it. That suits a singular covariance too.
        for (int c = 0; c < n; c++) {
            double variance = pass.state[n + c * n + c];
            for (int path = 0; path < paths && variance > 0; path++) {
                double z = random.nextGaussian() / Math.sqrt(variance);
                for (int other = 0; other < n; other++) {
                    draws[other][path] += z * pass.state[n + other * n + c];
                }
            }
            if (variance > 0) {
                pass.update(c, pass.state[c], 0);
            }
        }
        IntStream.range(0, n)
                .forEach(c -> swarm.place(
                        c,
                        c < species
                                ? Arrays.stream(draws[c]).map(StrictMath::exp).toArray()
                                : draws[c]));
        return Optional.of(swarm);
    }

    /** One run through the counts. Its state is the mean, and then the covariance row by row. */
    private final class Pass {
        private final double[] at = new double[arguments.size()];
        private final double[] state = new double[n + n * n];
        private final double[] trial = new double[state.length];
        private final double[][] slopes = new double[4][state.length];
        private final double[] matrix = new double[n * n];
        private final double error;
        private @Nullable List<Picture.Expected> expected;

        Pass(double[] point) {
            System.arraycopy(point, 0, at, n + 1, point.length - 1);
            error = point[point.length - 1] * point[point.length - 1];
            for (int c = 0; c < n; c++) {
                state[c] = c < species
                        ? StrictMath.log(starts.get(c).applyAsDouble(at))
                        : starts.get(c).applyAsDouble(at);
                state[n + c * n + c] = observed[c].length > 0 && !Double.isNaN(observed[c][0]) ? error : 0;
            }
        }

        double run() {
            workers.checkpoint();
            double[] times = problem.counts().times();
            double sum = 0;
            for (int row = 1; row < times.length && Double.isFinite(sum); row++) {
                sum += advance(times[row - 1], times[row]) ? 0 : Double.NaN;
                for (int c = 0; c < species; c++) {
                    if (expected != null && observed[c].length > 0 && !Double.isNaN(observed[c][row])) {
                        expected.add(expect(c, row));
                    }
                    sum += observed[c].length == 0 || Double.isNaN(observed[c][row])
                            ? 0
                            : update(c, StrictMath.log(observed[c][row]), error);
                }
            }
            return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
        }

        private Picture.Expected expect(int c, int row) {
            double sd = Math.sqrt(state[n + c * n + c] + error);
            return new Picture.Expected(
                    c,
                    row,
                    StrictMath.exp(state[c]),
                    StrictMath.exp(state[c] - 1.96 * sd),
                    StrictMath.exp(state[c] + 1.96 * sd),
                    (StrictMath.log(observed[c][row]) - state[c]) / sd);
        }

        /** Takes in one reading, and returns its log density. */
        double update(int c, double reading, double variance) {
            double total = state[n + c * n + c] + variance;
            double surprise = reading - state[c];
            System.arraycopy(state, n + c * n, trial, 0, n);
            for (int i = 0; i < n; i++) {
                state[i] += trial[i] * surprise / total;
                for (int j = 0; j < n; j++) {
                    state[n + i * n + j] -= trial[i] * trial[j] / total;
                }
            }
            return -0.5 * (StrictMath.log(2 * Math.PI * total) + surprise * surprise / total);
        }

        private boolean advance(double from, double to) {
            double now = from;
            for (int count = 0; now < to && count < MOST_STEPS; count++) {
                slope(now, state, slopes[0]);
                double h = Math.min(to - now, Math.min(longestStep, STEP / pace()));
                for (int stage = 1; stage < 4; stage++) {
                    double reach = stage == 3 ? h : h / 2;
                    for (int k = 0; k < state.length; k++) {
                        trial[k] = state[k] + reach * slopes[stage - 1][k];
                    }
                    slope(now + reach, trial, slopes[stage]);
                }
                for (int k = 0; k < state.length; k++) {
                    state[k] += h / 6 * (slopes[0][k] + 2 * (slopes[1][k] + slopes[2][k]) + slopes[3][k]);
                }
                now = h == to - now ? to : now + h;
            }
            return now >= to;
        }

        /** A rate that no choice of units changes. Where the drift is not linear, a log must not move far in a step either. */
        private double pace() {
            double fastest = 0;
            for (int i = 0; i < n; i++) {
                double sum = i < species && !exact ? Math.abs(slopes[0][i]) / 2 : 0;
                for (int j = 0; j < n; j++) {
                    sum += Math.sqrt(Math.abs(matrix[i * n + j] * matrix[j * n + i])) * (exact ? 3 : 1);
                }
                fastest = Math.max(fastest, sum);
            }
            return fastest;
        }

        private void slope(double time, double[] of, double[] into) {
            at[n] = time;
            for (int c = 0; c < n; c++) {
                at[c] = c < species ? StrictMath.exp(of[c]) : of[c];
            }
            for (int k = 0; k < n * n; k++) {
                matrix[k] = jacobian.get(k).applyAsDouble(at);
            }
            for (int i = 0; i < n; i++) {
                into[i] = drift.get(i).applyAsDouble(at);
                for (int j = 0; j <= i; j++) {
                    double sum = noise.get(i * n + j).applyAsDouble(at);
                    for (int k = 0; k < n; k++) {
                        sum += matrix[i * n + k] * of[n + k * n + j] + of[n + i * n + k] * matrix[j * n + k];
                    }
                    into[n + i * n + j] = sum;
                    into[n + j * n + i] = sum;
                }
            }
        }
    }
}
