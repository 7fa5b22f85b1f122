package brink.engine;

import brink.engine.event.PathEvent;
import brink.engine.state.PathBlock;
import java.util.function.Consumer;

/** A model compiled for one thread, which can advance any block of paths through time. */
sealed interface BlockStepper permits TimeStepper, ExactEventStepper {
    /** {@code log} gets the events of the block's first path. */
    void advance(PathBlock block, double from, double to, Consumer<PathEvent> log);

    /** Reads some registers of a single path at a later time, if it has been computed that far ahead. Says whether it has. */
    default boolean peek(double time, int[] registers, double[] out) {
        return false;
    }
}
