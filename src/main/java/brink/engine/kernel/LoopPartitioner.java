package brink.engine.kernel;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.LoopCompiler.Instruction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Gatherers;

/** Cuts per-path arithmetic into loops short enough to be vectorised, passing values on through temporaries. */
final class LoopPartitioner {
    /** Longer loops save memory traffic, but take the JIT longer and need a higher LoopUnrollLimit. */
    private static final int OPERATIONS_PER_LOOP = 20;

    /** A single lane gains nothing from short loops. This many stay under the size at which the JIT gives a method up. */
    private static final int OPERATIONS_PER_SCALAR_BODY = 150;

    /** A loop with the registers and shared values that it works on. */
    record LoopCall(Loop loop, int[] arrays, int[] slots) {}

    private final Registers registers;
    private final LoopCompiler.Traversal traversal;

    private final Map<KernelNode, Integer> registerOf = new HashMap<>();
    private final Map<KernelNode, Integer> lastUse = new HashMap<>();
    private final Map<KernelNode, Integer> temporaryOf = new HashMap<>();
    private final BitSet temporariesInUse = new BitSet();

    private LoopPartitioner(Registers registers, LoopCompiler.Traversal traversal) {
        this.registers = registers;
        this.traversal = traversal;
    }

    /** {@code work} is in an order in which it can be computed. */
    static LoopCall[] of(
            List<KernelNode> work,
            Map<Integer, KernelNode> outputs,
            Registers registers,
            LoopCompiler.Traversal traversal) {
        List<List<KernelNode>> groups = traversal == LoopCompiler.Traversal.LANES
                ? group(work)
                : work.stream()
                        .gather(Gatherers.windowFixed(OPERATIONS_PER_SCALAR_BODY))
                        .toList();
        LoopPartitioner partition = new LoopPartitioner(registers, traversal);
        for (int g = 0; g < groups.size(); g++) {
            for (KernelNode node : groups.get(g)) {
                partition.lastUse.put(node.left, g);
                partition.lastUse.put(node.right, g);
            }
        }
        Map<KernelNode, List<Integer>> targets = new LinkedHashMap<>();
        new TreeMap<>(outputs)
                .forEach((register, node) ->
                        targets.computeIfAbsent(node, _ -> new ArrayList<>()).add(register));
        List<LoopCall> calls = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            calls.add(partition.compileGroup(groups.get(g), g, targets));
        }
        // What is left are plain copies: of an input, or of a value that all paths share.
        for (KernelNode copied : List.copyOf(targets.keySet())) {
            calls.add(partition.compileGroup(List.of(copied), groups.size(), targets));
        }
        return calls.toArray(LoopCall[]::new);
    }

    private static List<List<KernelNode>> group(List<KernelNode> work) {
        int size = Math.ceilDiv(work.size(), Math.max(1, Math.ceilDiv(work.size(), OPERATIONS_PER_LOOP)));
        List<List<KernelNode>> groups = new ArrayList<>();
        boolean open = false;
        for (KernelNode node : work) {
            boolean vector = LoopCompiler.vectorises(requireNonNull(node.op));
            if (!open || !vector) {
                groups.add(new ArrayList<>());
            }
            groups.getLast().add(node);
            open = vector && groups.getLast().size() < size;
        }
        return groups;
    }

    private LoopCall compileGroup(List<KernelNode> group, int index, Map<KernelNode, List<Integer>> targets) {
        LoopBuilder body = new LoopBuilder();
        for (KernelNode node : group) {
            if (node.op != null && node.variesByLane()) {
                body.put(node, new LoopCompiler.Compute(node.op, body.operand(node.left), body.operand(node.right)));
            }
        }
        // Stores come last: the JIT cannot tell the arrays apart, and would keep every load behind an earlier store.
        for (KernelNode node : group) {
            List<Integer> stores = new ArrayList<>(Objects.requireNonNullElse(targets.remove(node), List.of()));
            if (stores.isEmpty() && lastUse.getOrDefault(node, index) > index) {
                int free = temporariesInUse.nextClearBit(0);
                temporariesInUse.set(free);
                temporaryOf.put(node, free);
                stores.add(registers.temporary(free));
            }
            for (int register : stores) {
                int value = body.operand(node);
                body.code.add(new LoopCompiler.Store(body.array(register), value));
                registerOf.put(node, register);
            }
        }
        for (KernelNode node : body.results.keySet()) {
            Integer held = lastUse.getOrDefault(node, -1) == index ? temporaryOf.remove(node) : null;
            if (held != null) {
                temporariesInUse.clear(held);
            }
        }
        return new LoopCall(
                LoopCompiler.compile(body.code, body.arrays.size(), traversal), ints(body.arrays), ints(body.slots));
    }

    private static int[] ints(List<Integer> list) {
        return list.stream().mapToInt(Integer::intValue).toArray();
    }

    /** A loop being written. */
    private final class LoopBuilder {
        final List<Instruction> code = new ArrayList<>();
        final List<Integer> arrays = new ArrayList<>();
        final List<Integer> slots = new ArrayList<>();
        final IdentityHashMap<KernelNode, Integer> results = new IdentityHashMap<>();

        int operand(KernelNode node) {
            Integer known = results.get(node);
            if (known != null) {
                return known;
            }
            if (node.variesByLane()) {
                return put(
                        node,
                        new LoopCompiler.Load(
                                array(node.op == null ? node.slot : requireNonNull(registerOf.get(node)))));
            }
            slots.add(node.id);
            return put(node, new LoopCompiler.LoadScalar(slots.size() - 1));
        }

        int put(KernelNode node, Instruction instruction) {
            code.add(instruction);
            results.put(node, code.size() - 1);
            return code.size() - 1;
        }

        int array(int register) {
            if (!arrays.contains(register)) {
                arrays.add(register);
            }
            return arrays.indexOf(register);
        }
    }
}
