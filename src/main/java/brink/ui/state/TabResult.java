package brink.ui.state;

import brink.analysis.longrun.Effort;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.Span;
import brink.analysis.scan.Sweep;
import brink.engine.record.Densities;
import brink.engine.record.Extinctions;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.Recipe;
import brink.model.Setting;
import brink.plot.chart.DensityChart;
import brink.plot.chart.ExtinctionChart;
import brink.plot.chart.MapChart;
import brink.plot.chart.SweepChart;
import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.plot.view.View;
import brink.service.Channel;
import brink.service.Job;
import brink.service.Priority;
import brink.service.Scheduler;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** The result behind the open tab: the map, the sweep, the densities or the extinction curves. */
public final class TabResult {

    /** The share of the work that is done; negative where it cannot be told, and empty when nothing runs. */
    public final Signal<OptionalDouble> progress = new Signal<>(OptionalDouble.empty());

    public final Signal<Optional<Chunk>> latest = Signal.empty();

    private final Session session;
    private final Channel<Chunk> channel;
    private boolean stopped;

    /** A chunk of one tab's result. */
    public record Chunk(ChartKind kind, Model model, Object value, double share) {}

    TabResult(Session session, Scheduler scheduler, Executor home) {
        this.session = session;
        channel = new Channel<>(
                scheduler,
                Priority.ENSEMBLE,
                home,
                chunk -> {
                    latest.set(Optional.of(chunk));
                    progress.set(chunk.share < 1 ? OptionalDouble.of(chunk.share) : OptionalDouble.empty());
                },
                message -> {
                    progress.set(OptionalDouble.empty());
                    session.fail(message);
                });
        session.workspace.watch(_ -> refresh());
    }

    private void refresh() {
        Recipe recipe = session.flat();
        Model model = recipe.model();
        Setting setting = recipe.setting();
        View view = session.workspace.get().view();
        ChartKind kind = view.tab();
        if (!kind.obstacle(model).isEmpty()) {
            cancel();
            return;
        }
        // A map and a sweep do not depend on the sliders along their own axes.
        switch (kind) {
            case MAP -> {
                List<Span> axes = view.axes().map(model);
                Effort effort = session.workspace.get().mapEffort();
                start(
                        kind,
                        List.of(
                                axes,
                                effort,
                                setting.moved(axes.get(0).parameter(), 0)
                                        .moved(axes.get(1).parameter(), 0)),
                        (ticket, chunks) -> RegimeMap.of(
                                setting, axes.get(0), axes.get(1), RegimeMap.Shard.WHOLE, effort, ticket, map -> {
                                    chunks.accept(map);
                                    ticket.become(Priority.ESTIMATE);
                                }));
            }
            case SWEEP -> {
                Parameter swept = view.axes().swept(model).orElseThrow();
                start(kind, List.of(swept, recipe.run(), setting.moved(swept.name(), 0)), (ticket, chunks) -> {
                    ticket.become(Priority.ESTIMATE);
                    return Sweep.of(recipe, swept, ticket, chunks::accept);
                });
            }
            case DENSITY ->
                start(
                        kind,
                        List.of(recipe, view.phase()),
                        (ticket, _) -> Densities.of(recipe, view.phase(setting), ticket));
            default ->
                start(
                        kind,
                        List.of(recipe, view.level(setting)),
                        (ticket, _) -> Extinctions.of(recipe, view.level(setting), ticket));
        }
    }

    private void start(ChartKind kind, List<Object> inputs, Job<Object> job) {
        Model model = session.recipe().model();
        Function<Object, Chunk> wrap = value -> new Chunk(
                kind,
                model,
                value,
                value instanceof RegimeMap map ? map.share() : value instanceof Sweep sweep ? sweep.share() : 1);
        if (channel.submitFor(
                List.of(kind, inputs),
                (ticket, chunks) -> wrap.apply(job.run(ticket, value -> chunks.accept(wrap.apply(value)))))) {
            progress.set(OptionalDouble.of(-1));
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

    Optional<Object> finished() {
        return stopped || channel.isBusy() ? Optional.empty() : current().map(Chunk::value);
    }

    private Optional<Chunk> current() {
        return latest.get()
                .filter(chunk -> chunk.kind == session.view.get().tab()
                        && chunk.model.equals(session.recipe().model()));
    }

    public Optional<Chart> chart() {
        Setting setting = session.recipe().latest();
        View view = session.view.get();
        return current().map(chunk -> switch (chunk.value) {
            case RegimeMap map -> new MapChart(map, setting);
            case Sweep sweep -> new SweepChart(sweep, setting, view);
            case Densities densities -> new DensityChart(densities, setting, view);
            default -> new ExtinctionChart((Extinctions) chunk.value, chunk.model, view);
        });
    }
}
