package brink.engine;

import brink.engine.event.Event;
import brink.engine.state.Block;
import java.util.function.Consumer;

/** One thread's compiled model, which can advance any block. */
sealed interface Advancer permits Stepper, ExactStepper {
    /** {@code log} gets the events of the block's first path. */
    void advance(Block block, double from, double to, Consumer<Event> log);
}
