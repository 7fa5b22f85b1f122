package brink.service;

import brink.model.input.InputException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One stream of results. A newer request cancels the older one, and a chunk of an older request is never delivered.
 * The queue holds one chunk. Requests are made, and chunks delivered, on the one thread behind {@code home}.
 */
public final class Channel<T> {
    /** How long {@link #submitNext} lets a job work for its first chunk. */
    private static final long PATIENCE_MILLIS = 90;

    private final Scheduler scheduler;
    private final Priority priority;
    private final Executor home;
    private final Consumer<T> receiver;
    private final Consumer<String> failures;
    private @Nullable Request current;
    private @Nullable Job<T> waiting;
    private @Nullable Object key;
    private boolean awaitsShowing;

    private final class Request {
        final AtomicReference<@Nullable Runnable> mailbox = new AtomicReference<>();
        final long started = System.nanoTime();
        Scheduler.@Nullable Ticket ticket;
        boolean delivered;
        boolean shown;
        boolean finished;

        void post(Runnable delivery) {
            if (mailbox.getAndSet(delivery) == null) {
                home.execute(this::deliver);
            }
        }

        private void deliver() {
            Runnable delivery = mailbox.getAndSet(null);
            if (equals(current) && delivery != null) {
                delivered = true;
                shown |= !awaitsShowing;
                delivery.run();
                if (shown) {
                    startWaiting();
                }
            }
        }

        void finish(Runnable last) {
            post(() -> {
                finished = true;
                last.run();
            });
        }
    }

    public Channel(
            Scheduler scheduler, Priority priority, Executor home, Consumer<T> receiver, Consumer<String> failures) {
        this.scheduler = scheduler;
        this.priority = priority;
        this.home = home;
        this.receiver = receiver;
        this.failures = failures;
    }

    public void submit(Job<T> job) {
        cancel();
        Request request = new Request();
        current = request;
        request.ticket = scheduler.start(priority, ticket -> {
            try {
                ticket.checkpoint();
                T last = job.run(ticket, chunk -> request.post(() -> receiver.accept(chunk)));
                request.finish(() -> receiver.accept(last));
            } catch (CancellationException _) {
                // A newer request has taken over.
            } catch (RuntimeException | VirtualMachineError | LinkageError e) {
                request.finish(() -> failures.accept(InputException.describe(e)));
            }
        });
    }

    /** Submits unless the job for an equal key is running or done; says whether it did. */
    public boolean submitFor(Object inputs, Job<T> job) {
        if (inputs.equals(key)) {
            return false;
        }
        submit(job);
        key = inputs;
        return true;
    }

    /**
     * Submits once the running job has shown something, or has had a moment to. Under a fast drag, plain submits would
     * cancel every job before its first chunk.
     */
    public void submitNext(Job<T> job, boolean patient) {
        Request running = current;
        if (running == null || running.shown) {
            submit(job);
            return;
        }
        if (waiting == null && !patient) {
            long left = PATIENCE_MILLIS - (System.nanoTime() - running.started) / 1_000_000;
            CompletableFuture.delayedExecutor(left, TimeUnit.MILLISECONDS, home).execute(() -> {
                if (running.equals(current)) {
                    startWaiting();
                }
            });
        }
        waiting = job;
    }

    /**
     * Says that the last chunk is on screen. Once this is in use, {@link #submitNext} waits for it, so that no results
     * are made faster than they can be drawn.
     */
    public void markShown() {
        awaitsShowing = true;
        if (current != null && current.delivered) {
            current.shown = true;
            startWaiting();
        }
    }

    private void startWaiting() {
        if (waiting != null) {
            submit(waiting);
        }
    }

    public boolean isBusy() {
        return current != null && !current.finished;
    }

    /** Cancels, and keeps {@link #submitFor} from starting the same work again. */
    public void stop() {
        if (current != null && current.ticket != null) {
            current.ticket.cancel();
        }
        current = null;
        waiting = null;
    }

    public void cancel() {
        stop();
        key = null;
    }
}
