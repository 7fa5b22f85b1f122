package brink.ui.state.session;

import brink.model.Model;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes a slider's moves to the session, one a frame however many there are, and says when the slider has come to rest. */
public final class SliderMotion {
    /** A slider that is held still for this long is at rest. A repeating key or a slow hand moves it sooner. */
    private static final long REST_MILLIS = 250;

    private final Session session;
    private final Executor uiThread;
    private final Executor nextFrame;
    private final Executor afterRest;
    private @Nullable Move latest;
    private long moves;
    private boolean hasMovedInThisFrame;

    private record Move(Model model, Map<String, Double> values) {}

    /** {@code nextFrame} runs its tasks on the window's thread, just before the next frame is laid out. */
    public SliderMotion(Session session, Executor uiThread, Executor nextFrame) {
        this.session = session;
        this.uiThread = uiThread;
        this.nextFrame = nextFrame;
        afterRest = CompletableFuture.delayedExecutor(REST_MILLIS, TimeUnit.MILLISECONDS, uiThread);
    }

    public void press() {
        session.dragging.set(true);
    }

    public void moveTo(String parameter, double value) {
        moveTo(Map.of(parameter, value));
    }

    /** Moves several sliders or starts at once, as a point on a chart does. */
    public void moveTo(Map<String, Double> values) {
        if (latest != null && !latest.values.keySet().equals(values.keySet())) {
            apply();
        }
        latest = new Move(session.model.get(), values);
        if (!hasMovedInThisFrame) {
            hasMovedInThisFrame = true;
            uiThread.execute(this::apply);
            nextFrame.execute(this::endFrame);
        }
    }

    /** While the moves keep coming, each frame takes the latest. Only the first need not wait for one. */
    private void endFrame() {
        hasMovedInThisFrame = latest != null;
        if (hasMovedInThisFrame) {
            apply();
            nextFrame.execute(this::endFrame);
        }
    }

    public void release() {
        apply();
        session.dragging.set(false);
        session.moving.set(false);
    }

    private void apply() {
        Move move = latest;
        latest = null;
        if (move != null && move.model.equals(session.model.get())) {
            session.moving.set(true);
            session.move(move.values);
            long number = ++moves;
            afterRest.execute(() -> {
                if (number == moves) {
                    session.moving.set(false);
                }
            });
        }
    }
}
