package brink.analysis.longrun;

import brink.analysis.theory.Waves;
import brink.engine.Simulation;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.RunSettings;
import brink.model.Scheme;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Long-run averages that know their own errors. One ensemble is run at two steps on the same noise, to a horizon that
 * doubles each round. An average is taken over the last three quarters; its first third against the rest shows a
 * transient, and the two steps against each other show the bias of the step.
 */
public final class LongRun {
    /** The most rounds that any caller takes, which bounds its repeated looks. */
    static final int MAX_ROUNDS = 16;

    private static final int FIRST_STEPS = 800;

    private final Simulation coarse;
    private final Simulation fine;
    private final int integrands;
    private final int species;
    private final Effort effort;
    private final Deque<Moment> moments = new ArrayDeque<>();
    private final double first;
    private int round = -1;

    /** The integrals, then the species' logs, of both ensembles at one time. */
    private record Moment(double time, double[][] coarse, double[][] fine) {}

    /** One quantity, path by path: its average, the change between the two windows, and the change with the step. */
    public record Reading(double[] average, double[] trend, double[] step) {
        public Reading minus(Reading other, double factor) {
            BinaryOperator<double[]> less = (a, b) -> IntStream.range(0, a.length)
                    .mapToDouble(p -> a[p] - factor * b[p])
                    .toArray();
            return new Reading(
                    less.apply(average, other.average), less.apply(trend, other.trend), less.apply(step, other.step));
        }

        public double mean() {
            return Estimate.of(average).mean();
        }

        public double stderr() {
            return stderrOf(average);
        }

        public double drift() {
            return Math.abs(Estimate.of(trend).mean());
        }

        /** The part of the trend that sampling error does not explain. */
        public double clearDrift() {
            return Math.max(0, drift() - 3.5 * stderrOf(trend));
        }

        public double driftError() {
            return stderrOf(trend);
        }

        /** At order 2 the finer step's bias is a third of the change; half allows for a lower order. */
        public double stepBias() {
            return Math.abs(Estimate.of(step).mean()) / 2;
        }

        public double clearStepBias() {
            return Math.max(0, stepBias() - 1.5 * stderrOf(step));
        }

        private static double stderrOf(double[] sample) {
            return sample.length == 1 ? 0 : Estimate.of(sample).stderr();
        }
    }

    /** {@code step} is the finer of the two. */
    public LongRun(Plan plan, double step, int paths, Effort effort, Workers workers) {
        this.effort = effort;
        Dynamics dynamics = plan.dynamics();
        int count = dynamics.isDeterministic()
                ? 1
                : Math.max(2, effort.fixed().paths().orElse(paths));
        RunSettings run = new RunSettings(1, 2 * step, 0, count, effort.seed(), Scheme.SPLITTING);
        Plan both = new Plan(dynamics, run, 0, plan.integrands(), 1, 0, plan.logStarts());
        coarse = new Simulation(both, workers);
        fine = new Simulation(both.refined(2), workers);
        integrands = plan.integrands().size();
        species = dynamics.equations().species().size();
        first = effort.fixed().tEnd().orElseGet(() -> firstHorizon(dynamics, 2 * step));
    }

    /** Long enough for every season and a few changes of state, and cut so that each window holds whole periods. */
    private static double firstHorizon(Dynamics dynamics, double step) {
        double horizon = FIRST_STEPS * step;
        for (Equations.Transition arrow : dynamics.equations().transitions()) {
            double rate = dynamics.known(arrow.rate()).constant();
            horizon = rate > 0 ? Math.max(horizon, 4 / rate) : horizon;
        }
        double period = Waves.clocksOf(dynamics).stream()
                .mapToDouble(Waves.Clock::period)
                .max()
                .orElse(step);
        return 4 * period * Math.ceil(horizon / 4 / period - 1e-9);
    }

    /** Doubles the horizon, unless the user fixed it or the budget would be passed. */
    public boolean extend() {
        double horizon = Math.scalb(first, round + 1);
        boolean fixed = effort.fixed().tEnd().isPresent();
        if (fixed ? round == 0 : round + 1 == MAX_ROUNDS || cost(horizon) > effort.budget() * (round < 0 ? 8 : 1)) {
            return false;
        }
        if (++round == 0) {
            double start = fixed ? effort.fixed().burnIn().orElse(horizon / 4) : horizon / 4;
            look(start);
            look(start + (horizon - start) / 3);
        } else {
            moments.removeFirst();
        }
        look(horizon);
        return true;
    }

    /** Whether the windows lie after the burn-in that the user asked for. */
    public boolean isPastBurnIn() {
        return moments.getFirst().time >= effort.fixed().burnIn().orElse(0) - 1e-9;
    }

    private double cost(double horizon) {
        // A step of a few paths costs about as much as one of 32, and a detour as much as 20 path-steps.
        double detours = round < 0 ? 0 : (coarse.detours() + fine.detours()) * horizon / horizon();
        return 3 * horizon / coarse.plan().run().dt() * Math.max(32, coarse.paths()) + 20 * detours;
    }

    private void look(double time) {
        moments.add(new Moment(time, state(coarse, time), state(fine, time)));
    }

    private double[][] state(Simulation simulation, double time) {
        simulation.advanceTo(time);
        double[][] state = new double[integrands + species][simulation.paths()];
        Arrays.setAll(
                state,
                q -> q < integrands ? simulation.integrals(q, state[q]) : simulation.logs(q - integrands, state[q]));
        return state;
    }

    public int round() {
        return round;
    }

    public double horizon() {
        return moments.getLast().time;
    }

    public double spent() {
        return round < 0 ? 0 : cost(horizon());
    }

    public boolean lostPaths() {
        return fine.stoppedPaths() + coarse.stoppedPaths() > 0;
    }

    public List<String> warnings() {
        return fine.stoppedPaths() > 0 ? fine.warnings() : coarse.warnings();
    }

    public Reading average(int integrand) {
        return read((state, path) -> state[integrand][path]);
    }

    /** The growth rate of the log of the sum of some species; -∞ on a path where they are all at zero. */
    public Reading slope(int... members) {
        return read((state, path) -> {
            double top = Arrays.stream(members)
                    .mapToDouble(s -> state[integrands + s][path])
                    .max()
                    .orElseThrow();
            return Double.isInfinite(top)
                    ? top
                    : top
                            + StrictMath.log(Arrays.stream(members)
                                    .mapToDouble(s -> StrictMath.exp(state[integrands + s][path] - top))
                                    .sum());
        });
    }

    private interface Cumulative {
        double of(double[][] state, int path);
    }

    private Reading read(Cumulative quantity) {
        List<Moment> at = List.copyOf(moments);
        int paths = fine.paths();
        Reading reading = new Reading(new double[paths], new double[paths], new double[paths]);
        for (int p = 0; p < paths; p++) {
            double average = rate(quantity, at.get(0), at.get(2), Moment::fine, p);
            boolean gone = average == Double.NEGATIVE_INFINITY;
            reading.average[p] = average;
            reading.trend[p] = gone
                    ? 0
                    : rate(quantity, at.get(1), at.get(2), Moment::fine, p)
                            - rate(quantity, at.get(0), at.get(1), Moment::fine, p);
            reading.step[p] = gone ? 0 : average - rate(quantity, at.get(0), at.get(2), Moment::coarse, p);
        }
        return reading;
    }

    private static double rate(
            Cumulative quantity, Moment from, Moment to, Function<Moment, double[][]> side, int path) {
        double end = quantity.of(side.apply(to), path);
        return end == Double.NEGATIVE_INFINITY
                ? end
                : (end - quantity.of(side.apply(from), path)) / (to.time - from.time);
    }
}
