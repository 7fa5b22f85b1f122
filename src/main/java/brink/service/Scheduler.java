package brink.service;

import brink.engine.state.Workers;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** The pool of jobs. Virtual threads are not time-sliced, so jobs give way to each other here, at checkpoints. */
public final class Scheduler implements AutoCloseable {
    /**
     * Platform threads for jobs that start at {@link Priority#PATH}. A drawing has no checkpoints, so on a virtual
     * thread it could hold up the path.
     */
    private final ExecutorService platformThreads = Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("brink-path-", 0).factory());

    private final ExecutorService virtualThreads = Executors.newThreadPerTaskExecutor(
            Thread.ofVirtual().name("brink-job-", 0).factory());
    private final Set<JobHandle> active = ConcurrentHashMap.newKeySet();
    private volatile boolean sliderIsMoving;
    private volatile boolean closed;

    /** While a slider moves, only what follows it runs. */
    public void setSliderMoving(boolean moving) {
        sliderIsMoving = moving;
    }

    /** Whether no job is running or waiting. */
    public boolean isIdle() {
        return active.isEmpty();
    }

    @Override
    public void close() {
        closed = true;
        virtualThreads.shutdown();
        platformThreads.shutdown();
    }

    JobHandle start(Priority priority, Consumer<JobHandle> work) {
        JobHandle ticket = new JobHandle(priority);
        if (!closed) {
            active.add(ticket);
            (priority == Priority.PATH ? platformThreads : virtualThreads).execute(() -> {
                try {
                    work.accept(ticket);
                } finally {
                    active.remove(ticket);
                }
            });
        }
        return ticket;
    }

    /** The handle of a job that the calling thread runs itself. It never waits, and is cancelled once it takes too long. */
    JobHandle onThisThread(long maxNanos) {
        JobHandle ticket = new JobHandle(Priority.PATH);
        ticket.deadline = OptionalLong.of(System.nanoTime() + maxNanos);
        return ticket;
    }

    /** A running job's handle, through which it is paused and cancelled. */
    public final class JobHandle implements Workers {
        /** A job runs this long between looking for more urgent ones: a small part of a frame. */
        private static final long SLICE_NANOS = 2_000_000;

        /** A waiting job looks this often whether it may go on. */
        private static final long POLL_NANOS = 4_000_000;

        private volatile Priority priority;
        private volatile boolean cancelled;
        private volatile boolean sleeping;
        private volatile long nextPriorityCheck;
        private OptionalLong deadline = OptionalLong.empty();

        private JobHandle(Priority priority) {
            this.priority = priority;
            nextPriorityCheck = System.nanoTime();
        }

        @Override
        public int threads() {
            return priority == Priority.PATH ? 1 : Runtime.getRuntime().availableProcessors();
        }

        @Override
        public void checkpoint() {
            if (cancelled || closed) {
                throw new CancellationException();
            }
            if (System.nanoTime() - nextPriorityCheck >= 0) {
                if (deadline.isPresent() && System.nanoTime() - deadline.getAsLong() > 0) {
                    throw new CancellationException();
                }
                while (mustWait()) {
                    LockSupport.parkNanos(POLL_NANOS);
                    if (cancelled || closed) {
                        throw new CancellationException();
                    }
                }
                if (Thread.currentThread().isVirtual()) {
                    yieldCarrier();
                }
                nextPriorityCheck = System.nanoTime() + SLICE_NANOS;
            }
        }

        @SuppressWarnings("ThreadPriorityCheck") // yielding is the only way that virtual threads share a carrier
        private static void yieldCarrier() {
            Thread.yield();
        }

        private boolean mustWait() {
            return (sliderIsMoving && priority != Priority.PATH)
                    || active.stream()
                            .anyMatch(other ->
                                    other.priority.compareTo(priority) < 0 && !other.sleeping && !other.cancelled);
        }

        /** Goes on at another priority, as a map does once its proved regions are out. */
        public void setPriority(Priority other) {
            priority = other;
        }

        /** Sleeps without holding anything else up. */
        public void sleep(long nanos) {
            sleeping = true;
            LockSupport.parkNanos(nanos);
            sleeping = false;
            checkpoint();
        }

        void cancel() {
            cancelled = true;
        }
    }
}
