package brink.ui;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.application.Platform;

/**
 * Runs tasks on the JavaFX thread in batches. Platform.runLater hands its tasks over one by one, through another
 * thread, and on a busy machine each can wait a frame.
 */
final class BatchingFxExecutor implements Executor {
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> frameTasks = new ArrayDeque<>();
    private final AtomicBoolean drainScheduled = new AtomicBoolean();

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        if (!drainScheduled.getAndSet(true)) {
            Platform.runLater(() -> {
                drainScheduled.set(false);
                drain();
            });
        }
    }

    /** Runs a task just before the next frame is laid out. For the JavaFX thread only. */
    void executeInNextFrame(Runnable task) {
        frameTasks.add(task);
        Platform.requestNextPulse();
    }

    /** What is drawn here is in this frame, and so is any picture that a worker has just finished. */
    void beforeLayout() {
        for (int due = frameTasks.size(); due > 0; due--) {
            frameTasks.remove().run();
        }
        drain();
    }

    private void drain() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }
}
