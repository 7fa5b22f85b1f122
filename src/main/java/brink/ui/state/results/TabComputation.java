package brink.ui.state.results;

import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.workspace.Workspace;
import brink.workspace.charts.ChartJob;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;

/** The result behind the open tab: the map, the sweep, the densities or the extinction curves. */
public final class TabComputation {

    /** The progress of work whose length is not known, as JavaFX's progress bars take it. */
    public static final double INDETERMINATE = -1;

    /** This much of the work gives a whole coarse picture, which is urgent. Refining it is not. */
    private static final double URGENT_SHARE = 0.1;

    /** The fraction of the work that is done, or {@link #INDETERMINATE}; empty when nothing runs. */
    public final Signal<OptionalDouble> progress = new Signal<>(OptionalDouble.empty());

    public final Signal<Optional<ChartJob.ChartData>> latest = Signal.empty();

    private final Session session;
    private final JobChannel<ChartJob.ChartData> channel;
    private boolean stopped;

    /** The inputs of the running job, and of the one that gave {@link #latest}. */
    private Object wantedInputs = List.of();

    private Object shownInputs = List.of();

    TabComputation(Session session, Scheduler scheduler, Executor uiThread) {
        this.session = session;
        channel = new JobChannel<>(
                scheduler,
                Priority.ANSWER,
                uiThread,
                chunk -> {
                    shownInputs = wantedInputs;
                    latest.set(Optional.of(chunk));
                    progress.set(
                            chunk.fractionDone() < 1
                                    ? OptionalDouble.of(chunk.fractionDone())
                                    : OptionalDouble.empty());
                },
                message -> {
                    progress.set(OptionalDouble.empty());
                    session.showError(message);
                });
        session.settled.watch(_ -> refresh());
    }

    private void refresh() {
        Workspace workspace = session.workspace.get().with(session.recipeAtCurrentValues());
        ChartKind kind = workspace.view().tab();
        if (kind.whyUnavailable(workspace.recipe().model()).isPresent()) {
            cancel();
            return;
        }
        ChartJob job = ChartJob.of(kind, workspace);
        wantedInputs = job.inputs();
        boolean started = channel.submit(
                job.inputs(),
                (ticket, chunks) -> job.computation().run(ticket, snapshot -> {
                    chunks.accept(snapshot);
                    ticket.setPriority(snapshot.fractionDone() < URGENT_SHARE ? Priority.ANSWER : Priority.ESTIMATE);
                }));
        if (started) {
            progress.set(OptionalDouble.of(INDETERMINATE));
            stopped = false;
        }
    }

    /** Stops the work and keeps what there is, until something that it depends on changes. */
    public void stop() {
        channel.stop();
        stopped = true;
        progress.set(OptionalDouble.empty());
    }

    private void cancel() {
        channel.cancel();
        progress.set(OptionalDouble.empty());
    }

    Optional<ChartJob.ChartData> finished() {
        return stopped || channel.isBusy() || isStale() ? Optional.empty() : current();
    }

    private Optional<ChartJob.ChartData> current() {
        return latest.get()
                .filter(chunk -> chunk.kind() == session.view.get().tab()
                        && chunk.model().equals(session.recipe().model()));
    }

    /** Whether the chart is for other values than the present ones. */
    public boolean isStale() {
        Workspace now = session.workspace.get().with(session.recipeAtCurrentValues());
        return current()
                .filter(shown -> !ChartJob.of(shown.kind(), now).inputs().equals(shownInputs))
                .isPresent();
    }

    public Optional<Chart> chart() {
        return current().map(chunk -> chunk.chart(session.recipe().latestSetting(), session.view.get()));
    }
}
