package brink.ui.state;

import brink.analysis.fit.FitResult;
import brink.analysis.paths.Ensemble;
import brink.engine.state.Workers;
import brink.engine.time.SampleTimes;
import brink.export.CsvWriter;
import brink.export.EstimatesTable;
import brink.export.FigureFormat;
import brink.export.PngFormat;
import brink.model.recipe.Recipe;
import brink.plot.figure.Figure;
import brink.plot.figure.PageSize;
import brink.plot.view.ChartKind;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.files.Prompts;
import brink.ui.state.results.SessionResults;
import brink.ui.state.results.TabComputation;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.workspace.Workspace;
import brink.workspace.charts.WorkspaceCharts;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes figures and data in the background, one at a time, with progress and cancel. */
public final class ExportController {
    /** The fraction done of the running export, or {@link TabComputation#INDETERMINATE}; empty when none runs. */
    public final Signal<OptionalDouble> progress = new Signal<>(OptionalDouble.empty());

    private final Session session;
    private final SessionResults results;
    private final Prompts prompts;
    private final JobChannel<Runnable> channel;

    /** An export's work, which returns what to do on the window's thread afterwards. */
    private interface ExportTask {
        Runnable run(WorkspaceCharts charts, Workers workers, DoubleConsumer progress);
    }

    public ExportController(
            Session session, SessionResults results, Prompts prompts, Scheduler scheduler, Executor uiThread) {
        this.session = session;
        this.results = results;
        this.prompts = prompts;
        channel = new JobChannel<>(scheduler, Priority.ANSWER, uiThread, Runnable::run, message -> {
            progress.set(OptionalDouble.empty());
            session.showError(message);
        });
    }

    /** The charts that the window shows now. */
    public List<ChartKind> visibleCharts() {
        return Stream.of(ChartKind.SERIES, ChartKind.PHASE, session.view.get().tab())
                .filter(kind -> kind.whyUnavailable(session.model.get()).isEmpty())
                .toList();
    }

    public void exportFigure(List<ChartKind> kinds, FigureFormat format, Function<Figure, PageSize> size) {
        save(
                "Export the figure",
                kinds.size() == 1 ? kinds.getFirst().key() : "charts",
                format.extension(),
                file -> (charts, _, _) -> {
                    charts.write(file, kinds, size);
                    return () -> {};
                });
    }

    public void renderImage(
            List<ChartKind> kinds, Function<Figure, PageSize> size, Consumer<java.awt.image.BufferedImage> receiver) {
        start("The figure is on the clipboard.", (charts, _, _) -> {
            Figure figure = charts.figure(kinds);
            PageSize page = size.apply(figure);
            java.awt.image.BufferedImage image = PngFormat.image(figure.layOut(page), page);
            return () -> receiver.accept(image);
        });
    }

    public void exportData(ChartKind kind) {
        save("Export the data", kind.key(), "csv", file -> (charts, workers, _) -> {
            CsvWriter.write(file, charts.table(kind), workers);
            return () -> {};
        });
    }

    public void exportEstimates(FitResult fit) {
        save("Export the estimates", "estimates", "csv", file -> (_, workers, _) -> {
            CsvWriter.write(file, EstimatesTable.of(fit), workers);
            return () -> {};
        });
    }

    public void exportAllPaths() {
        Recipe recipe = session.snapshot().recipe();
        save("Export every path", "paths", "csv", file -> (_, workers, reportProgress) -> {
            CsvWriter.writeAllPaths(
                    file, recipe, SampleTimes.atMost(Ensemble.INTERVALS, recipe.run()), workers, reportProgress);
            return () -> {};
        });
    }

    private void save(String title, String what, String extension, Function<Path, ExportTask> work) {
        prompts.fileToSave(title, session.model.get().id() + "-" + what + "." + extension)
                .ifPresent(file -> start("Exported " + file + ".", work.apply(file)));
    }

    private void start(String successMessage, ExportTask work) {
        if (channel.isBusy()) {
            session.showNotice(
                    Notice.Kind.WARNING, "Another export is still running: wait for it, or cancel it below.");
            return;
        }
        Workspace workspace = session.snapshot();
        WorkspaceCharts.Precomputed known = results.finished();
        progress.set(OptionalDouble.of(TabComputation.INDETERMINATE));
        channel.cancel();
        channel.submit(workspace, (ticket, chunks) -> {
            DoubleConsumer reportProgress = value -> chunks.accept(() -> progress.set(OptionalDouble.of(value)));
            Runnable after = work.run(
                    new WorkspaceCharts(workspace, ticket, reportProgress).withPrecomputed(known),
                    ticket,
                    reportProgress);
            return () -> {
                progress.set(OptionalDouble.empty());
                after.run();
                session.showNotice(Notice.Kind.GOOD, successMessage);
            };
        });
    }

    public void cancel() {
        channel.cancel();
        progress.set(OptionalDouble.empty());
    }
}
