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
 * One stream of results. A newer request replaces the older one, and a chunk of an older request is never delivered
 * once the newer has begun. The queue holds one chunk. Requests are made, and chunks delivered, on the one thread
 * behind {@code home}.
 */
public final class Channel<T> {
    private final Scheduler scheduler;
    private final Priority priority;
    private final Executor home;
    private final Consumer<T> receiver;
    private final Consumer<String> failures;
    private long patienceMillis;
    private @Nullable Request current;
    private @Nullable Job<T> waiting;
    private @Nullable Object key;

    private final class Request {
        final AtomicReference<@Nullable Runnable> mailbox = new AtomicReference<>();
        final long started = System.nanoTime();
        Scheduler.@Nullable Ticket ticket;
        boolean delivered;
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
                // The next job need not wait while this one's result is being shown.
                giveWay();
                delivery.run();
            }
        }

        void giveWay() {
            if (equals(current) && waiting != null) {
                start(waiting);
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

    /** Gives each job this long to deliver something before a newer one replaces it. A fast drag would starve them all. */
    public Channel<T> patient(long millis) {
        patienceMillis = millis;
        return this;
    }

    /** Asks for a job, unless the last one asked for had equal inputs; says whether it did. */
    public boolean submit(Object inputs, Job<T> job) {
        if (inputs.equals(key)) {
            return false;
        }
        key = inputs;
        Request running = current;
        long left = running == null || running.delivered
                ? 0
                : patienceMillis - (System.nanoTime() - running.started) / 1_000_000;
        if (running == null || left <= 0) {
            start(job);
        } else {
            if (waiting == null) {
                CompletableFuture.delayedExecutor(left, TimeUnit.MILLISECONDS, home)
                        .execute(running::giveWay);
            }
            waiting = job;
        }
        return true;
    }

    private void start(Job<T> job) {
        stop();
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

    public boolean isBusy() {
        return current != null && !current.finished;
    }

    /** Cancels, and keeps the same work from starting again. */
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
