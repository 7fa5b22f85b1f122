package brink.engine;

import brink.engine.kernel.Node;
import brink.engine.kernel.Program;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The papers' schemes, which work on X itself. With f the drift and b_j the loading on source j:
 *
 * <pre>
 *   euler           X' = X + f(X)·h + Σ b_j(X)·ΔW_j
 *   milstein        adds ½ Σ_jk (b_j·∇)b_k·(ΔW_j·ΔW_k − δ_jk·h), without Lévy areas
 *   backward-euler  solves Y = X + f(Y)·h, then X' = Y + Σ b_j(Y)·ΔW_j
 * </pre>
 */
final class Direct implements Method {
    private final Workbench bench;
    private final @Nullable Implicit implicit;
    private final Program step;

    private Direct(Workbench bench, @Nullable Implicit implicit, IntFunction<Node> next) {
        this.bench = bench;
        this.implicit = implicit;
        List<Node> values =
                IntStream.range(0, bench.layout.coordinates()).mapToObj(next).toList();
        Node negative = bench.graph.number(0);
        Node size = negative;
        for (int c = 0; c < values.size(); c++) {
            Node magnitude = values.get(c).apply(Op.ABS);
            size = size.plus(magnitude);
            if (bench.coordinates.get(c).isSpecies()) {
                negative = negative.plus(magnitude.minus(values.get(c)));
            }
        }
        Node flag = negative.plus(size.plus(-Layout.CEILING).excess());
        Map<Integer, Node> outputs =
                bench.outputs(start(bench), new Frame(bench, bench.graph.scalar(Workbench.END), values, List.of()));
        outputs.put(bench.flag, implicit == null ? flag : flag.plus(implicit.unsettled()));
        step = bench.graph.program(outputs);
    }

    static Direct euler(Workbench bench) {
        Frame start = start(bench);
        return new Direct(bench, null, c -> eulerStep(bench, start, c));
    }

    static Direct milstein(Workbench bench) {
        Frame start = start(bench);
        return new Direct(bench, null, c -> eulerStep(bench, start, c).plus(milsteinTerm(bench, start, c)));
    }

    static Direct backwardEuler(Workbench bench) {
        Implicit implicit = new Implicit(bench);
        Frame solved = implicit.solution(bench.graph.scalar(Workbench.START));
        return new Direct(bench, implicit, c -> moved(bench, solved, c, bench.noise(solved, c)));
    }

    private static Frame start(Workbench bench) {
        return bench.current(bench.graph.scalar(Workbench.START));
    }

    private static Node eulerStep(Workbench bench, Frame at, int c) {
        Node move = at.of(bench.drift(c)).times(bench.length).plus(bench.noise(at, c));
        return moved(bench, at, c, move)
                .plus(at.of(bench.coordinates.get(c).inflow()).times(bench.length));
    }

    private static Node moved(Workbench bench, Frame at, int c, Node move) {
        return at.value(c)
                .plus(bench.coordinates.get(c).isSpecies() ? at.value(c).times(move) : move);
    }

    private static Node milsteinTerm(Workbench bench, Frame at, int c) {
        Node sum = bench.graph.number(0);
        for (int k = 0; k < bench.normals.length; k++) {
            Expr loading = absolute(bench, c, bench.loading(k, c));
            for (int other = 0; other < bench.layout.coordinates() && !loading.is(0); other++) {
                Node gradient = at.of(Algebra.derivative(loading, bench.name(other)));
                for (int j = 0; j < bench.normals.length && !gradient.is(0); j++) {
                    Node square = bench.increment(j).times(bench.increment(k)).plus(j == k ? -1 : 0);
                    sum = sum.plus(at.of(absolute(bench, other, bench.loading(j, other)))
                            .times(gradient)
                            .times(square));
                }
            }
        }
        return sum.times(bench.length.times(0.5));
    }

    /** Turns a species' per-capita rate into a rate of X. */
    static Expr absolute(Workbench bench, int c, Expr rate) {
        return bench.coordinates.get(c).isSpecies() ? Algebra.mul(new Expr.Name(bench.name(c)), rate) : rate;
    }

    @Override
    public void step(int lanes) {
        if (implicit != null) {
            implicit.solve(lanes);
        }
        step.run(lanes);
    }

    @Override
    public void mend(Block block, int lane, Timeline piece) {
        if (implicit != null) {
            if (!implicit.settle(lane)) {
                bench.stop(block, lane, piece.start(), "the implicit step found no solution");
                return;
            }
            step.runLane(lane);
        }
        for (int c = 0; c < bench.layout.coordinates(); c++) {
            double value = bench.get(bench.layout.next(bench.layout.value(c)), lane);
            if (value < 0 && bench.coordinates.get(c).isSpecies()) {
                block.wentNegative(lane, piece.end(), bench.name(c));
            }
            if (!(Math.abs(value) <= Layout.CEILING)) {
                bench.stop(
                        block,
                        lane,
                        piece.end(),
                        bench.name(c) + (Double.isNaN(value) ? " turned undefined" : " blew up"));
                return;
            }
        }
    }
}
