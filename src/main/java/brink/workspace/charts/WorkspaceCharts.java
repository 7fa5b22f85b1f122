package brink.workspace.charts;

import brink.analysis.fit.FitDiagnostics;
import brink.analysis.fit.FitRequest;
import brink.analysis.fit.FitResult;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePathRecorder;
import brink.analysis.paths.SamplePaths;
import brink.analysis.scan.ParameterGrid;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RiskEstimator;
import brink.analysis.scan.RiskMap;
import brink.engine.state.Workers;
import brink.export.FigureFormat;
import brink.expr.text.ExprPrinter;
import brink.expr.text.Names;
import brink.model.Model;
import brink.model.Setting;
import brink.model.input.InputException;
import brink.model.recipe.Recipe;
import brink.plot.chart.CountsChart;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.RegimeMapChart;
import brink.plot.chart.RiskMapChart;
import brink.plot.chart.TimeSeriesChart;
import brink.plot.figure.Figure;
import brink.plot.figure.FigureLayout;
import brink.plot.figure.PageSize;
import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import brink.workspace.Workspace;
import brink.workspace.WorkspaceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The charts of a workspace. Whatever one needs is computed from the recipe, unless it has been handed in. */
public final class WorkspaceCharts {
    private final Workspace workspace;
    private final Recipe recipe;
    private final ViewSettings view;
    private final Workers workers;
    private final DoubleConsumer progress;
    private final Map<ChartKind, ChartJob.ChartData> results = new EnumMap<>(ChartKind.class);
    private @Nullable SamplePaths traces;
    private @Nullable Ensemble ensemble;
    private @Nullable FitDiagnostics fitDiagnostics;
    private TimeSeriesChart.@Nullable PinnedRun pinnedRun;

    /** Finished results of this very recipe, which need not be computed again. */
    public record Precomputed(
            @Nullable SamplePaths traces, @Nullable Ensemble ensemble, ChartJob.@Nullable ChartData result) {}

    /** {@code progress} gets the share done of whichever part is being computed. */
    public WorkspaceCharts(Workspace workspace, Workers workers, DoubleConsumer progress) {
        this.workspace = workspace;
        this.recipe = workspace.recipe();
        this.view = workspace.view();
        this.workers = workers;
        this.progress = progress;
    }

    public WorkspaceCharts withPrecomputed(Precomputed known) {
        traces = known.traces;
        ensemble = known.ensemble;
        if (known.result != null) {
            results.put(known.result.kind(), known.result);
        }
        return this;
    }

    public static TimeSeriesChart.PinnedRun pinnedRun(Recipe pinned, Workers workers) {
        return new TimeSeriesChart.PinnedRun(
                SamplePathRecorder.recordWholeRun(pinned, SamplePaths.PathSelection.NONE, workers, _ -> {}),
                Ensemble.of(pinned, List.of(), workers, _ -> {}));
    }

    public Chart chart(ChartKind kind) {
        Model model = recipe.model();
        kind.requireAvailable(model);

        return switch (kind) {
            case SERIES ->
                new TimeSeriesChart(
                        traces(),
                        ensemble(),
                        pinnedRunIfAny(),
                        workspace.counts().orElse(null),
                        view);
            case PHASE ->
                new PhaseChart(
                        traces(),
                        ensemble(),
                        pinnedRunIfAny(),
                        workspace.counts().orElse(null),
                        view);
            case COUNTS -> new CountsChart(fitDiagnostics(), view);
            case MAP, SWEEP, DENSITY, EXTINCTION ->
                results.computeIfAbsent(
                                kind,
                                _ -> ChartJob.of(kind, workspace)
                                        .computation()
                                        .run(workers, part -> progress.accept(part.fractionDone())))
                        .chart(recipe.latestSetting(), view);
        };
    }

    /** A map's picture needs only some of its cells; its table has every one. */
    public Chart.ChartTable table(ChartKind kind) {
        if (kind != ChartKind.MAP) {
            return chart(kind).table();
        }
        kind.requireAvailable(recipe.model());
        boolean withRisk = view.isOn(ViewToggle.RISK);
        List<ParameterGrid> axes = withRisk
                ? view.axes().riskMapGrids(recipe.model())
                : view.axes().regimeMapGrids(recipe.model());
        RegimeMap map = RegimeMap.of(
                recipe.latestSetting(),
                axes.get(0),
                axes.get(1),
                RegimeMap.Shard.WHOLE,
                workspace.mapBudget(),
                workers,
                part -> progress.accept(part.fractionDone()));
        if (!withRisk) {
            return RegimeMapChart.table(map, recipe.latestSetting());
        }
        RiskMap risks = RiskMap.of(
                recipe.latestSetting(),
                map.x(),
                map.y(),
                RegimeMap.Shard.WHOLE,
                new RiskEstimator(recipe.run(), view.level()::of),
                workers,
                part -> progress.accept(part.fractionDone()));
        return new RiskMapChart(risks, map, recipe.latestSetting(), view).table();
    }

    private FitDiagnostics fitDiagnostics() {
        FitRequest study = workspace.study();
        if (study == null) {
            throw new InputException("there are no counts to draw: open some, or give --data");
        }
        if (fitDiagnostics == null) {
            fitDiagnostics =
                    FitDiagnostics.of(recipe.with(recipe.latestSetting()).withChanges(List.of()), study, workers);
        }
        return fitDiagnostics;
    }

    private SamplePaths traces() {
        if (traces == null) {
            traces = SamplePathRecorder.recordWholeRun(recipe, view.pathSelection(recipe.model()), workers, _ -> {});
        }
        return traces;
    }

    private Ensemble ensemble() {
        if (ensemble == null) {
            ensemble = Ensemble.of(
                    recipe,
                    List.of(),
                    workers,
                    part -> progress.accept(part.bands().end() / recipe.run().tEnd()));
        }
        return ensemble;
    }

    private TimeSeriesChart.@Nullable PinnedRun pinnedRunIfAny() {
        Recipe pinned = workspace.pinned();
        if (pinnedRun == null && pinned != null) {
            pinnedRun = pinnedRun(pinned, workers);
        }
        return pinnedRun;
    }

    public Figure figure(List<ChartKind> kinds) {
        return new Figure(
                recipe.model().title(),
                settingsLine(kinds),
                kinds.stream().map(this::chart).toList(),
                view);
    }

    /** The scenario, any estimates, the values that differ from the file's, and how the paths were simulated. */
    private String settingsLine(List<ChartKind> kinds) {
        Model model = recipe.model();
        Setting base = recipe.withFileValues().setting();
        List<String> parts = new ArrayList<>();
        if (!recipe.scenario().isEmpty()) {
            parts.add("scenario: " + model.scenario(recipe.scenario()).displayName());
        }
        FitResult fit = workspace.fit().orElse(null);
        if (fit != null && kinds.contains(ChartKind.COUNTS)) {
            for (int k = 0; k < fit.estimates().size(); k++) {
                String estimate = fit.label(k) + " = " + fit.estimates().get(k).words();
                parts.add(estimate.replace(' ', '\u00a0')); // no-break spaces keep it on one line
            }
            base = base.with(fit.values());
        }
        recipe.setting().differencesFrom(base).forEach((name, value) -> {
            boolean isStart = model.equations().names().contains(name);
            parts.add(Names.pretty(name) + (isStart ? "(0)" : "") + " = " + ExprPrinter.pretty(value));
        });
        // A fit and a map of regimes choose their own paths and steps.
        boolean isFit = kinds.equals(List.of(ChartKind.COUNTS));
        boolean isRegimeMap = kinds.equals(List.of(ChartKind.MAP)) && !view.isOn(ViewToggle.RISK);
        parts.add(isFit || isRegimeMap ? "seed " + recipe.run().seed() : MethodsText.brief(recipe));
        return String.join(" · ", parts);
    }

    /** Returns why the page is too small for the figure, if it is. */
    public Optional<String> write(Path file, List<ChartKind> kinds, Function<Figure, PageSize> size) {
        Figure figure = figure(kinds);
        PageSize page = size.apply(figure);
        FigureLayout layout = figure.layOut(page);
        String workspaceText = WorkspaceFile.write(workspace.with(view.withCharts(kinds)));
        FigureFormat.of(file).write(file, layout, page, workspaceText, workers);
        return layout.sizeWarning();
    }
}
