package brink.engine;

import brink.engine.event.PathEvent;
import brink.engine.state.PathBlock;
import java.util.function.Consumer;

/** A model compiled for one thread, which can advance any block of paths through time. */
sealed interface BlockStepper permits TimeStepper, ExactEventStepper {
    /** {@code log} gets the events of the block's first path. */
    void advance(PathBlock block, double from, double to, Consumer<PathEvent> log);

    /**
     * Reads some registers of a single path at later times, from {@code first} on, as far as it has been computed ahead.
     * Each goes to its column of {@code out}, in the row of its time. Returns the first row that is left.
     */
    default int peek(double[] times, int first, int[] registers, double[][] out) {
        return first;
    }
}
