package brink.engine.event;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.KernelGraph;
import brink.engine.kernel.KernelNode;
import brink.engine.kernel.KernelProgram;
import brink.engine.kernel.StepLoop;
import brink.engine.state.ExprTranslator;
import brink.engine.state.PathBlock;
import brink.engine.state.RegisterLayout;
import brink.engine.state.StepContext;
import brink.expr.Expr;
import brink.expr.Op;
import brink.expr.text.Numbers;
import brink.model.equations.Equations;
import brink.model.equations.Equations.Jump;
import brink.model.equations.MarkDistribution;
import brink.model.equations.StandardDistribution;
import brink.model.input.InputException;
import brink.model.input.InputLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Jumps and switches in a model that has a time step. Each source has a clock that runs down at its rate, and
 * fires at zero: the next reaction method (Anderson 2007). Events are applied at the nearest end of a piece, in
 * their own order and as many as fall there: that is the splitting of Strang (1968), of weak order 2.
 */
public final class EventClocks {
    /** What an event costs here, against one under exact simulation. */
    public static final int RELATIVE_COST = 10;

    private final StepContext context;

    /** Whether some jump adds an amount, as in a model that counts individuals. */
    private final boolean addsAmounts;

    private final RegisterLayout layout;
    private final Equations equations;
    private final int[] rates;
    private final int[] transitionRates;
    private final int mark;
    private final KernelProgram runDownClocks;
    private final KernelProgram computeRates;
    private final KernelProgram computeTransitionRates;
    private final boolean ratesVary;

    /** A count can reach a level and leave it again among the events of one step. */
    private final EventTriggers countTriggers;

    private final List<JumpEffect> jumpEffects = new ArrayList<>();

    /**
     * What a jump of one source does: the coordinates it hits, and the registers of 1 + size, its log and the amount.
     */
    private record JumpEffect(
            StandardDistribution law,
            boolean marked,
            int[] species,
            int[] factors,
            int[] logs,
            int[] amounts,
            KernelProgram program) {}

    public EventClocks(StepContext context) {
        this.context = context;
        layout = context.layout;
        equations = context.dynamics.equations();
        rates = context.registers.allocate(layout.clocks());
        transitionRates = context.registers.allocate(equations.transitions().size());
        mark = context.registers.allocate();
        addsAmounts = equations.jumps().stream().anyMatch(jump -> !jump.add().isEmpty());
        KernelGraph graph = context.graph;
        ExprTranslator now =
                context.current(graph.scalar(StepContext.START)).with(MarkDistribution.U.name(), graph.register(mark));
        Map<Integer, KernelNode> current = new HashMap<>();
        for (Jump jump : equations.jumps()) {
            current.put(
                    rates[jumpEffects.size()],
                    layout.linear().isEmpty()
                            ? now.of(jump.rate())
                            : now.of(jump.rate()).plus(RegisterLayout.ZERO_THRESHOLD));
            jumpEffects.add(compileJump(jump, now));
        }
        Map<Integer, KernelNode> transitionOutputs = new HashMap<>();
        KernelNode leaving = graph.number(0);
        for (int a = 0; a < transitionRates.length; a++) {
            Equations.SwitchingTransition transition = equations.transitions().get(a);
            KernelNode rate = now.of(new Expr.Name(transition.from())).times(now.of(transition.rate()));
            transitionOutputs.put(transitionRates[a], rate);
            leaving = leaving.plus(rate);
        }
        if (transitionRates.length > 0) {
            current.put(rates[jumpEffects.size()], leaving);
        }
        Map<Integer, KernelNode> clocks = new HashMap<>();
        KernelNode due = graph.number(0);
        for (int s = 0; s < rates.length; s++) {
            KernelNode rate = requireNonNull(current.get(rates[s]));
            KernelNode remaining =
                    graph.register(layout.clock(s)).minus(rate.times(graph.scalar(StepContext.EVENT_WINDOW)));
            clocks.put(layout.clock(s), remaining);
            due = due.plus(remaining.apply(Op.ABS).minus(remaining))
                    .plus(rate.apply(Op.ABS).minus(rate));
        }
        clocks.put(context.flag, due);
        runDownClocks = graph.program(clocks);
        computeRates = graph.program(current);
        computeTransitionRates = graph.program(transitionOutputs);
        ratesVary = current.values().stream().anyMatch(KernelNode::variesByLane);
        countTriggers = new EventTriggers(
                context,
                Trigger.allOf(context).stream()
                        .filter(trigger -> Trigger.usesCount(trigger.when().condition(), context)
                                && context.isConstantBetweenEvents(
                                        trigger.when().condition()))
                        .toList());
    }

    private JumpEffect compileJump(Jump jump, ExprTranslator now) {
        int[] species = jump.targets().stream().mapToInt(context::indexOf).toArray();
        int[] factors = context.registers.allocate(species.length);
        int[] logs = context.registers.allocate(species.length);
        int[] amounts = context.registers.allocate(species.length);
        Map<Integer, KernelNode> outputs = new HashMap<>();
        int k = 0;
        for (String name : jump.targets()) {
            KernelNode factor =
                    now.of(jump.mark().standardise(jump.sizeOn(name))).plus(1);
            if (jump.add().containsKey(name)) {
                outputs.put(amounts[k], now.of(jump.mark().standardise(jump.amountOn(name))));
            }
            outputs.put(factors[k], factor);
            outputs.put(logs[k++], factor.apply(Op.LN));
        }
        return new JumpEffect(
                jump.mark().standard(context.dynamics.constants()),
                jump.mark().kind() != MarkDistribution.Kind.NONE,
                species,
                factors,
                logs,
                amounts,
                context.graph.program(outputs));
    }

    /**
     * Runs the clocks down over a window of time and applies the events that come due, with t and the continuous
     * motion frozen.
     */
    public void advance(PathBlock block, double time, double window, Consumer<PathEvent> log) {
        context.registers.setScalar(StepContext.START, time);
        context.registers.setScalar(StepContext.EVENT_WINDOW, window);
        runDownClocks.run(block.lanes);
        for (int lane = context.registers.nextFlagged(context.flag, 0, block.lanes);
                lane >= 0;
                lane = context.registers.nextFlagged(context.flag, lane + 1, block.lanes)) {
            String fault = block.stopped.get(lane) ? null : fireAll(block, lane, time, log);
            if (fault != null) {
                context.stop(block, lane, time, fault);
            }
        }
    }

    /** Adds the running down of the clocks to a loop, which is left where an event comes due. */
    public void addWindowTo(StepLoop.Builder loop) {
        loop.run(runDownClocks);
        loop.leaveIfFlagged(context.flag);
    }

    /**
     * The most events of one path in one window. A model's rates at its start are held to
     * {@link InputLimits#EVENTS_PER_STEP}; this leaves room for chance, and for growth.
     */
    private static final int MAX_EVENTS_PER_WINDOW = 10 * InputLimits.EVENTS_PER_STEP;

    /** Often enough to be cancelled promptly, and seldom enough to cost nothing. */
    private static final int EVENTS_PER_CHECKPOINT = 64;

    /** How often the {@link EventBudget} is checked, which is dearer. */
    private static final int EVENTS_PER_BUDGET_CHECK = 4096;

    /** Applies a lane's overdue events, earliest first. Returns why its path must stop, or null if it goes on. */
    private @Nullable String fireAll(PathBlock block, int lane, double time, Consumer<PathEvent> log) {
        computeRates.runLane(lane);
        for (int count = 1; count <= MAX_EVENTS_PER_WINDOW; count++) {
            int first = -1;
            double overdue = 0;
            for (int s = 0; s < rates.length; s++) {
                double rate = context.get(rates[s], lane);
                if (!(rate >= 0 && Double.isFinite(rate))) {
                    return "the rate of " + nameOf(s) + " became " + Numbers.rounded(rate, 4);
                }
                double clock = context.get(layout.clock(s), lane);
                if (clock < 0 && rate > 0 && -clock / rate > overdue) {
                    overdue = -clock / rate;
                    first = s;
                }
            }
            if (first < 0) {
                return null;
            }
            // Wind back to the event, and run the rest of the window at the rates that follow it.
            rewindClocks(lane, overdue);
            context.set(layout.clock(first), lane, block.exponential(first, lane));
            String fault = first < jumpEffects.size() ? applyJump(block, lane, first) : null;
            if (fault != null) {
                return fault;
            }
            String name =
                    first < jumpEffects.size() ? equations.jumps().get(first).name() : switchState(block, lane, first);
            if (lane == 0) {
                log.accept(new PathEvent(
                        time, first < jumpEffects.size() ? PathEvent.Kind.JUMP : PathEvent.Kind.SWITCH, name));
            }
            countTriggers.fireDue(block, lane, lane, time, log);
            if (block.stopped.get(lane)) {
                return null;
            }
            if (ratesVary) {
                computeRates.runLane(lane);
            }
            rewindClocks(lane, -overdue);
            if (++block.events % EVENTS_PER_CHECKPOINT == 0) {
                context.workers.checkpoint();
            }
            if (addsAmounts && block.events % EVENTS_PER_BUDGET_CHECK == 0) {
                EventBudget.require(
                        context.plan.run(),
                        time,
                        totalRate(lane),
                        (double) block.events / block.lanes,
                        RELATIVE_COST,
                        () -> nameOf(fastestSource(lane)));
            }
        }
        if (addsAmounts) {
            throw new InputException(EventBudget.message(nameOf(fastestSource(lane)), time, totalRate(lane)));
        }
        return "its events passed the limit of " + Numbers.withThousands(MAX_EVENTS_PER_WINDOW) + " per step";
    }

    private void rewindClocks(int lane, double back) {
        for (int s = 0; s < rates.length; s++) {
            context.registers.get(layout.clock(s))[lane] += back * context.get(rates[s], lane);
        }
    }

    /** A density below this may be the floor of {@link RegisterLayout#LOG_FLOOR}, so it is computed afresh from its log. */
    private static final double NEAR_FLOOR = 1e-240;

    /** Applies one jump. Returns why the path must stop, or null if it goes on. */
    private @Nullable String applyJump(PathBlock block, int lane, int source) {
        JumpEffect effect = jumpEffects.get(source);
        if (effect.marked) {
            context.set(mark, lane, MarkSampler.draw(effect.law, () -> block.uniform(source, lane)));
        }
        effect.program.runLane(lane);
        for (int k = 0; k < effect.species.length; k++) {
            int c = effect.species[k];
            double factor = context.get(effect.factors[k], lane);
            double before = context.get(layout.value(c), lane);
            if (!(factor >= 0) && before != 0) {
                return nameOf(source) + " had size " + Numbers.rounded(factor - 1, 4) + " for " + context.name(c)
                        + ", which is below -1";
            }
            double amount = context.get(effect.amounts[k], lane);
            double value = before == 0 ? 0 : before * factor;
            if (amount != 0 || value == 0) {
                value = context.coordinates.get(c).isSpecies()
                        ? RegisterLayout.clampAtZero(value + amount)
                        : value + amount;
                if (layout.hasLog(c)) {
                    context.set(layout.log(c), lane, RegisterLayout.logOf(value));
                }
            } else if (layout.hasLog(c)) {
                context.registers.get(layout.log(c))[lane] += context.get(effect.logs[k], lane);
                value = value < NEAR_FLOOR ? RegisterLayout.density(context.get(layout.log(c), lane)) : value;
            }
            if (!(Math.abs(value) <= RegisterLayout.BLOW_UP_LIMIT)) {
                return context.name(c) + " blew up";
            }
            context.set(layout.value(c), lane, value);
        }
        return null;
    }

    /** Takes one of the Markov chain's transitions out of its present state, and returns the state entered. */
    private String switchState(PathBlock block, int lane, int source) {
        computeTransitionRates.runLane(lane);
        double pick = block.uniform(source, lane) * context.get(rates[source], lane);
        int chosen = 0;
        for (int a = 0; a < transitionRates.length && pick >= 0; a++) {
            double rate = context.get(transitionRates[a], lane);
            chosen = rate > 0 ? a : chosen;
            pick -= rate;
        }
        Equations.SwitchingTransition transition = equations.transitions().get(chosen);
        context.set(layout.chainState(equations.states().indexOf(transition.from())), lane, 0);
        context.set(layout.chainState(equations.states().indexOf(transition.to())), lane, 1);
        return transition.to();
    }

    private int fastestSource(int lane) {
        return IntStream.range(0, rates.length)
                .boxed()
                .max(Comparator.comparingDouble(s -> context.get(rates[s], lane)))
                .orElseThrow();
    }

    private double totalRate(int lane) {
        return Arrays.stream(rates).mapToDouble(rate -> context.get(rate, lane)).sum();
    }

    private String nameOf(int source) {
        return source < jumpEffects.size()
                ? "jump '" + equations.jumps().get(source).name() + "'"
                : "switching";
    }
}
