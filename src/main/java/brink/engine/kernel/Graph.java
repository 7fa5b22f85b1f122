package brink.engine.kernel;

import brink.engine.kernel.Node.Level;
import brink.expr.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds arithmetic on arrays of paths, sharing common terms and preferring operations that vectorise. */
public final class Graph {
    static final int LITERAL = -2;

    private final Registers registers;
    private final List<Node> nodes = new ArrayList<>();
    private final Map<String, Node> leaves = new HashMap<>();
    private final Map<Long, Node> operations = new HashMap<>();

    public Graph(Registers registers) {
        this.registers = registers;
    }

    public Node number(double value) {
        return leaf("#" + Double.doubleToLongBits(value), Level.CONSTANT, LITERAL, value);
    }

    /** A constant that is never folded or merged, so that the loops keep their shape when its value changes. */
    public Node parameter(String name, double value) {
        return leaf("$" + name, Level.CONSTANT, -1, value);
    }

    /** A number that is the same for all paths and may change between runs of a program, such as the time. */
    public Node scalar(int slot) {
        return leaf("s" + slot, Level.STEP, slot, Double.NaN);
    }

    public Node register(int index) {
        return leaf("r" + index, Level.LANE, index, Double.NaN);
    }

    /** An output's register may also be an input only if that output alone reads it. */
    public Program program(Map<Integer, Node> outputs) {
        return new Program(registers, nodes, outputs);
    }

    /** An operation of one argument takes it twice. */
    public Node apply(Op op, Node a, Node b) {
        if (a.slot == LITERAL && b.slot == LITERAL) {
            return number(op.apply(a.value, b.value));
        }
        Node simpler = switch (op) {
            case ADD -> a.is(0) ? b : b.is(0) ? a : null;
            case SUB -> b.is(0) ? a : null;
            case MUL -> a.is(0) || b.is(1) ? a : b.is(0) || a.is(1) ? b : null;
            case DIV ->
                a.is(0)
                        ? a
                        : a.is(1) || !(a.varies() || b.varies())
                                ? null
                                : a.times(number(1).over(b));
            case POW -> a.varies() ? smallPower(a, b) : null;
            // Good to 3e-13 for |x| < 100 and to 2e-6 at the ends of the range, with no work on the bits.
            case EXP -> a.varies() ? a.max(-800).min(720).exp(10, 10) : null;
            default -> null;
        };
        if (simpler != null) {
            return simpler;
        }
        boolean swap = (op == Op.ADD || op == Op.MUL) && a.id > b.id;
        Node left = swap ? b : a;
        Node right = swap ? a : b;
        long key = ((long) left.id << 36) | ((long) right.id << 8) | indexOf(op);
        return operations.computeIfAbsent(key * 0x9E3779B97F4A7C15L, _ -> add(new Node(nodes.size(), op, left, right)));
    }

    @SuppressWarnings("EnumOrdinal") // only a hash key
    private static int indexOf(Op op) {
        return op.ordinal();
    }

    private @Nullable Node smallPower(Node base, Node exponent) {
        double n = exponent.value;
        if (exponent.is(0.5)) {
            return base.apply(Op.SQRT);
        }
        if (!exponent.is(Math.rint(n)) || Math.abs(n) > 16) {
            return null;
        }
        Node power = number(1);
        for (int k = 0; k < Math.abs(n); k++) {
            power = power.times(base);
        }
        return n < 0 ? number(1).over(power) : power;
    }

    private Node leaf(String key, Level level, int slot, double value) {
        return leaves.computeIfAbsent(key, _ -> add(new Node(this, nodes.size(), level, slot, value)));
    }

    private Node add(Node node) {
        nodes.add(node);
        return node;
    }
}
