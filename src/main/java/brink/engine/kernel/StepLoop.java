package brink.engine.kernel;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.KernelNode.Variability;
import brink.engine.kernel.LoopCompiler.Instruction;
import brink.expr.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The programs of one path's time step, joined into one compiled loop over time. Its arrays are indexed by step, as a
 * program's are by lane: step k reads the state at k and writes it at k + 1. The results are the programs', to the bit.
 */
public final class StepLoop {
    /** The JIT takes too long over a longer body. */
    private static final int MAX_INSTRUCTIONS = 1500;

    private final Loop loop;
    private final double[][] columns;
    private final int[] arrays;
    private final double[] values;
    private final int[] slots;

    private StepLoop(Builder from) {
        loop = LoopCompiler.compile(from.code, from.columns.size(), LoopCompiler.Traversal.STEPS);
        columns = from.columns.toArray(double[][]::new);
        arrays = IntStream.range(0, columns.length).toArray();
        values = from.values.stream().mapToDouble(Double::doubleValue).toArray();
        slots = IntStream.range(0, values.length).toArray();
    }

    /** Takes the steps in [from, to), and returns the first that raised a flag, or else {@code to}. */
    public int run(int from, int to) {
        return loop.run(columns, arrays, values, slots, from, to);
    }

    /** Writes one step, as the calls that would take it on a lane. */
    public static final class Builder {
        private final List<Instruction> code = new ArrayList<>();
        private final List<double[]> columns = new ArrayList<>();
        private final List<Double> values = new ArrayList<>();
        private final Map<Integer, Value> registers = new HashMap<>();
        private final Map<Integer, Value> scalars = new HashMap<>();
        private final Map<Integer, Integer> carried = new LinkedHashMap<>();

        /** A number that is the same in every step, or else the result of an instruction. */
        private static final class Value {
            final double number;
            final boolean varies;
            int instruction;

            Value(double number, boolean varies, int instruction) {
                this.number = number;
                this.varies = varies;
                this.instruction = instruction;
            }

            static Value fixed(double number) {
                return new Value(number, false, -1);
            }
        }

        /** A register that each step takes over from the one before. */
        public void carry(int register, double[] byStep) {
            carried.put(register, columns.size());
            setRegister(register, byStep);
        }

        public void setRegister(int register, double[] byStep) {
            registers.put(register, load(byStep));
        }

        public void setScalar(int slot, double[] byStep) {
            scalars.put(slot, load(byStep));
        }

        public void setScalar(int slot, double value) {
            scalars.put(slot, Value.fixed(value));
        }

        public void copyScalar(int from, int to) {
            scalars.put(to, requireNonNull(scalars.get(from)));
        }

        /** Does nothing if no program has written the first register. */
        public void copyRegister(int from, int to) {
            Optional.ofNullable(registers.get(from)).ifPresent(value -> registers.put(to, value));
        }

        public void run(KernelProgram program) {
            Map<KernelNode, Value> known = new HashMap<>();
            program.nodes().forEach(node -> known.put(node, evaluate(node, known)));
            new TreeMap<>(program.outputs())
                    .forEach((register, node) -> registers.put(register, requireNonNull(known.get(node))));
        }

        /** Leaves the loop, with the step not taken, unless this register holds +0. */
        public void leaveIfFlagged(int register) {
            code.add(new LoopCompiler.LeaveIfFlagged(operand(requireNonNull(registers.get(register)))));
        }

        /** Empty if the step is too long to be compiled in one piece. */
        public Optional<StepLoop> build() {
            carried.forEach((register, column) ->
                    code.add(new LoopCompiler.Store(column, operand(requireNonNull(registers.get(register))))));
            return code.size() > MAX_INSTRUCTIONS ? Optional.empty() : Optional.of(new StepLoop(this));
        }

        private Value evaluate(KernelNode node, Map<KernelNode, Value> known) {
            Op op = node.op;
            if (op == null) {
                return node.variability == Variability.CONSTANT
                        ? Value.fixed(node.value)
                        : requireNonNull((node.variesByLane() ? registers : scalars).get(node.slot));
            }
            Value left = requireNonNull(known.get(node.left));
            Value right = requireNonNull(known.get(node.right));
            return left.varies || right.varies
                    ? emit(new LoopCompiler.Compute(op, operand(left), operand(right)))
                    : Value.fixed(op.apply(left.number, right.number));
        }

        private Value load(double[] column) {
            columns.add(column);
            return emit(new LoopCompiler.Load(columns.size() - 1));
        }

        private Value emit(Instruction instruction) {
            code.add(instruction);
            return new Value(Double.NaN, true, code.size() - 1);
        }

        private int operand(Value value) {
            if (value.instruction < 0) {
                values.add(value.number);
                value.instruction = emit(new LoopCompiler.LoadScalar(values.size() - 1)).instruction;
            }
            return value.instruction;
        }
    }
}
