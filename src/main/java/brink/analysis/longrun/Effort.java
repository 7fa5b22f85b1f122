package brink.analysis.longrun;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How an analysis that chooses its own horizon is run. The user may fix any of the optional parts.
 *
 * @param budget path-steps for one question; counted in steps, not seconds, so that a seed fixes the answer
 */
public record Effort(
        long seed, long budget, OptionalInt paths, OptionalDouble dt, OptionalDouble tEnd, OptionalDouble burnIn) {
    public static final long FULL = 500_000_000;
    public static final long QUICK = 6_000_000;

    public static Effort of(long seed, long budget) {
        return new Effort(
                seed,
                budget,
                OptionalInt.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty());
    }

    public Effort with(long otherSeed, long otherBudget) {
        return new Effort(otherSeed, otherBudget, paths, dt, tEnd, burnIn);
    }
}
