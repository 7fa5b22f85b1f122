package brink.analysis.longrun;

import brink.analysis.scale.Scales;
import brink.engine.Simulation;
import brink.engine.state.LogSumExp;
import brink.engine.state.SimulationPlan;
import brink.engine.state.Workers;
import brink.expr.Expr;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.ZeroReachability;
import brink.model.equations.Coordinate;
import brink.model.input.InputLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Long-run averages that know their own errors. An ensemble is run to a horizon that doubles each round, and read over
 * its last three quarters. It is run at three steps on the same noise: the two finer are extrapolated to a step of zero
 * (Richardson 1911), and doing the same with the two coarser shows what is left, whatever order the scheme has here.
 */
public final class LongRun {
    /** The first horizon takes no more than twice this many steps, so that a run can be stopped early. */
    private static final int FIRST_STEPS = 200;

    /** The cost so far is looked at this many times on the way to each window's edge. */
    private static final int SLICES = 4;

    /** Beyond this product of step and fastest rate, comparing steps no longer measures their error. */
    private static final double MAX_MEASURABLE_STEP = 0.5;

    /** Times that differ by this share differ only by rounding. */
    private static final double TIME_ROUNDING = 1e-7;

    /** A budget never cuts the paths below this, since fewer give no standard error worth the name. */
    private static final int FEWEST_PATHS = 16;

    /** The budget may be passed by this factor to reach the first reading. */
    private static final int BUDGET_OVERRUN = 4;

    /** What is left of the bias is the gap between the extrapolations at order 1, and this many times it at order ½. */
    private static final double HALF_ORDER = 2.4;

    /** A sawtooth's integral strays from that of its mean by at most an eighth of its height times its period. */
    private static final double PART_CYCLE = 0.125;

    private final RunDesign design;
    private final Scales scales;
    private final Workers workers;
    private final int paths;
    private final boolean noiseless;

    /** Into how many parts each run cuts the step, the finest first. */
    private final int[] refinements;

    private final List<Simulation> levels = new ArrayList<>();
    private final List<WindowEdge> edges = new ArrayList<>();
    private Budget budget;
    private double step;
    private int fineness = 1;
    private double discardedCost;
    private boolean overBudget;

    /**
     * What to simulate.
     *
     * @param dynamics the equations, which have the coordinates and the pace of those of {@code scales}
     * @param starts states that the paths take in turn, with each species as its log
     * @param paths how many there are if the model has noise and the budget allows
     * @param measuresStep whether to run at three steps, or only at the longest
     */
    public record RunDesign(
            Dynamics dynamics,
            Scales scales,
            List<Expr> integrands,
            List<double[]> starts,
            int paths,
            boolean measuresStep) {}

    /** By level, then by quantity, then by path: the integrals, and then the state with each species as its log. */
    private record WindowEdge(double time, double[][][] levels) {}

    public LongRun(RunDesign design, Budget budget, Workers workers) {
        this.design = ZeroReachability.of(design.dynamics).isPureJump()
                ? new RunDesign(design.dynamics, design.scales, design.integrands, design.starts, design.paths, false)
                : design;
        this.budget = budget;
        this.workers = workers;
        scales = design.scales;
        boolean isRough =
                budget.pathSteps() <= Budget.ROUGH && budget.fixed().dt().isEmpty();
        refinements = !this.design.measuresStep ? new int[] {1} : isRough ? new int[] {2, 1} : new int[] {4, 2, 1};
        noiseless = scales.dynamics().isDeterministic();
        step = budget.fixed().dt().isPresent() ? 4 * budget.fixed().dt().getAsDouble() : scales.longRunStep();
        budget.fixed()
                .tEnd()
                .ifPresent(end -> InputLimits.requireAtMost(end / step, InputLimits.STEPS, "steps (t_end / dt)"));
        int affordable = design.paths;
        while (affordable / 2 >= Math.max(FEWEST_PATHS, design.starts.size())
                && 2 * expectedCost(scales.settlingTime(), affordable) > budget.pathSteps()) {
            affordable /= 2;
        }
        paths = noiseless
                ? design.starts.size()
                : Math.max(2, budget.fixed().paths().orElse(affordable));
        begin();
    }

    private void begin() {
        levels.clear();
        edges.clear();
        RunSettings run = new RunSettings(scales.settlingTime(), step, 0, paths, budget.seed(), Scheme.SPLITTING);
        SimulationPlan plan = SimulationPlan.of(design.dynamics, run)
                .withIntegrands(design.integrands)
                .startingAt(design.starts);
        for (int parts : refinements) {
            levels.add(new Simulation(
                    plan.refined(parts).withHints(scales.guide().divided(parts * fineness)),
                    refinements.length > 1 ? workers.single() : workers));
        }
    }

    /** Begins again at a quarter of the step, unless the user fixed that or the budget would not reach a reading. */
    public boolean refine() {
        double again = 4 * cost(Math.min(horizon(), 2 * scales.settlingTime()));
        if (budget.fixed().dt().isPresent() || spent() + again > budget.pathSteps()) {
            return false;
        }
        discardedCost = spent();
        step /= 4;
        fineness *= 4;
        overBudget = false;
        begin();
        return true;
    }

    /** Lets the run go on as if its budget had been at least this. */
    public void raiseBudgetTo(long pathSteps) {
        budget = budget.with(budget.seed(), Math.max(budget.pathSteps(), pathSteps));
    }

    /** Whether the user has left the horizon open, and the budget allows twice as long a one. */
    public boolean canExtend() {
        return !overBudget
                && (budget.fixed().tEnd().isPresent()
                        ? edges.isEmpty()
                        : discardedCost + cost(Math.max(nextHorizon(), scales.settlingTime())) <= allowance());
    }

    private double nextHorizon() {
        return edges.isEmpty() ? budget.fixed().tEnd().orElseGet(this::firstHorizon) : 2 * horizon();
    }

    private double allowance() {
        return (double) budget.pathSteps() * (isSettled() ? 1 : BUDGET_OVERRUN);
    }

    public boolean extend() {
        if (!canExtend()) {
            return false;
        }
        OptionalDouble fixed = budget.fixed().tEnd();
        double next = nextHorizon();
        double limit = fixed.isPresent() ? Double.POSITIVE_INFINITY : 2 * allowance();
        if (edges.isEmpty()) {
            double start = fixed.isPresent() ? budget.fixed().burnIn().orElse(next / 4) : next / 4;
            return advanceAndRecord(start, limit)
                    && advanceAndRecord(start + (next - start) / 3, limit)
                    && advanceAndRecord(next, limit);
        }
        if (!advanceAndRecord(next, limit)) {
            return false;
        }
        edges.removeFirst();
        return true;
    }

    /** Doubles until the run can be read. */
    public boolean extendToReading() {
        boolean extended = extend();
        while (extended && !isSettled() && !lostPaths()) {
            extended = extend();
        }
        return extended;
    }

    /** The settling time halved until it is cheap, and cut so that each window holds whole periods. */
    private double firstHorizon() {
        double horizon = scales.settlingTime();
        while (horizon > 2 * FIRST_STEPS * step) {
            horizon /= 2;
        }
        double period = Math.max(scales.forcing().longestPeriod(), Math.min(step, horizon / 4));
        return 4 * period * Math.ceil(horizon / 4 / period - TIME_ROUNDING);
    }

    /** Whether the slowest coordinate has had time to settle, and the windows lie after any burn-in asked for. */
    public boolean isSettled() {
        return edges.size() == 3
                && horizon() >= scales.settlingTime() * (1 - TIME_ROUNDING)
                && edges.getFirst().time >= budget.fixed().burnIn().orElse(0) * (1 - TIME_ROUNDING);
    }

    public boolean hasReached(double time) {
        return horizon() >= time * (1 - TIME_ROUNDING);
    }

    /** Whether the paths differ only by their starts. */
    public boolean isNoiseless() {
        return noiseless;
    }

    /** Whether the user fixed a step so long that its error cannot be measured. */
    public boolean isStepTooCoarse() {
        return !levels.getFirst().isExact()
                && (step / 4 * scales.fastestRate() > MAX_MEASURABLE_STEP
                        || step / 4 > scales.forcing().maxStep());
    }

    private double expectedCost(double horizon, int count) {
        return horizon * RunCost.perUnitTime(design, step, fineness, refinements, count);
    }

    /** Events and sub-steps so far count where they exceed what was foreseen. */
    private double cost(double horizon) {
        double time = levels.getFirst().time();
        double foreseen = expectedCost(horizon, paths);
        return time == 0
                ? foreseen
                : Math.max(
                        foreseen,
                        (double) levels.stream()
                                        .mapToLong(Simulation::perLaneWork)
                                        .sum()
                                * horizon
                                / time);
    }

    /** The work so far, in path-steps. */
    public double spent() {
        return discardedCost + cost(levels.getFirst().time());
    }

    private boolean advanceAndRecord(double time, double limit) {
        double from = levels.getFirst().time();
        // The events of a growing population multiply, so its cost is looked at more often.
        int slices = levels.getFirst().isExact() ? 16 * SLICES : SLICES;
        for (int slice = 1; slice <= slices && !overBudget; slice++) {
            double to = slice == slices
                    ? time
                    : Math.min(time, step * Math.ceil((from + (time - from) * slice / slices) / step));
            workers.runInParallel(levels.size(), (_, level) -> levels.get(level).advanceTo(to));
            overBudget = spent() > (levels.getFirst().isExact() ? Math.min(limit, (double) budget.pathSteps()) : limit);
        }
        if (!overBudget) {
            edges.add(new WindowEdge(time, levels.stream().map(this::state).toArray(double[][][]::new)));
        }
        return !overBudget;
    }

    private double[][] state(Simulation simulation) {
        int integrals = design.integrands.size();
        List<Coordinate> coordinates = scales.dynamics().coordinates();
        double[][] state = new double[integrals + coordinates.size()][paths];
        Arrays.setAll(
                state,
                q -> q < integrals
                        ? simulation.integrals(q, state[q])
                        : coordinates.get(q - integrals).isSpecies()
                                ? simulation.logs(q - integrals, state[q])
                                : simulation.values(q - integrals, state[q]));
        return state;
    }

    public int paths() {
        return paths;
    }

    /** 0 until both windows can be read, which a budget may end before. */
    public double horizon() {
        return edges.size() < 3 ? 0 : edges.getLast().time;
    }

    public boolean lostPaths() {
        return levels.stream().anyMatch(level -> level.stoppedPaths() > 0);
    }

    public boolean lostMostPaths() {
        return 2 * levels.getFirst().stoppedPaths() > paths;
    }

    /** Whether paths were lost only at the coarser steps. */
    public boolean lostPathsByTheStep() {
        return lostPaths() && levels.getFirst().stoppedPaths() == 0;
    }

    /** Why paths were lost. */
    public String whyStopped() {
        return levels.stream()
                .filter(level -> level.stoppedPaths() > 0)
                .findFirst()
                .orElseThrow()
                .warnings()
                .getLast();
    }

    /** A path's last state, in the form of a start. */
    public double[] end(int path) {
        double[][] state = edges.getLast().levels[0];
        return IntStream.range(design.integrands.size(), state.length)
                .mapToDouble(q -> state[q][path])
                .toArray();
    }

    /** What each path averaged, with no allowance for errors that all share. */
    public LongRunEstimate plainAverage(int integrand) {
        return read((state, path) -> state[integrand][path]);
    }

    public LongRunEstimate average(int integrand) {
        LongRunEstimate reading = plainAverage(integrand);
        if (!scales.dynamics().equations().triggers().isEmpty()) {
            // Pulses at a level keep paths in step, in cycles that no window holds a whole number of. The two
            // windows can agree by luck, so what a part of a cycle may add is counted as a trend.
            double part = Math.copySign(
                    PART_CYCLE
                            * scales.termMagnitude(design.integrands.get(integrand))
                            / scales.slowestRate()
                            / horizon(),
                    reading.trend());
            Arrays.setAll(reading.early(), p -> reading.early()[p] - 2 * part / 3);
            Arrays.setAll(reading.late(), p -> reading.late()[p] + part / 3);
        }
        return reading;
    }

    /** The growth rate of the log of some species together; -∞ on a path where they are all at zero. */
    public LongRunEstimate slope(int... species) {
        return read((state, path) -> logSum(state, species, path));
    }

    /** Each counts in units of its own size. */
    private double logSum(double[][] state, int[] species, int path) {
        double[] logs = Arrays.stream(species)
                .mapToDouble(s -> state[design.integrands.size() + s][path] - StrictMath.log(scales.size(s)))
                .toArray();
        return LogSumExp.ofSum(logs);
    }

    private interface Cumulative {
        double of(double[][] state, int path);
    }

    private LongRunEstimate read(Cumulative quantity) {
        LongRunEstimate reading =
                new LongRunEstimate(new double[paths], new double[paths], new double[paths], noiseless);
        boolean lowOrder = scales.hasStateDependentNoise()
                || !scales.dynamics().equations().triggers().isEmpty();
        double reach = lowOrder ? 1 : 1 / 3.0;
        for (int p = 0; p < paths; p++) {
            for (int window = 0; window < 2; window++) {
                double value = rate(quantity, window, 0, p);
                if (design.measuresStep && Double.isFinite(value)) {
                    double middle = rate(quantity, window, 1, p);
                    double coarse =
                            refinements.length < 3 ? middle : middle + reach * (middle - rate(quantity, window, 2, p));
                    if (Double.isFinite(coarse)) {
                        value += reach * (value - middle);
                        reading.stepBias()[p] += (value - coarse) * (lowOrder ? HALF_ORDER : 1) * (window + 1) / 3;
                    }
                }
                (window == 0 ? reading.early() : reading.late())[p] = value;
            }
        }
        return reading;
    }

    private double rate(Cumulative quantity, int window, int level, int path) {
        WindowEdge from = edges.get(window);
        WindowEdge to = edges.get(window + 1);
        double end = quantity.of(to.levels[level], path);
        return end == Double.NEGATIVE_INFINITY
                ? end
                : (end - quantity.of(from.levels[level], path)) / (to.time - from.time);
    }
}
