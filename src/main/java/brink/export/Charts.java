package brink.export;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.TraceRecorder;
import brink.analysis.paths.Traces;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.Sweep;
import brink.engine.record.Densities;
import brink.engine.record.Extinctions;
import brink.engine.state.Workers;
import brink.expr.Names;
import brink.expr.Printer;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.Setting;
import brink.model.input.InputException;
import brink.plot.chart.DensityChart;
import brink.plot.chart.ExtinctionChart;
import brink.plot.chart.Figure;
import brink.plot.chart.MapChart;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.SeriesChart;
import brink.plot.chart.SweepChart;
import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.plot.view.View;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The charts of a workspace. Whatever one needs is computed from the recipe, unless it has been handed in. */
public final class Charts {
    private final Workspace workspace;
    private final Recipe recipe;
    private final View view;
    private final Workers workers;
    private final DoubleConsumer progress;
    private final Map<Class<?>, Object> known = new HashMap<>();

    /** {@code progress} gets the share done of whichever part is being computed. */
    public Charts(Workspace workspace, Workers workers, DoubleConsumer progress) {
        this.workspace = workspace;
        this.recipe = workspace.recipe();
        this.view = workspace.view();
        this.workers = workers;
        this.progress = progress;
    }

    /** Hands in finished results of this very recipe: an ensemble, a map, a sweep. */
    public Charts knowing(Collection<?> results) {
        results.forEach(result -> known.put(result.getClass(), result));
        return this;
    }

    private <T> T result(Class<T> type, Supplier<T> compute) {
        return type.cast(known.computeIfAbsent(type, _ -> compute.get()));
    }

    public static SeriesChart.Ghost ghost(Recipe pinned, Workers workers) {
        return new SeriesChart.Ghost(
                TraceRecorder.wholeRun(pinned, Traces.Wanted.NONE, workers, _ -> {}),
                Ensemble.of(pinned, workers, _ -> {}));
    }

    public Chart chart(ChartKind kind) {
        Model model = recipe.model();
        if (!kind.obstacle(model).isEmpty()) {
            throw new InputException(kind.obstacle(model));
        }
        Setting setting = recipe.latest();
        return switch (kind) {
            case SERIES -> new SeriesChart(traces(), ensemble(), pinned(), view);
            case PHASE -> new PhaseChart(traces(), ensemble(), pinned(), view);
            case MAP ->
                new MapChart(
                        result(
                                RegimeMap.class,
                                () -> RegimeMap.of(
                                        setting,
                                        view.axes().map(model).get(0),
                                        view.axes().map(model).get(1),
                                        RegimeMap.Shard.WHOLE,
                                        workspace.mapEffort(),
                                        workers,
                                        map -> progress.accept(map.share()))),
                        setting);
            case SWEEP ->
                new SweepChart(
                        result(
                                Sweep.class,
                                () -> Sweep.of(
                                        recipe,
                                        view.axes().swept(model).orElseThrow(),
                                        workers,
                                        sweep -> progress.accept(sweep.share()))),
                        setting,
                        view);
            case DENSITY ->
                new DensityChart(
                        result(Densities.class, () -> Densities.of(recipe, view.phase(setting), workers)),
                        setting,
                        view);
            case EXTINCTION ->
                new ExtinctionChart(
                        result(Extinctions.class, () -> Extinctions.of(recipe, view.level(setting), workers)),
                        model,
                        view);
        };
    }

    private Traces traces() {
        return result(
                Traces.class, () -> TraceRecorder.wholeRun(recipe, view.overlays(recipe.model()), workers, _ -> {}));
    }

    private Ensemble ensemble() {
        return result(
                Ensemble.class,
                () -> Ensemble.of(
                        recipe,
                        workers,
                        part -> progress.accept(
                                part.bands().end() / recipe.run().tEnd())));
    }

    private SeriesChart.@Nullable Ghost pinned() {
        Recipe pinned = workspace.pinned();
        return pinned == null ? null : result(SeriesChart.Ghost.class, () -> ghost(pinned, workers));
    }

    public Figure figure(List<ChartKind> kinds) {
        Setting base = recipe.reset().setting();
        List<String> parts =
                new ArrayList<>(recipe.scenario().isEmpty() ? List.of() : List.of("scenario " + recipe.scenario()));
        recipe.setting()
                .differences(base)
                .forEach((name, value) -> parts.add(
                        Names.pretty(name) + (recipe.model().equations().names().contains(name) ? "(0)" : "") + " = "
                                + Printer.pretty(value)));
        // A map chooses its own paths and steps.
        parts.add(kinds.equals(List.of(ChartKind.MAP)) ? "seed " + recipe.run().seed() : Methods.brief(recipe.run()));
        return new Figure(
                recipe.model().title(),
                String.join(" · ", parts),
                kinds.stream().map(this::chart).toList(),
                view);
    }

    public void write(Path file, List<ChartKind> kinds, Page page) {

        FigureFormat.of(file).write(file, figure(kinds), page, workspace.with(view.withCharts(kinds)), workers);
    }
}
