package brink.engine;

import brink.engine.event.Event;
import brink.engine.event.RandomEvents;
import brink.engine.state.Block;
import brink.engine.state.Incident;
import brink.engine.state.Layout;
import brink.engine.state.Past;
import brink.engine.state.Plan;
import brink.engine.state.StepContext;
import brink.engine.state.Workers;
import brink.engine.stats.Falls;
import brink.engine.time.Timeline;
import brink.expr.Expr;
import brink.expr.Numbers;
import brink.model.Dynamics;
import brink.model.input.InputException;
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
    private static final int EXACT_COST = 4;

    /** Long enough to spread the cost of each loop's scalar ends, short enough to stay in cache. */
    private static final int BLOCK = 1024;

    private static final int SUB_STEP_COST = 100;

    private final Workers workers;
    private Layout layout;
    private final int capacity;
    private final List<Block> blocks = new ArrayList<>();
    private final @Nullable Advancer[] steppers;
    private Plan plan;
    private Consumer<Event> log = _ -> {};
    private double time;

    public Simulation(Plan plan, Workers workers) {
        this.plan = plan;
        this.workers = workers;
        layout = Layout.of(plan);
        requireMemory(plan.lags().max().orElse(0));
        int paths = plan.run().paths();
        int count = Math.max(Math.ceilDiv(paths, BLOCK), Math.min(workers.threads(), paths / 256));
        capacity = Math.min(paths, Math.ceilDiv(Math.ceilDiv(paths, count), 64) * 64);
        for (int first = 0; first < paths; first += capacity) {
            blocks.add(new Block(plan, layout, plan.firstPath() + first, Math.min(capacity, paths - first), capacity));
        }
        steppers = new Advancer[workers.threads()];
    }

    /** Keeps this much of the past, for a lag that may yet grow. */
    void remember(double span) {
        requireMemory(span);
        blocks.forEach(block -> block.memory = span);
    }

    private void requireMemory(double span) {
        // A path holds its registers, two generators and a bridge per Brownian source, and its share of the readers.
        long perPath = 8L * (layout.size() + layout.clocks())
                + 48L * StepContext.sourceNames(plan).size()
                + 16L * layout.coordinates()
                + (layout.isExact() ? 72 : 32);
        long needed = (long) ((perPath + Past.bytes(plan, span)) * plan.run().paths()) >> 20;
        long available = (Runtime.getRuntime().maxMemory() >> 20) * 85 / 100;
        if (needed + 16 > available) {
            throw new InputException(Numbers.count(plan.run().paths())
                    + (plan.run().paths() == 1 ? " path of this model needs " : " paths of this model need ")
                    + Numbers.count(needed) + " MB of memory, and " + Numbers.count(available - 16)
                    + " MB are available: use fewer paths"
                    + (span > 0 ? ", or a longer step, since each remembers the whole lag" : ""));
        }
    }

    public Plan plan() {
        return plan;
    }

    public int paths() {
        return plan.run().paths();
    }

    public double time() {
        return time;
    }

    /** Sets the clock of a simulation that has not run yet, and lends its blocks. */
    List<Block> beginAt(double start) {
        time = snap(start);
        blocks.forEach(block -> block.begun = start > 0);
        return blocks;
    }

    /** Reports the events of the first path. */
    public void onEvent(Consumer<Event> listener) {
        log = listener;
    }

    /** Goes on with other parameter values of the same model. */
    public void change(Dynamics dynamics, List<Expr> integrands) {
        plan = plan.with(dynamics, integrands);
        Layout before = layout;
        layout = Layout.of(plan);
        blocks.forEach(block -> block.convert(before, layout));
        Arrays.fill(steppers, null);
    }

    /** The time that a target stands for: with steps, a multiple of them if it is within rounding of one. */
    public double snap(double target) {
        return layout.isExact() ? target : Timeline.snap(target, plan.run().dt());
    }

    /** Whether there is no step, and every event happens at its own time. */
    public boolean isExact() {
        return layout.isExact();
    }

    public void advanceTo(double target) {
        double from = time;
        double to = snap(target);
        if (to <= from) {
            return;
        }
        if (blocks.size() == 1) {
            advance(0, 0, from, to);
        } else {
            workers.spread(blocks.size(), (worker, index) -> advance(worker, index, from, to));
        }
        time = to;
    }

    /** Passes through some times, and notes the state at each. Every block goes all the way without waiting for the others. */
    void advanceThrough(double[] targets, List<Snapshot> into) {
        workers.spread(blocks.size(), (worker, index) -> {
            double from = time;
            for (int k = 0; k < targets.length; k++) {
                double to = Math.max(from, snap(targets[k]));
                if (to > from) {
                    advance(worker, index, from, to);
                }
                from = to;
                Snapshot snapshot = into.get(k);
                for (int c = 0; c < layout.coordinates(); c++) {
                    boolean logged = isLogged(c, to);
                    snapshot.logged()[c] = logged;
                    copy(
                            blocks.get(index),
                            logged ? layout.log(c) : layout.value(c),
                            snapshot.raw()[c],
                            index * capacity);
                    copy(blocks.get(index), layout.value(c), snapshot.rough()[c], index * capacity);
                }
            }
        });
        time = Math.max(time, snap(targets[targets.length - 1]));
    }

    private void advance(int worker, int index, double from, double to) {
        workers.checkpoint();
        Advancer stepper = steppers[worker];
        if (stepper == null) {
            stepper =
                    layout.isExact() ? new ExactStepper(plan, capacity, workers) : new Stepper(plan, capacity, workers);
            steppers[worker] = stepper;
        }
        stepper.advance(blocks.get(index), from, to, index == 0 ? log : _ -> {});
    }

    /** Starts the integrals again from zero. */
    public void clearIntegrals() {
        for (Block block : blocks) {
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
        return layout.hasLog(coordinate) && (at > 0 || !plan.starts().isEmpty());
    }

    /** The coordinate as the scheme holds it: cheap to read, and in the same order as the values. */
    public double[] raw(int coordinate, double[] out) {
        return read(isLogged(coordinate) ? layout.log(coordinate) : layout.value(coordinate), out);
    }

    public double valueOfRaw(int coordinate, double raw) {
        return Snapshot.valueOf(isLogged(coordinate), raw);
    }

    public double logOfRaw(int coordinate, double raw) {
        return Snapshot.logOf(isLogged(coordinate), raw);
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
    public double[] roughValues(int coordinate, double[] out) {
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
                ? Layout.logOf(plan.levels().get(species))
                : plan.levels().get(species);
        read(layout.survival(species), out);
        Arrays.setAll(out, path -> now[path] <= level ? 0 : out[path]);
        return out;
    }

    /** One for each level of the plan. */
    public List<Falls> falls() {
        return IntStream.range(0, plan.levels().size())
                .mapToObj(s -> {
                    double[] above = survivals(s, new double[paths()]);
                    double[] times = read(layout.fall(s), new double[paths()]);
                    // An event at this very moment has had no step after it to notice.
                    Arrays.setAll(
                            times,
                            path -> !(times[path] < 0)
                                    ? times[path]
                                    : above[path] == 0 ? time : Double.POSITIVE_INFINITY);
                    return Falls.of(plan.levels().get(s), times);
                })
                .toList();
    }

    private double[] read(int register, double[] out) {
        for (int k = 0; k < blocks.size(); k++) {
            copy(blocks.get(k), register, out, k * capacity);
        }
        return out;
    }

    private static void copy(Block block, int register, double[] out, int at) {
        System.arraycopy(block.registers[register], 0, out, at, block.lanes);
        for (int lane = block.stopped.nextSetBit(0); lane >= 0; lane = block.stopped.nextSetBit(lane + 1)) {
            out[at + lane] = Double.NaN;
        }
    }

    /**
     * The work done one path at a time, counted in the path-steps that it is worth. Like the paths, the seed fixes it.
     */
    public long detours() {
        return blocks.stream()
                .mapToLong(block -> (layout.isExact() ? EXACT_COST : RandomEvents.COST) * block.events
                        + SUB_STEP_COST * block.subSteps)
                .sum();
    }

    public Optional<Incident> firstStop() {
        return earliest(block -> block.firstStop);
    }

    /** Those stopped, and those that went negative. */
    public int troubledPaths() {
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
        int negative =
                blocks.stream().mapToInt(block -> block.negative.cardinality()).sum();
        earliest(block -> block.firstNegative)
                .ifPresent(first -> warnings.add("a density went negative on " + share(negative)
                        + " under " + plan.run().scheme().key() + ", first " + first.cause() + where(first)
                        + "; use a smaller step, or the splitting scheme"));
        firstStop()
                .ifPresent(first -> warnings.add(share(stoppedPaths())
                        + " stopped, and left out of the summary; the first because " + first.cause() + where(first)));
        return warnings;
    }

    private Optional<Incident> earliest(Function<Block, @Nullable Incident> kind) {
        return blocks.stream()
                .flatMap(block -> Stream.ofNullable(kind.apply(block)))
                .min(Comparator.comparingDouble(Incident::time).thenComparingLong(Incident::path));
    }

    private String share(int count) {
        return Numbers.count(count) + " of " + Numbers.count(paths()) + (paths() == 1 ? " path" : " paths");
    }

    private static String where(Incident incident) {
        return " at t = " + Numbers.rounded(incident.time(), 5);
    }
}
