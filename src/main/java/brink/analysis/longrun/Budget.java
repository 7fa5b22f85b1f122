package brink.analysis.longrun;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How an analysis that chooses its own horizon is run.
 *
 * @param pathSteps path-steps for one question; counted in steps, not seconds, so that a seed fixes the answer
 */
public record Budget(long seed, long pathSteps, FixedSettings fixed) {
    public static final long FULL = 1_000_000_000;
    public static final long QUICK = 6_000_000;

    /** For the many points of a picture. It gauges the error of the time step from two steps instead of three. */
    public static final long ROUGH = 1_500_000;

    /** What the user has fixed; the analysis chooses the rest. */
    public record FixedSettings(OptionalInt paths, OptionalDouble dt, OptionalDouble tEnd, OptionalDouble burnIn) {
        public static final FixedSettings NOTHING = new FixedSettings(
                OptionalInt.empty(), OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty());

        /** These, and the others where these are silent. */
        public FixedSettings over(FixedSettings others) {
            return new FixedSettings(
                    paths.isPresent() ? paths : others.paths,
                    dt.isPresent() ? dt : others.dt,
                    tEnd.isPresent() ? tEnd : others.tEnd,
                    burnIn.isPresent() ? burnIn : others.burnIn);
        }
    }

    public static Budget of(long seed, long budget) {
        return new Budget(seed, budget, FixedSettings.NOTHING);
    }

    public Budget with(long otherSeed, long otherBudget) {
        return new Budget(otherSeed, otherBudget, fixed);
    }
}
