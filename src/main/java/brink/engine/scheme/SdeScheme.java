package brink.engine.scheme;

import brink.engine.kernel.StepLoop;
import brink.engine.state.PathBlock;
import brink.engine.state.StepContext;
import brink.engine.time.Timeline;

/** A scheme for the motion between events. It reads the current registers and writes the next ones. */
public sealed interface SdeScheme permits SplittingScheme, ClassicalScheme {
    /** X is computed afresh from its log this often, before the errors of the polynomials can add up. */
    int STEPS_BETWEEN_RESETS = 32;

    static SdeScheme of(StepContext context) {
        return switch (context.plan.run().scheme()) {
            case SPLITTING -> new SplittingScheme(context);
            case EULER -> ClassicalScheme.euler(context);
            case MILSTEIN -> ClassicalScheme.milstein(context);
            case BACKWARD_EULER -> ClassicalScheme.backwardEuler(context);
        };
    }

    /** Takes the piece on all lanes at once, and flags those that need more accuracy. */
    void step(int lanes);

    /** Deals with a flagged lane: takes the piece again more carefully, or reports what went wrong. */
    void repairLane(PathBlock block, int lane, Timeline piece);

    /**
     * Takes a part of a piece on one lane, repairing it if need be. The caller sets the scalars and the normals for
     * it.
     */
    void stepLane(PathBlock block, int lane, double from, double length);

    /** Called when every lane has taken the piece, before the registers are swapped. */
    default void afterRepairs(PathBlock block) {}

    /** Called after each whole step, once the registers are swapped. It acts only every {@link #STEPS_BETWEEN_RESETS}. */
    default void afterStep(int lanes, long step) {}

    /** Adds a step to a loop, which is left where a lane would be flagged. False if a step is more than its programs. */
    boolean addStepTo(StepLoop.Builder loop);
}
