package brink.engine.state;

import brink.engine.kernel.Node;
import brink.model.Equations;
import brink.model.Zeros;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Where each quantity that a path carries stands among the registers. They come in two sets: a step reads the first,
 * writes the second, and swaps them, so that a lane which the fast code got wrong can be done again.
 */
public record Layout(
        int coordinates,
        int logs,
        int integrals,
        int survivals,
        int states,
        int clocks,
        int triggers,
        Set<Integer> linear,
        boolean isExact) {
    /** ln X of a density that is exactly 0. Finite, so that differences of logs stay defined. */
    public static final double LOG_OF_ZERO = -1e300;

    /** Expressions see no living species below e to this power; ratios of species are taken from the logs instead. */
    public static final double LOG_FLOOR = -600;

    /** Expressions see a linear species this much higher, so that at zero they take their limits and never 0/0. */
    public static final double TINY = 1e-100;

    /** What is below this, on a linear species, is only what {@link #TINY} has made: it is 0. */
    public static final double NOTHING = 1e-60;

    /** A value beyond this has blown up. */
    public static final double CEILING = 1e150;

    public static Layout of(Plan plan) {
        Equations equations = plan.dynamics().equations();
        int species = equations.species().size();
        Zeros zeros = Zeros.of(plan.dynamics());
        return new Layout(
                equations.coordinates().size(),
                plan.inLogs() ? species : 0,
                plan.integrands().size(),
                plan.levels().size(),
                equations.states().size(),
                equations.jumps().size() + (equations.transitions().isEmpty() ? 0 : 1),
                equations.triggers().size(),
                zeros.linear().stream().map(equations.names()::indexOf).collect(Collectors.toUnmodifiableSet()),
                zeros.isExact());
    }

    public static double density(double log) {
        return log < LOG_OF_ZERO / 2 ? 0 : StrictMath.exp(Math.max(log, LOG_FLOOR));
    }

    public static double logOf(double density) {
        return Math.max(StrictMath.log(density), LOG_OF_ZERO);
    }

    public boolean hasLog(int coordinate) {
        return coordinate < logs && !isLinear(coordinate);
    }

    /** Whether it is a species that is held as it is, and stops at zero. */
    public boolean isLinear(int coordinate) {
        return !linear.isEmpty() && linear.contains(coordinate);
    }

    /** Stops a linear species at zero. */
    public static double floor(double value) {
        return value < NOTHING ? 0 : value;
    }

    public static Node floor(Node value) {
        return value.plus(-NOTHING).excess().times(0.5);
    }

    public int value(int coordinate) {
        return coordinate;
    }

    public int log(int species) {
        return coordinates + species;
    }

    public int integral(int index) {
        return coordinates + logs + index;
    }

    /** The chance that a species has stayed above the level, given its values at the ends of the steps. */
    public int survival(int species) {
        return stepped() + species;
    }

    /**
     * The time at which a species fell to its level. Until then, minus the chance of staying above at which it will.
     */
    public int fall(int species) {
        return survival(survivals) + species;
    }

    /** How many registers have a twin that a step writes. */
    public int stepped() {
        return integral(integrals);
    }

    /** 1 while the chain is in this state. */
    public int state(int index) {
        return fall(survivals) + index;
    }

    /** The hazard still to pass before the next event of a source. */
    public int clock(int source) {
        return state(states) + source;
    }

    /** 1 if a pulse's condition was true when it was last looked at, and else −1. */
    public int side(int trigger) {
        return clock(clocks) + trigger;
    }

    public int size() {
        return side(triggers);
    }

    public int next(int register) {
        return size() + register;
    }
}
