package brink.ui.state.results;

import brink.analysis.flow.VectorField.LazyVectorField;
import brink.analysis.paths.Ensemble;
import brink.model.recipe.Recipe;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Keeps the charts' backgrounds roughly in step with a moving slider: the band, and the nullclines of the phase plane. */
final class Sketcher {
    /** Sketches begin this far apart: six a second, which leaves most of the other core to the painting. */
    private static final long INTERVAL_NANOS = 165_000_000;

    /** A sketch lets the frame of its own move be painted first. */
    private static final long DELAY_NANOS = 30_000_000;

    private final JobChannel<Sketch> channel;
    private volatile long nextStart = System.nanoTime();

    /** The newest values, which a sketch takes up when its time has come. */
    private volatile Optional<Recipe> latest = Optional.empty();

    record Sketch(Optional<Ensemble> band, LazyVectorField field) {}

    /** A sketch that fails is left out. The full run reports why. */
    Sketcher(Scheduler scheduler, Executor uiThread, Consumer<Sketch> receiver) {
        channel = new JobChannel<>(scheduler, Priority.PATH, uiThread, receiver, _ -> {});
    }

    /** The field that is {@code shown} is kept if only the noise has changed, so that it need not be drawn again. */
    void follow(Recipe moved, Optional<LazyVectorField> shown) {
        latest = Optional.of(moved);
        channel.follow(moved, (ticket, _) -> {
            ticket.sleep(Math.max(DELAY_NANOS, nextStart - System.nanoTime()));
            nextStart = System.nanoTime() + INTERVAL_NANOS;
            Recipe recipe = latest.orElse(moved);
            LazyVectorField fresh = new LazyVectorField(recipe.setting());
            LazyVectorField field = shown.filter(fresh::isSameAs).orElse(fresh);
            field.get();
            return new Sketch(Ensemble.sketch(recipe, ticket), field);
        });
    }

    void stop() {
        channel.cancel();
    }
}
