package brink.service;

import brink.model.input.InputException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One stream of results, from one job at a time. Once a newer job starts, the older is cancelled at its next
 * checkpoint, and none of its chunks is delivered.
 *
 * <p>Only the latest undelivered chunk is kept. Jobs are submitted, and chunks delivered, on the one thread behind
 * {@link #deliveryThread}.
 */
public final class JobChannel<T> {
    /** A job on the delivery thread is handed to a worker once it has taken this many times what was allowed. */
    private static final int OVERRUN = 3;

    private final Scheduler scheduler;
    private final Priority priority;
    private final Executor deliveryThread;
    private final Consumer<T> receiver;
    private final Consumer<String> failures;
    private @Nullable RunningJob current;
    private @Nullable Job<T> waiting;
    private @Nullable Object lastInputs;

    /** What the last two jobs took. One may have been held up by chance, so the quicker foretells the next. */
    private final long[] recentNanos = {0, 0};

    private final class RunningJob {
        final AtomicReference<@Nullable Runnable> mailbox = new AtomicReference<>();
        Scheduler.@Nullable JobHandle ticket;
        boolean delivered;
        boolean finished;

        void post(Runnable delivery) {
            if (mailbox.getAndSet(delivery) == null) {
                deliveryThread.execute(this::deliver);
            }
        }

        private void deliver() {
            Runnable delivery = mailbox.getAndSet(null);
            if (equals(current) && delivery != null) {
                delivered = true;
                // The next job need not wait while this one's result is being shown.
                if (waiting != null) {
                    start(waiting);
                }
                delivery.run();
            }
        }

        void finish(long nanos, Runnable last) {
            post(() -> {
                finished = true;
                noteDuration(nanos);
                last.run();
            });
        }
    }

    public JobChannel(
            Scheduler scheduler, Priority priority, Executor home, Consumer<T> receiver, Consumer<String> failures) {
        this.scheduler = scheduler;
        this.priority = priority;
        this.deliveryThread = home;
        this.receiver = receiver;
        this.failures = failures;
    }

    /** Starts a job at once, unless the last one had equal inputs. Returns whether it did. */
    public boolean submit(Object inputs, Job<T> job) {
        boolean isNew = isNew(inputs);
        if (isNew) {
            start(job);
        }
        return isNew;
    }

    /**
     * Submits one of a quick succession of jobs, which would all be cancelled before they showed anything. The running
     * job first delivers a chunk, and of those that come meanwhile only the newest is run.
     */
    public boolean follow(Object inputs, Job<T> job) {
        boolean isNew = isNew(inputs);
        if (isNew) {
            queue(job);
        }
        return isNew;
    }

    /** The same, except that a job is run and delivered here and now, as long as such jobs take under {@code nanos}. */
    public void followHere(Object inputs, long nanos, Job<T> job) {
        if (isNew(inputs) && !(Math.min(recentNanos[0], recentNanos[1]) < nanos && runHere(job, OVERRUN * nanos))) {
            queue(job);
        }
    }

    /** Delivers a result that is known already, in place of any job. */
    public void deliver(Object inputs, T result) {
        stop();
        lastInputs = inputs;
        receiver.accept(result);
    }

    private void queue(Job<T> job) {
        if (current == null || current.delivered) {
            start(job);
        } else {
            waiting = job;
        }
    }

    private boolean isNew(Object inputs) {
        boolean isNew = !inputs.equals(lastInputs);
        lastInputs = inputs;
        return isNew;
    }

    /** False if the job overran or failed. A worker then runs it again, and reports any failure. */
    private boolean runHere(Job<T> job, long maxNanos) {
        stop();
        long began = System.nanoTime();
        T result;
        try {
            result = job.run(scheduler.onThisThread(maxNanos), _ -> {});
        } catch (RuntimeException _) {
            Arrays.fill(recentNanos, Long.MAX_VALUE);
            return false;
        }
        noteDuration(System.nanoTime() - began);
        receiver.accept(result);
        return true;
    }

    private void noteDuration(long nanos) {
        recentNanos[0] = recentNanos[1];
        recentNanos[1] = nanos;
    }

    private void start(Job<T> job) {
        stop();
        RunningJob request = new RunningJob();
        current = request;
        request.ticket = scheduler.start(priority, ticket -> {
            try {
                ticket.checkpoint();
                long began = System.nanoTime();
                T last = job.run(ticket, chunk -> request.post(() -> receiver.accept(chunk)));
                request.finish(System.nanoTime() - began, () -> receiver.accept(last));
            } catch (CancellationException _) {
                // A newer request has taken over.
            } catch (RuntimeException | VirtualMachineError | LinkageError e) {
                request.finish(Long.MAX_VALUE, () -> failures.accept(InputException.describe(e)));
            }
        });
    }

    public boolean isBusy() {
        return current != null && !current.finished;
    }

    /** Cancels the job but remembers its inputs, so that submitting the same ones starts nothing. */
    public void stop() {
        if (current != null && current.ticket != null) {
            current.ticket.cancel();
        }
        current = null;
        waiting = null;
    }

    /** Cancels the job and forgets its inputs. */
    public void cancel() {
        stop();
        lastInputs = null;
    }
}
