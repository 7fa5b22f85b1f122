package brink.engine;

import brink.engine.event.EventClocks;
import brink.engine.event.PathEvent;
import brink.engine.state.PathBlock;
import brink.engine.state.PathFailure;
import brink.engine.state.RegisterLayout;
import brink.engine.state.SimulationPlan;
import brink.engine.state.Workers;
import brink.engine.stats.QuasiExtinction;
import brink.engine.time.Timeline;
import brink.expr.Expr;
import brink.expr.text.Numbers;
import brink.model.dynamics.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ensemble of paths that can be advanced and read. Every reader fills an array with one number per path, in the
 * order of the paths, with NaN for one that was stopped; so statistics do not depend on threads or blocks.
 */
public final class Simulation {
    /** An exact event costs about as much as this many steps. */
    private static final int EXACT_EVENT_COST = 4;

    /** The most paths in a block: enough to spread each loop's overhead, and few enough to stay in cache. */
    private static final int MAX_BLOCK_LANES = 1024;

    /** A block of fewer paths than this is not worth a thread of its own. */
    private static final int MIN_PATHS_PER_THREAD = 64;

    /** A block's capacity is a multiple of this, so that its unrolled vector loops leave few lanes over. */
    private static final int LANE_MULTIPLE = 64;

    /** A sub-step that one lane takes alone costs about as much as this many steps. */
    private static final int SUB_STEP_COST = 100;

    private final Workers workers;
    private RegisterLayout layout;
    private int[] rawRegisters;
    private final int capacity;
    private final List<PathBlock> blocks = new ArrayList<>();
    private final @Nullable BlockStepper[] steppers;
    private SimulationPlan plan;
    private Consumer<PathEvent> eventListener = _ -> {};
    private double time;
    private @Nullable TotalsCheck totalsCheck;

    public Simulation(SimulationPlan plan, Workers workers) {
        this.plan = plan;
        this.workers = workers;
        layout = RegisterLayout.of(plan);
        rawRegisters = layout.rawRegisters();
        MemoryLimit.require(plan, layout, plan.delays(), plan.lags().max().orElse(0));
        int paths = plan.run().paths();
        int count = Math.max(
                Math.ceilDiv(paths, MAX_BLOCK_LANES), Math.min(workers.threads(), paths / MIN_PATHS_PER_THREAD));
        capacity = Math.min(paths, Math.ceilDiv(Math.ceilDiv(paths, count), LANE_MULTIPLE) * LANE_MULTIPLE);
        for (int first = 0; first < paths; first += capacity) {
            blocks.add(
                    new PathBlock(plan, layout, plan.firstPath() + first, Math.min(capacity, paths - first), capacity));
        }
        steppers = new BlockStepper[workers.threads()];
    }

    /** Keeps this much of the past of these delayed values, whose lags may yet grow. It is called before the first step. */
    void keepHistory(List<Expr.Apply> delays, double span) {
        MemoryLimit.require(plan, layout, delays, span);
        blocks.forEach(block -> block.keepHistory(plan, layout, delays, span));
    }

    public SimulationPlan plan() {
        return plan;
    }

    public int paths() {
        return plan.run().paths();
    }

    public double time() {
        return time;
    }

    /** Sets the clock of a simulation that has not run yet, and returns its blocks for the caller to fill. */
    List<PathBlock> beginAt(double start) {
        time = snapToStep(start);
        blocks.forEach(block -> block.started = start > 0);
        return blocks;
    }

    /** Reports the events of the first path. */
    public void onEvent(Consumer<PathEvent> listener) {
        eventListener = listener;
    }

    /** Goes on with other parameter values of the same model. */
    public void change(Dynamics dynamics, List<Expr> integrands) {
        totalsCheck().change(dynamics);
        plan = plan.with(dynamics, integrands);
        RegisterLayout before = layout;
        layout = RegisterLayout.of(plan);
        rawRegisters = layout.rawRegisters();
        blocks.forEach(block -> block.convert(before, layout));
        Arrays.fill(steppers, null);
    }

    /** Rounds a time to a multiple of the step, if it is within rounding error of one. */
    public double snapToStep(double target) {
        return layout.isExact() ? target : Timeline.snap(target, plan.run().dt());
    }

    /** Whether there is no step, and every event happens at its own time. */
    public boolean isExact() {
        return layout.isExact();
    }

    public void advanceTo(double target) {
        double from = time;
        double to = snapToStep(target);
        if (to <= from) {
            return;
        }
        if (blocks.size() == 1) {
            advance(0, 0, from, to);
        } else {
            workers.runInParallel(blocks.size(), (worker, index) -> advance(worker, index, from, to));
        }
        time = to;
    }

    /** Passes through some times, and notes the state at each. Every block goes all the way without waiting for the others. */
    void advanceThrough(double[] targets, List<EnsembleState> into) {
        workers.runInParallel(blocks.size(), (worker, index) -> {
            double from = time;
            for (int k = 0; k < targets.length; k++) {
                double to = Math.max(from, snapToStep(targets[k]));
                if (to > from) {
                    advance(worker, index, from, to);
                }
                from = to;
                EnsembleState snapshot = into.get(k);
                for (int c = 0; c < layout.coordinates(); c++) {
                    boolean logged = isLogged(c, to);
                    snapshot.logged()[c] = logged;
                    copy(
                            blocks.get(index),
                            logged ? layout.log(c) : layout.value(c),
                            snapshot.raw()[c],
                            index * capacity);
                    copy(blocks.get(index), layout.value(c), snapshot.approximate()[c], index * capacity);
                }
            }
        });
        time = Math.max(time, snapToStep(targets[targets.length - 1]));
    }

    private void advance(int worker, int index, double from, double to) {
        workers.checkpoint();
        BlockStepper stepper = steppers[worker];
        if (stepper == null) {
            stepper = layout.isExact()
                    ? new ExactEventStepper(plan, capacity, workers)
                    : new TimeStepper(plan, capacity, workers);
            steppers[worker] = stepper;
        }
        stepper.advance(blocks.get(index), from, to, index == 0 ? eventListener : _ -> {});
    }

    /** Starts the integrals again from zero. */
    public void clearIntegrals() {
        for (PathBlock block : blocks) {
            for (int j = 0; j < layout.integrals(); j++) {
                Arrays.fill(block.registers[layout.integral(j)], 0);
            }
        }
    }

    /** Whether {@link #raw} gives ln X for this coordinate, and not the value itself. */
    public boolean isLogged(int coordinate) {
        return isLogged(coordinate, time);
    }

    private boolean isLogged(int coordinate, double at) {
        return rawRegisters[coordinate] != layout.value(coordinate)
                && (at > 0 || !plan.starts().isEmpty());
    }

    /**
     * The coordinate as the scheme stores it, a log or a value. It is cheap to read, and sorts as the values do.
     */
    public double[] raw(int coordinate, double[] out) {
        return read(isLogged(coordinate) ? layout.log(coordinate) : layout.value(coordinate), out);
    }

    public double valueOfRaw(int coordinate, double raw) {
        return RegisterLayout.valueOfRaw(isLogged(coordinate), raw);
    }

    public double logOfRaw(int coordinate, double raw) {
        return RegisterLayout.logOfRaw(isLogged(coordinate), raw);
    }

    /** As {@link BlockStepper#peek}, for the {@link #raw} values. The clock stays where it is. */
    int peek(double[] times, int first, double[][] raw) {
        BlockStepper stepper = steppers[0];
        return stepper == null ? first : stepper.peek(times, first, rawRegisters, raw);
    }

    /** The {@link #raw} value of one of the first paths. */
    public double rawOfPath(int coordinate, int path) {
        return blocks.getFirst()
                .registers[isLogged(coordinate) ? layout.log(coordinate) : layout.value(coordinate)][path];
    }

    public double[] values(int coordinate, double[] out) {
        raw(coordinate, out);
        if (isLogged(coordinate)) {
            Arrays.setAll(out, path -> StrictMath.exp(out[path]));
        }
        return out;
    }

    /** As {@link #values}, but cheaper: good to nine digits, with a floor of 1e-261 under a living species. */
    public double[] approximateValues(int coordinate, double[] out) {
        return read(layout.value(coordinate), out);
    }

    public double[] logs(int coordinate, double[] out) {

        raw(coordinate, out);
        Arrays.setAll(out, path -> logOfRaw(coordinate, out[path]));
        return out;
    }

    public double[] integrals(int index, double[] out) {
        return read(layout.integral(index), out);
    }

    /** Each path's chance of having stayed above its level so far. */
    public double[] survivals(int species, double[] out) {
        double[] now = raw(species, new double[out.length]);
        double level = isLogged(species)
                ? RegisterLayout.logOf(plan.levels().get(species))
                : plan.levels().get(species);
        read(layout.survival(species), out);
        for (int path = 0; path < out.length; path++) {
            if (out[path] == RegisterLayout.NOT_YET_ABOVE) {
                out[path] = 1;
            } else if (now[path] <= level) {
                out[path] = 0;
            }
        }
        return out;
    }

    /** The quasi-extinction statistics for each level of the plan. */
    public List<QuasiExtinction> quasiExtinctions() {
        return IntStream.range(0, plan.levels().size())
                .mapToObj(s -> QuasiExtinction.of(plan.levels().get(s), passageTimes(s)))
                .toList();
    }

    /** When each path first reached the species' level: infinite if it has not, and NaN if it was stopped. */
    private double[] passageTimes(int species) {
        double[] survivals = survivals(species, new double[paths()]);
        double[] times = read(layout.passageTime(species), new double[paths()]);
        for (int path = 0; path < times.length; path++) {
            // A negative entry means that no passage is recorded. One made by an event at this very moment is not yet.
            if (times[path] < 0) {
                times[path] = survivals[path] == 0 ? time : Double.POSITIVE_INFINITY;
            }
        }
        return times;
    }

    private double[] read(int register, double[] out) {
        for (int k = 0; k < blocks.size(); k++) {
            copy(blocks.get(k), register, out, k * capacity);
        }
        return out;
    }

    private static void copy(PathBlock block, int register, double[] out, int at) {
        System.arraycopy(block.registers[register], 0, out, at, block.lanes);
        for (int lane = block.stopped.nextSetBit(0); lane >= 0; lane = block.stopped.nextSetBit(lane + 1)) {
            out[at + lane] = Double.NaN;
        }
    }

    /**
     * The work that was done one lane at a time (events and sub-steps), in units of one path's step. It depends on the
     * seed, and not on the machine.
     */
    public long perLaneWork() {
        return blocks.stream()
                .mapToLong(block -> (layout.isExact() ? EXACT_EVENT_COST : EventClocks.RELATIVE_COST) * block.events
                        + SUB_STEP_COST * block.subSteps)
                .sum();
    }

    public Optional<PathFailure> firstStop() {
        return earliest(block -> block.firstStop);
    }

    /** How many paths were stopped, plus how many went negative. */
    public int stoppedOrNegativePaths() {
        return stoppedPaths()
                + blocks.stream()
                        .mapToInt(block -> block.negative.cardinality())
                        .sum();
    }

    public long events() {
        return blocks.stream().mapToLong(block -> block.events).sum();
    }

    public int stoppedPaths() {
        return blocks.stream().mapToInt(block -> block.stopped.cardinality()).sum();
    }

    /** What went wrong so far, in words. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        blocks.stream()
                .flatMap(block -> block.roundedAtRandom.stream())
                .distinct()
                .sorted()
                .reduce((a, b) -> a + " and " + b)
                .ifPresent(causes -> warnings.add("individuals are whole, so the fractions from " + causes
                        + " were rounded up or down at random, which keeps their mean"));
        if (plan.starts().isEmpty()) {
            warnings.addAll(totalsCheck().warnings(this));
        }
        int negative =
                blocks.stream().mapToInt(block -> block.negative.cardinality()).sum();
        earliest(block -> block.firstNegative)
                .ifPresent(first -> warnings.add("a density went negative on " + pathCountText(negative)
                        + " under " + plan.run().scheme().key() + ", first " + first.cause() + timeText(first)
                        + "; use a smaller step, or the splitting scheme"));
        firstStop()
                .ifPresent(first -> warnings.add(
                        pathCountText(stoppedPaths()) + " stopped, and left out of the summary; the first because "
                                + first.cause() + timeText(first)));
        return warnings;
    }

    /** Made when it is first needed, since most simulations are never asked for their warnings. */
    private TotalsCheck totalsCheck() {
        if (totalsCheck == null) {
            totalsCheck = new TotalsCheck(plan.dynamics());
        }
        return totalsCheck;
    }

    private Optional<PathFailure> earliest(Function<PathBlock, @Nullable PathFailure> kind) {
        return blocks.stream()
                .flatMap(block -> Stream.ofNullable(kind.apply(block)))
                .min(Comparator.comparingDouble(PathFailure::time).thenComparingLong(PathFailure::path));
    }

    String pathCountText(int count) {
        return Numbers.withThousands(count) + " of " + Numbers.withThousands(paths())
                + (paths() == 1 ? " path" : " paths");
    }

    private static String timeText(PathFailure incident) {
        return " at t = " + Numbers.rounded(incident.time(), 5);
    }
}
