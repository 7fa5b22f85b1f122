package brink.engine.kernel;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.KernelNode.Variability;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes some nodes into some registers. What all paths share is computed apart: constants once, and the rest when
 * a scalar that it reads has changed. A lane's result is the same bits whether it runs alone or in a block.
 */
public final class KernelProgram {
    /** Fewer lanes than this are faster one by one. From here on short loops win, even in their scalar remainders. */
    private static final int MIN_VECTOR_LANES = 4;

    private final Registers registers;
    private final double[] values;
    private final List<KernelNode> used;
    private final KernelNode[] scalars;
    private final KernelNode[] scalarOperations;
    private final List<KernelNode> laneOperations;
    private final Map<Integer, KernelNode> outputs;
    private LoopPartitioner.LoopCall @Nullable [] vectorLoops;
    private LoopPartitioner.LoopCall @Nullable [] singleLaneLoops;

    KernelProgram(Registers registers, List<KernelNode> nodes, Map<Integer, KernelNode> outputs) {
        this.registers = registers;
        this.outputs = outputs;
        values = new double
                [outputs.values().stream().mapToInt(node -> node.id + 1).max().orElse(0)];
        BitSet live = new BitSet();
        outputs.values().forEach(node -> live.set(node.id));
        for (int id = live.length() - 1; id >= 0; id = live.previousSetBit(id - 1)) {
            live.set(nodes.get(id).left.id);
            live.set(nodes.get(id).right.id);
        }
        used = live.stream().mapToObj(nodes::get).toList();
        for (KernelNode node : used) {
            values[node.id] = node.variability == Variability.CONSTANT && node.op != null ? compute(node) : node.value;
        }
        scalars = used.stream()
                .filter(node -> node.variability == Variability.STEP && node.op == null)
                .toArray(KernelNode[]::new);
        scalarOperations = used.stream()
                .filter(node -> node.variability == Variability.STEP && node.op != null)
                .toArray(KernelNode[]::new);
        laneOperations = used.stream()
                .filter(node -> node.variesByLane() && node.op != null)
                .toList();
    }

    /** All that it computes or reads, in an order in which that can be done. */
    List<KernelNode> nodes() {
        return used;
    }

    Map<Integer, KernelNode> outputs() {
        return outputs;
    }

    /** Runs on lanes 0 to {@code lanes - 1}. */
    public void run(int lanes) {
        updateScalars();
        if (lanes < MIN_VECTOR_LANES) {
            for (int lane = 0; lane < lanes; lane++) {
                runPreparedLane(lane);
            }
            return;
        }
        if (vectorLoops == null) {
            vectorLoops = LoopPartitioner.of(laneOperations, outputs, registers, LoopCompiler.Traversal.LANES);
        }
        for (LoopPartitioner.LoopCall call : vectorLoops) {
            call.loop().run(registers.arrays, call.arrays(), values, call.slots(), 0, lanes);
        }
    }

    public void runLane(int lane) {
        updateScalars();
        runPreparedLane(lane);
    }

    private void runPreparedLane(int lane) {
        if (singleLaneLoops == null) {
            singleLaneLoops = LoopPartitioner.of(laneOperations, outputs, registers, LoopCompiler.Traversal.ONE_LANE);
        }
        for (LoopPartitioner.LoopCall call : singleLaneLoops) {
            call.loop().run(registers.arrays, call.arrays(), values, call.slots(), lane, lane + 1);
        }
    }

    private void updateScalars() {
        boolean changed = false;
        for (KernelNode scalar : scalars) {
            changed |= values[scalar.id] != registers.scalars[scalar.slot];
            values[scalar.id] = registers.scalars[scalar.slot];
        }
        if (changed) {
            for (KernelNode node : scalarOperations) {
                values[node.id] = compute(node);
            }
        }
    }

    private double compute(KernelNode node) {
        return requireNonNull(node.op).apply(values[node.left.id], values[node.right.id]);
    }
}
