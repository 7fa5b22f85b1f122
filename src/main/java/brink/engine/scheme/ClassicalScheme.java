package brink.engine.scheme;

import brink.engine.kernel.KernelNode;
import brink.engine.kernel.KernelProgram;
import brink.engine.kernel.StepLoop;
import brink.engine.state.ExprTranslator;
import brink.engine.state.PathBlock;
import brink.engine.state.RegisterLayout;
import brink.engine.state.StepContext;
import brink.engine.time.Timeline;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The classical schemes, which work on X and not its log. With f the drift and b_j the loading on source j:
 *
 * <pre>
 *   euler           X' = X + f(X)·h + Σ b_j(X)·ΔW_j
 *   milstein        adds ½ Σ_jk (b_j·∇)b_k·(ΔW_j·ΔW_k − δ_jk·h), without Lévy areas
 *   backward-euler  solves Y = X + f(Y)·h, then X' = Y + Σ b_j(Y)·ΔW_j
 * </pre>
 *
 * The first two are in Kloeden and Platen (1992); the split step is that of Higham, Mao and Stuart (2002).
 */
final class ClassicalScheme implements SdeScheme {
    private final StepContext context;
    private final @Nullable ImplicitSolver implicit;
    private final KernelProgram step;

    private ClassicalScheme(StepContext context, @Nullable ImplicitSolver implicit, IntFunction<KernelNode> next) {
        this.context = context;
        this.implicit = implicit;
        List<KernelNode> values = IntStream.range(0, context.layout.coordinates())
                .mapToObj(c -> context.layout.isLinear(c) ? RegisterLayout.clampAtZero(next.apply(c)) : next.apply(c))
                .toList();
        KernelNode negative = context.graph.number(0);
        KernelNode size = negative;
        for (int c = 0; c < values.size(); c++) {
            KernelNode magnitude = values.get(c).apply(Op.ABS);
            size = size.plus(magnitude);
            if (context.coordinates.get(c).isSpecies()) {
                negative = negative.plus(magnitude.minus(values.get(c)));
            }
        }
        KernelNode flag = negative.plus(size.plus(-RegisterLayout.BLOW_UP_LIMIT).twicePositivePart());
        Map<Integer, KernelNode> outputs = context.outputs(
                start(context), new ExprTranslator(context, context.graph.scalar(StepContext.END), values, Map.of()));
        outputs.put(context.flag, implicit == null ? flag : flag.plus(implicit.unconverged()));
        step = context.graph.program(outputs);
    }

    static ClassicalScheme euler(StepContext context) {
        ExprTranslator start = start(context);
        return new ClassicalScheme(context, null, c -> eulerStep(context, start, c));
    }

    static ClassicalScheme milstein(StepContext context) {
        ExprTranslator start = start(context);
        return new ClassicalScheme(
                context, null, c -> eulerStep(context, start, c).plus(milsteinTerm(context, start, c)));
    }

    static ClassicalScheme backwardEuler(StepContext context) {
        ImplicitSolver implicit = new ImplicitSolver(context);
        ExprTranslator solved = implicit.solution(context.graph.scalar(StepContext.START));
        return new ClassicalScheme(context, implicit, c -> moved(context, solved, c, context.noise(solved, c)));
    }

    private static ExprTranslator start(StepContext context) {
        return context.current(context.graph.scalar(StepContext.START));
    }

    private static KernelNode eulerStep(StepContext context, ExprTranslator at, int c) {
        KernelNode move = at.of(context.drift(c)).times(context.length).plus(context.noise(at, c));
        return moved(context, at, c, move).plus(at.of(context.inflow(c)).times(context.length));
    }

    private static KernelNode moved(StepContext context, ExprTranslator at, int c, KernelNode move) {
        return at.value(c).plus(context.isPerCapita(c) ? at.value(c).times(move) : move);
    }

    private static KernelNode milsteinTerm(StepContext context, ExprTranslator at, int c) {
        KernelNode sum = context.graph.number(0);
        for (int k = 0; k < context.normals.length; k++) {
            Expr loading = totalRate(context, c, context.loading(k, c));
            for (int other = 0; other < context.layout.coordinates() && !loading.is(0); other++) {
                KernelNode gradient = at.of(Algebra.partialDerivative(loading, new Expr.Name(context.name(other))));
                for (int j = 0; j < context.normals.length && !gradient.is(0); j++) {
                    KernelNode square =
                            context.increment(j).times(context.increment(k)).plus(j == k ? -1 : 0);
                    sum = sum.plus(at.of(totalRate(context, other, context.loading(j, other)))
                            .times(gradient)
                            .times(square));
                }
            }
        }
        return sum.times(context.length.times(0.5));
    }

    /** Turns a species' per-capita rate into a rate of X. */
    static Expr totalRate(StepContext context, int c, Expr rate) {
        return context.isPerCapita(c) ? Algebra.mul(new Expr.Name(context.name(c)), rate) : rate;
    }

    @Override
    public void step(int lanes) {
        if (implicit != null) {
            implicit.solve(lanes);
        }
        step.run(lanes);
    }

    @Override
    public boolean addStepTo(StepLoop.Builder loop) {
        if (implicit == null) {
            loop.run(step);
            loop.leaveIfFlagged(context.flag);
        }
        return implicit == null;
    }

    @Override
    public void repairLane(PathBlock block, int lane, Timeline piece) {
        repairLane(block, lane, piece.start(), piece.end());
    }

    @Override
    public void stepLane(PathBlock block, int lane, double from, double length) {
        if (implicit != null) {
            implicit.restart(lane);
        }
        step.runLane(lane);
        repairLane(block, lane, from, from + length);
    }

    private void repairLane(PathBlock block, int lane, double start, double end) {
        if (implicit != null) {
            if (!implicit.converge(lane)) {
                context.stop(block, lane, start, "the implicit step found no solution");
                return;
            }
            step.runLane(lane);
        }
        for (int c = 0; c < context.layout.coordinates(); c++) {
            double value = context.get(context.layout.next(context.layout.value(c)), lane);
            if (value < 0 && context.coordinates.get(c).isSpecies()) {
                block.recordNegative(lane, end, context.name(c));
            }
            if (!(Math.abs(value) <= RegisterLayout.BLOW_UP_LIMIT)) {
                context.stop(
                        block, lane, end, context.name(c) + (Double.isNaN(value) ? " became undefined" : " blew up"));
                return;
            }
        }
    }
}
