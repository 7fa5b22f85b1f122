package brink.ui.state.files;

import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads and parses files off the window's thread, so that a slow disk never freezes it. A newer reading replaces an older. */
public final class BackgroundReader {
    private final JobChannel<Runnable> channel;

    /** {@code failures} gets the message for a file that cannot be read. */
    public BackgroundReader(Scheduler scheduler, Executor uiThread, Consumer<String> failures) {
        channel = new JobChannel<>(scheduler, Priority.PATH, uiThread, Runnable::run, failures);
    }

    /** {@code then} runs on the window's thread. */
    public <T> void read(Supplier<T> reading, Consumer<T> then) {
        channel.submit(new Object(), (ticket, _) -> {
            // Nothing else need wait for a disk.
            ticket.setPriority(Priority.IDLE);
            T result = reading.get();
            return () -> then.accept(result);
        });
    }

    boolean isBusy() {
        return channel.isBusy();
    }

    void cancel() {
        channel.cancel();
    }
}
