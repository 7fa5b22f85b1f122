package brink.engine.kernel;

import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;
import static java.util.Objects.requireNonNull;

import brink.expr.Op;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a loop as a class. No text of a model reaches the bytecode, only arithmetic. Loops are cached by shape, so one
 * that the JIT has compiled stays compiled while sliders move. There is no fused multiply-add: results are then the
 * same on every processor.
 */
final class LoopCompiler {
    /**
     * Far more loops than one model needs. The cache is emptied beyond this, so that editing cannot fill memory.
     */
    private static final int MAX_CACHED_LOOPS = 4096;

    private static final ClassDesc MATH = ClassDesc.of("java.lang.Math");
    private static final ClassDesc OP = ClassDesc.of(Op.class.getName());
    private static final ClassDesc STRICT_MATH = ClassDesc.of("java.lang.StrictMath");
    private static final MethodTypeDesc UNARY = MethodTypeDesc.of(CD_double, CD_double);
    private static final MethodTypeDesc BINARY = MethodTypeDesc.of(CD_double, CD_double, CD_double);
    private static final MethodTypeDesc RAW_BITS = MethodTypeDesc.of(CD_long, CD_double);
    private static final MethodTypeDesc LOOP_SIGNATURE = MethodTypeDesc.of(
            CD_int,
            CD_double.arrayType(2),
            CD_int.arrayType(),
            CD_double.arrayType(),
            CD_int.arrayType(),
            CD_int,
            CD_int);

    // The local variable slots of a generated method: the arguments of Loop.run, and the arrays. The index runs from
    // "from".
    private static final int REGISTERS_ARGUMENT = 1;
    private static final int ARRAYS_ARGUMENT = 2;
    private static final int VALUES_ARGUMENT = 3;
    private static final int SLOTS_ARGUMENT = 4;
    private static final int INDEX = 5;
    private static final int END_ARGUMENT = 6;
    private static final int FIRST_ARRAY_LOCAL = 7;

    private static final Map<Shape, Loop> CACHE = new ConcurrentHashMap<>();

    /** How a body goes through its arrays. */
    enum Traversal {
        /** Every lane from 0, in a loop that the JIT can vectorise. */
        LANES,
        /** The first index alone. It is apart, since short trips would stop the JIT vectorising the loop. */
        ONE_LANE,
        /** One step after another, each storing into the next element. */
        STEPS
    }

    private record Shape(List<Instruction> body, int arrays, Traversal traversal) {}

    /** One step of a loop's body. Each has a result, which later ones refer to by its position. */
    sealed interface Instruction {}

    record LoadScalar(int slot) implements Instruction {}

    record Load(int array) implements Instruction {}

    record Compute(Op op, int left, int right) implements Instruction {}

    record Store(int array, int value) implements Instruction {}

    /** Returns the index unless the value is +0. */
    record LeaveIfFlagged(int value) implements Instruction {}

    private LoopCompiler() {}

    /** A call to a library function keeps the JIT from vectorising the loop that holds it. */
    static boolean vectorises(Op op) {
        return op != Op.LN
                && op != Op.SIN
                && op != Op.COS
                && op != Op.TANH
                && op != Op.POW
                && op != Op.EXP
                && !needsOpApply(op);
    }

    /** These have no instruction of their own, and go through {@link Op#apply}. */
    private static boolean needsOpApply(Op op) {
        return op.isDiscontinuous()
                || op.isBoolean()
                || op == Op.IF
                || op == Op.POSITIVE
                || op == Op.LOG10
                || op == Op.EXPREL;
    }

    static Loop compile(List<Instruction> body, int arrays, Traversal traversal) {
        if (CACHE.size() > MAX_CACHED_LOOPS) {
            CACHE.clear();
        }
        return CACHE.computeIfAbsent(new Shape(body, arrays, traversal), LoopCompiler::define);
    }

    private static Loop define(Shape shape) {
        byte[] bytes = ClassFile.of()
                .build(
                        ClassDesc.of(Loop.class.getName() + "Body"),
                        type -> type.withInterfaceSymbols(ClassDesc.of(Loop.class.getName()))
                                .withMethodBody(
                                        INIT_NAME,
                                        MTD_void,
                                        ClassFile.ACC_PUBLIC,
                                        code -> code.aload(0)
                                                .invokespecial(CD_Object, INIT_NAME, MTD_void)
                                                .return_())
                                .withMethodBody(
                                        "run", LOOP_SIGNATURE, ClassFile.ACC_PUBLIC, code -> emit(code, shape)));
        try {
            return (Loop) MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a generated loop did not load", e);
        }
    }

    private static void emit(CodeBuilder code, Shape shape) {
        for (int a = 0; a < shape.arrays; a++) {
            code.aload(REGISTERS_ARGUMENT)
                    .aload(ARRAYS_ARGUMENT)
                    .loadConstant(a)
                    .iaload()
                    .aaload()
                    .astore(FIRST_ARRAY_LOCAL + a);
        }
        Label done = code.newLabel();
        IntStream all = IntStream.range(0, shape.body.size());
        if (shape.traversal == Traversal.ONE_LANE) {
            all.forEach(i -> emitInstruction(code, shape, i, done));
        } else {
            Map<Boolean, List<Integer>> isShared =
                    all.boxed().collect(Collectors.partitioningBy(i -> shape.body.get(i) instanceof LoadScalar));
            requireNonNull(isShared.get(true)).forEach(i -> emitInstruction(code, shape, i, done));
            if (shape.traversal == Traversal.LANES) {
                code.iconst_0().istore(INDEX);
            }
            Label test = code.newBoundLabel();
            code.iload(INDEX).iload(END_ARGUMENT).if_icmpge(done);
            requireNonNull(isShared.get(false)).forEach(i -> emitInstruction(code, shape, i, done));
            code.iinc(INDEX, 1).goto_(test);
        }
        code.labelBinding(done).iload(INDEX).ireturn();
    }

    private static void emitInstruction(CodeBuilder code, Shape shape, int i, Label done) {
        int arrays = shape.arrays;
        switch (shape.body.get(i)) {
            case LoadScalar shared ->
                code.aload(VALUES_ARGUMENT)
                        .aload(SLOTS_ARGUMENT)
                        .loadConstant(shared.slot())
                        .iaload()
                        .daload()
                        .dstore(resultLocal(arrays, i));
            case Load load ->
                code.aload(FIRST_ARRAY_LOCAL + load.array())
                        .iload(INDEX)
                        .daload()
                        .dstore(resultLocal(arrays, i));
            case Store store -> {
                code.aload(FIRST_ARRAY_LOCAL + store.array()).iload(INDEX);
                if (shape.traversal == Traversal.STEPS) {
                    code.iconst_1().iadd();
                }
                code.dload(resultLocal(arrays, store.value())).dastore();
            }
            case LeaveIfFlagged flag ->
                code.dload(resultLocal(arrays, flag.value()))
                        .invokestatic(CD_Double, "doubleToRawLongBits", RAW_BITS)
                        .lconst_0()
                        .lcmp()
                        .ifne(done);
            case Compute compute
            when needsOpApply(compute.op()) ->
                code.getstatic(OP, compute.op().name(), OP)
                        .dload(resultLocal(arrays, compute.left()))
                        .dload(resultLocal(arrays, compute.right()))
                        .invokevirtual(OP, "apply", BINARY)
                        .dstore(resultLocal(arrays, i));
            case Compute compute -> {
                code.dload(resultLocal(arrays, compute.left()));
                if (compute.op().arity() == 2) {
                    code.dload(resultLocal(arrays, compute.right()));
                }
                emitOperation(code, compute.op()).dstore(resultLocal(arrays, i));
            }
        }
    }

    private static CodeBuilder emitOperation(CodeBuilder code, Op op) {
        return switch (op) {
            case ADD -> code.dadd();
            case SUB -> code.dsub();
            case MUL -> code.dmul();
            case DIV -> code.ddiv();
            case NEG -> code.dneg();
            case SQRT, ABS -> code.invokestatic(MATH, op.symbol(), UNARY);
            case SIGN -> code.invokestatic(MATH, "signum", UNARY);
            case MIN, MAX -> code.invokestatic(MATH, op.symbol(), BINARY);
            case SIN, COS, TANH, EXP -> code.invokestatic(STRICT_MATH, op.symbol(), UNARY);
            case LN -> code.invokestatic(STRICT_MATH, "log", UNARY);
            case POW -> code.invokestatic(STRICT_MATH, "pow", BINARY);
            default -> throw new IllegalArgumentException(op.symbol() + " cannot be simulated");
        };
    }

    /** The local variable that holds an instruction's result. A double takes two slots. */
    private static int resultLocal(int arrays, int instruction) {
        return FIRST_ARRAY_LOCAL + arrays + 2 * instruction;
    }
}
