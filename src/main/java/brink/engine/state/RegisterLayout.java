package brink.engine.state;

import brink.engine.kernel.KernelNode;
import brink.model.dynamics.ZeroReachability;
import brink.model.equations.Equations;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which register holds each quantity of a path. The state has two sets of registers, current and next: a step
 * reads the first, writes the second, and swaps them, so that a lane which the fast code got wrong can be done
 * again.
 *
 * @param linear the species that can reach zero, and so are stored as values and not as logs
 */
public record RegisterLayout(
        int coordinates,
        int logs,
        int integrals,
        int survivals,
        int chainStates,
        int clocks,
        int triggers,
        Set<Integer> linear,
        boolean isExact) {
    /** ln X of a density that is exactly 0. Finite, so that differences of logs stay defined. */
    public static final double LOG_OF_ZERO = -1e300;

    /** A log below this is {@link #LOG_OF_ZERO}, give or take what arithmetic has added to it. */
    public static final double ZERO_LOG_THRESHOLD = LOG_OF_ZERO / 2;

    /** Expressions see no living species below e to this power; ratios of species are taken from the logs instead. */
    public static final double LOG_FLOOR = -600;

    /** Expressions see a linear species this much higher, so that at zero they take their limits and never 0/0. */
    public static final double ZERO_OFFSET = 1e-100;

    /** A linear species below this counts as 0, since so small a value can come from {@link #ZERO_OFFSET} alone. */
    public static final double ZERO_THRESHOLD = 1e-60;

    /** Stands in {@link #survival} for a species that started empty and has yet to rise above its level. */
    public static final double NOT_YET_ABOVE = 2;

    /** A value beyond this has blown up. */
    public static final double BLOW_UP_LIMIT = 1e150;

    public static RegisterLayout of(SimulationPlan plan) {
        Equations equations = plan.dynamics().equations();
        int species = equations.species().size();
        ZeroReachability zeros = ZeroReachability.of(plan.dynamics());
        return new RegisterLayout(
                equations.coordinates().size(),
                plan.inLogs() ? species : 0,
                plan.integrands().size(),
                plan.levels().size(),
                equations.states().size(),
                equations.jumps().size() + (equations.transitions().isEmpty() ? 0 : 1),
                equations.triggers().size(),
                zeros.onLinearScale().stream().map(equations.names()::indexOf).collect(Collectors.toUnmodifiableSet()),
                zeros.isPureJump());
    }

    public static double density(double log) {
        return log < ZERO_LOG_THRESHOLD ? 0 : StrictMath.exp(Math.max(log, LOG_FLOOR));
    }

    /** The same without a branch. */
    public static KernelNode density(KernelNode log) {
        // 1 for a living species, and 0 for one whose log is that of zero.
        KernelNode alive = log.times(-2 / LOG_OF_ZERO).plus(1).max(0);
        return log.max(LOG_FLOOR).accurateExp().times(alive);
    }

    public static double logOf(double density) {
        return Math.max(StrictMath.log(density), LOG_OF_ZERO);
    }

    /** A raw number is a log if {@code logged}, and else a value. */
    public static double valueOfRaw(boolean logged, double raw) {
        return logged ? StrictMath.exp(raw) : raw;
    }

    public static double logOfRaw(boolean logged, double raw) {
        if (!logged) {
            return StrictMath.log(raw);
        }
        return raw < ZERO_LOG_THRESHOLD ? Double.NEGATIVE_INFINITY : raw;
    }

    public boolean hasLog(int coordinate) {
        return coordinate < logs && !isLinear(coordinate);
    }

    /** Whether it is a species that is stored as a value, not a log, and stops at zero. */
    public boolean isLinear(int coordinate) {
        return !linear.isEmpty() && linear.contains(coordinate);
    }

    /** Stops a linear species at zero. */
    public static double clampAtZero(double value) {
        return value < ZERO_THRESHOLD ? 0 : value;
    }

    /** The same without a branch. */
    public static KernelNode clampAtZero(KernelNode value) {
        return value.plus(-ZERO_THRESHOLD).twicePositivePart().times(0.5);
    }

    public int value(int coordinate) {
        return coordinate;
    }

    public int log(int species) {
        return coordinates + species;
    }

    /** The register that holds each coordinate as the scheme does: its log, or else its value. */
    public int[] rawRegisters() {
        return IntStream.range(0, coordinates)
                .map(c -> hasLog(c) ? log(c) : value(c))
                .toArray();
    }

    public int integral(int index) {
        return coordinates + logs + index;
    }

    /** The chance that a species has stayed above the level, given its values at the ends of the steps. */
    public int survival(int species) {
        return steppedRegisters() + species;
    }

    /**
     * The time at which a species first reached its level. Until then it holds −u, with u uniform on (0, 1): the
     * passage is dated when {@link #survival} drops below u.
     */
    public int passageTime(int species) {
        return survival(survivals) + species;
    }

    /** How many registers a step changes. They come first, and each has a {@link #next}. */
    public int steppedRegisters() {
        return integral(integrals);
    }

    /** 1 while the chain is in this state. */
    public int chainState(int index) {
        return passageTime(survivals) + index;
    }

    /** The hazard still to pass before the next event of a source. */
    public int clock(int source) {
        return chainState(chainStates) + source;
    }

    /** 1 if a pulse's condition was true when it was last looked at, and else −1. */
    public int triggerSide(int trigger) {
        return clock(clocks) + trigger;
    }

    /** After a pulse has left a path on its level, the margins that still count as being there. */
    public int triggerBand(int trigger) {
        return triggerSide(triggers) + trigger;
    }

    /** Summed directly, since the chain of calls above is too deep for the JIT to inline into work on single lanes. */
    public int size() {
        return coordinates + logs + integrals + 2 * survivals + chainStates + clocks + 2 * triggers;
    }

    /** The register to which a step writes the new value of this one. */
    public int next(int register) {
        return size() + register;
    }
}
