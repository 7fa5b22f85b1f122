package brink.engine.scheme;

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
import brink.model.dynamics.ConservationLaws;
import brink.model.dynamics.ConservedTotal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a step back on the totals that the equations conserve, which a step on the log scale leaves only nearly right.
 * It makes the least change, in which each coordinate counts relative to its size: with masses m and weights w, the
 * change of x is m·Σ λₖwₖ, and the multipliers λ solve a small linear system. For one plain sum, that scales every
 * member alike. This is the projection method of Hairer, Lubich and Wanner (2006), and it keeps the scheme's order.
 */
final class TotalsProjection {
    /** One projection shrinks a species by no more than this, so that it stays positive. It is then repeated. */
    private static final double MIN_FACTOR = 0.01;

    private static final int MAX_REPEATS = 200;

    /** Keeps the system solvable where two totals share their only member of any size. */
    private static final double RIDGE = 1e-14;

    /** A path is at the value at which a total holds if it is within this share of it. */
    private static final double AT_VALUE = 1e-9;

    /** Off the log scale, a step keeps a total by itself, and an error below this share is left as rounding. */
    private static final double ROUNDING = 1e-12;

    private final StepContext context;
    private final RegisterLayout layout;
    private final List<Map<Integer, Double>> weights = new ArrayList<>();
    private final int[] members;
    private final boolean hasLogs;
    private final int unfinished;
    private final KernelProgram project;
    private final KernelProgram moveIntegrals;
    private final KernelProgram store;

    /** Null unless the model conserves something. */
    static @Nullable TotalsProjection of(StepContext context) {
        List<ConservedTotal> totals = ConservationLaws.toHoldInEachStep(context.dynamics);
        return totals.isEmpty() ? null : new TotalsProjection(context, totals);
    }

    private TotalsProjection(StepContext context, List<ConservedTotal> totals) {
        this.context = context;
        layout = context.layout;
        for (ConservedTotal total : totals) {
            weights.add(new TreeMap<>());
            total.weights().forEach((name, weight) -> weights.getLast().put(context.indexOf(name), weight));
        }
        members = IntStream.range(0, layout.coordinates())
                .filter(c -> weights.stream().anyMatch(total -> total.containsKey(c)))
                .toArray();
        hasLogs = IntStream.of(members).anyMatch(layout::hasLog);
        unfinished = context.registers.allocate();

        KernelGraph graph = context.graph;
        KernelNode end = graph.scalar(StepContext.END);
        ExprTranslator before = context.current(graph.scalar(StepContext.START));
        ExprTranslator stepped = context.next(end);
        List<KernelNode> values = new ArrayList<>();
        List<KernelNode> masses = new ArrayList<>();
        Map<Integer, KernelNode> logs = new HashMap<>();
        for (int c = 0; c < layout.coordinates(); c++) {
            values.add(layout.hasLog(c) && includes(c) ? RegisterLayout.density(stepped.log(c)) : stepped.value(c));
            masses.add(
                    context.coordinates.get(c).isSpecies()
                            ? values.get(c)
                            : values.get(c).apply(Op.ABS).plus(before.value(c).apply(Op.ABS)));
            if (layout.hasLog(c)) {
                logs.put(c, stepped.log(c));
            }
        }
        KernelNode[] multipliers = multipliers(totals, before, values, masses);

        KernelNode cutShort = graph.number(0);
        Map<Integer, KernelNode> results = new HashMap<>();
        for (int c : members) {
            KernelNode share = graph.number(0);
            for (int k = 0; k < multipliers.length; k++) {
                share = share.plus(multipliers[k].times(weight(k, c)));
            }
            if (context.coordinates.get(c).isSpecies()) {
                KernelNode factor = share.plus(1).max(MIN_FACTOR);
                cutShort = cutShort.plus(factor.minus(share.plus(1)).times(masses.get(c)));
                values.set(c, values.get(c).times(factor));
                logs.computeIfPresent(c, (_, log) -> log.plus(factor.apply(Op.LN)));
            } else {
                values.set(c, values.get(c).plus(masses.get(c).times(share)));
            }
            results.put(layout.next(layout.value(c)), values.get(c));
            if (layout.hasLog(c)) {
                results.put(layout.next(layout.log(c)), logs.get(c));
            }
        }
        Map<Integer, KernelNode> outputs = new HashMap<>(Map.of(unfinished, cutShort));
        // Each result reads the others' registers, so they are stored only once all are known.
        Map<Integer, KernelNode> copies = new HashMap<>();
        new TreeMap<>(results).forEach((register, result) -> {
            int scratch = context.registers.allocate();
            outputs.put(scratch, result);
            copies.put(register, graph.register(scratch));
        });
        for (int c : members) {
            values.set(c, requireNonNull(copies.get(layout.next(layout.value(c)))));
            logs.computeIfPresent(c, (species, _) -> copies.get(layout.next(layout.log(species))));
        }
        project = graph.program(outputs);
        moveIntegrals = graph.program(integrals(stepped, new ExprTranslator(context, end, values, logs)));
        store = graph.program(copies);
    }

    /** Whether a coordinate is in a total. Its value is then computed from its log in every step. */
    boolean includes(int coordinate) {
        return IntStream.of(members).anyMatch(member -> member == coordinate);
    }

    private KernelNode weight(int total, int c) {
        double weight = weights.get(total).getOrDefault(c, 0.0);
        return weight == 0 || Math.abs(weight) == 1
                ? context.graph.number(weight)
                : context.graph.parameter("#weight" + total + " " + c, weight);
    }

    /** Solves Σₗ (Σ m·wₖ·wₗ)·λₗ = what total k has lost, by Gaussian elimination. The matrix is positive definite. */
    private KernelNode[] multipliers(
            List<ConservedTotal> totals, ExprTranslator before, List<KernelNode> values, List<KernelNode> masses) {
        int count = totals.size();
        KernelNode[][] matrix = new KernelNode[count][count];
        KernelNode[] solution = new KernelNode[count];
        for (int k = 0; k < count; k++) {
            for (int l = 0; l < count; l++) {
                int other = l;
                matrix[k][l] = sum(k, c -> masses.get(c).times(weight(other, c)));
            }
            matrix[k][k] = matrix[k][k].times(count == 1 ? 1 : 1 + RIDGE).plus(Double.MIN_NORMAL);
            solution[k] =
                    sum(k, c -> before.value(c).minus(values.get(c))).times(holds(totals.get(k), k, before, values));
        }
        for (int k = 0; k < count; k++) {
            for (int row = k + 1; row < count; row++) {
                KernelNode factor = matrix[row][k].over(matrix[k][k]);
                for (int column = k + 1; column < count; column++) {
                    matrix[row][column] = matrix[row][column].minus(factor.times(matrix[k][column]));
                }
                solution[row] = solution[row].minus(factor.times(solution[k]));
            }
        }
        for (int k = count - 1; k >= 0; k--) {
            for (int column = k + 1; column < count; column++) {
                solution[k] = solution[k].minus(matrix[k][column].times(solution[column]));
            }
            solution[k] = solution[k].over(matrix[k][k]);
        }
        return solution;
    }

    private KernelNode sum(int total, IntFunction<KernelNode> term) {
        KernelNode sum = context.graph.number(0);
        for (int c : weights.get(total).keySet()) {
            sum = sum.plus(term.apply(c).times(weight(total, c)));
        }
        return sum;
    }

    /**
     * 1 where the total must be held, and else 0. A drift that takes from a species at zero really breaks the total,
     * and that is reported, not hidden.
     */
    private KernelNode holds(ConservedTotal total, int k, ExprTranslator before, List<KernelNode> values) {
        KernelNode holds = context.graph.number(1);
        for (int c : weights.get(k).keySet()) {
            if (ConservationLaws.driftOverdraws(context.dynamics, context.coordinates.get(c))) {
                holds = holds.times(values.get(c).apply(Op.SIGN));
            }
        }
        if (total.holdsOnlyAtValue()) {
            KernelNode value = context.graph.parameter("#total" + k, total.value());
            KernelNode gap = sum(k, before::value).minus(value).apply(Op.ABS);
            holds = holds.times(value.times(AT_VALUE).minus(gap).apply(Op.SIGN).max(0));
        }
        return holds;
    }

    /** Moves the end of each trapezoid to the projected state. A condition could only flip by chance, so it is left. */
    private Map<Integer, KernelNode> integrals(ExprTranslator stepped, ExprTranslator projected) {
        Map<Integer, KernelNode> outputs = new HashMap<>();
        for (int j = 0; j < layout.integrals(); j++) {
            Expr integrand = context.plan.integrands().get(j);
            if (!integrand.contains(part -> part instanceof Expr.Apply a && a.op().isDiscontinuous())) {
                int register = layout.next(layout.integral(j));
                KernelNode change = projected
                        .withoutZeroOffset()
                        .of(integrand)
                        .minus(stepped.withoutZeroOffset().of(integrand));
                outputs.put(register, context.graph.register(register).plus(change.times(context.length.times(0.5))));
            }
        }
        return outputs;
    }

    /** Called once every lane has taken a piece. */
    void applyToAll(PathBlock block) {
        if (hasLogs) {
            project.run(block.lanes);
            moveIntegrals.run(block.lanes);
            store.run(block.lanes);
            for (int lane = context.registers.nextFlagged(unfinished, 0, block.lanes);
                    lane >= 0;
                    lane = context.registers.nextFlagged(unfinished, lane + 1, block.lanes)) {
                applyTo(lane);
            }
        }
    }

    /** The same as a part of a loop, which is left where one projection is not enough. */
    void addTo(StepLoop.Builder loop) {
        if (hasLogs) {
            List.of(project, moveIntegrals, store).forEach(loop::run);
            loop.leaveIfFlagged(unfinished);
        }
    }

    /** Called when a lane has taken a step by itself, or has been repaired. */
    void applyTo(int lane) {
        apply(lane, true);
    }

    /** For a sub-step, whose integrals are still to be taken. Returns whether the state may have moved. */
    boolean applyToState(int lane) {
        return apply(lane, false);
    }

    private boolean apply(int lane, boolean movesIntegrals) {
        if (!hasLogs && !hasStrayed(lane)) {
            return false;
        }
        int repeats = 0;
        do {
            project.runLane(lane);
            if (movesIntegrals) {
                moveIntegrals.runLane(lane);
            }
            store.runLane(lane);
        } while (context.get(unfinished, lane) > 0 && ++repeats < MAX_REPEATS);
        return true;
    }

    private boolean hasStrayed(int lane) {
        for (Map<Integer, Double> total : weights) {
            double change = 0;
            double size = 0;
            for (Map.Entry<Integer, Double> member : total.entrySet()) {
                double before = context.get(layout.value(member.getKey()), lane);
                change += member.getValue() * (context.get(layout.next(layout.value(member.getKey())), lane) - before);
                size += Math.abs(member.getValue() * before);
            }
            if (Math.abs(change) > ROUNDING * size) {
                return true;
            }
        }
        return false;
    }
}
