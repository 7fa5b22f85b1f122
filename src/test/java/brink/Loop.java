package brink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Stands in for the window's thread: tasks run on the test's own thread, when it asks. */
public final class Loop implements Executor {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    public int waiting() {
        return tasks.size();
    }

    /** The deadline only ends a test that would otherwise hang. */
    public void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime())
                    .as("the condition never came true")
                    .isPositive();
            Optional.ofNullable(tasks.poll()).ifPresentOrElse(Runnable::run, () -> LockSupport.parkNanos(1_000_000));
        }
    }
}
