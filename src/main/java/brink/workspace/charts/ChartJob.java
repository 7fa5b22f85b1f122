package brink.workspace.charts;

import brink.analysis.longrun.Budget;
import brink.analysis.scan.ParameterGrid;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RiskEstimator;
import brink.analysis.scan.RiskMap;
import brink.analysis.scan.Sweep;
import brink.engine.record.ExtinctionCurves;
import brink.engine.record.StationaryDensities;
import brink.engine.state.Workers;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.recipe.Recipe;
import brink.plot.chart.DensityChart;
import brink.plot.chart.ExtinctionChart;
import brink.plot.chart.RegimeMapChart;
import brink.plot.chart.RegionShapes;
import brink.plot.chart.RiskMapChart;
import brink.plot.chart.SweepChart;
import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.plot.view.QuasiExtinctionLevel;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import brink.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The computing and building of a chart that has a result of its own. The window's tabs and the exports share it.
 *
 * @param inputs all that the result depends on: jobs with equal inputs give equal results
 */
public record ChartJob(List<Object> inputs, ChartComputation computation) {
    /** Computes a result, reporting snapshots on the way. */
    public interface ChartComputation {
        ChartData run(Workers workers, Consumer<ChartData> snapshots);
    }

    /** A result, or the {@code fractionDone} of it that is done. One result is valid for any view, and any slider along its axes. */
    public record ChartData(
            ChartKind kind, Model model, double fractionDone, BiFunction<Setting, ViewSettings, Chart> builder) {
        public static ChartData of(RegionShapes regions, Model model) {
            return new ChartData(
                    ChartKind.MAP,
                    model,
                    regions.map().fractionDone(),
                    (setting, _) -> new RegimeMapChart(regions, setting));
        }

        public static ChartData of(RiskMap risks, @Nullable RegimeMap regimes, Model model) {

            return new ChartData(
                    ChartKind.MAP,
                    model,
                    risks.fractionDone(),
                    (setting, view) -> new RiskMapChart(risks, regimes, setting, view));
        }

        public Chart chart(Setting setting, ViewSettings view) {
            return builder.apply(setting, view);
        }
    }

    /** The kind must be one of {@link ChartKind#TABS}, and available for this model. */
    public static ChartJob of(ChartKind kind, Workspace workspace) {
        Recipe recipe = workspace.recipe();
        ViewSettings view = workspace.view();
        return switch (kind) {
            case MAP ->
                view.isOn(ViewToggle.RISK)
                        ? riskMap(workspace)
                        : regimeMap(
                                recipe.latestSetting(),
                                view.axes().regimeMapGrids(recipe.model()),
                                workspace.mapBudget());
            case SWEEP ->
                sweep(
                        recipe,
                        view.axes().sweptParameter(recipe.model()).orElseThrow(),
                        view.isOn(ViewToggle.RISK) ? Optional.of(view.level()) : Optional.empty());
            case DENSITY -> densities(recipe, view);
            case EXTINCTION -> extinctions(recipe, view.level());
            case SERIES, PHASE, COUNTS -> throw new IllegalArgumentException(kind + " is not a tab");
        };
    }

    private static ChartJob regimeMap(Setting setting, List<ParameterGrid> axes, Budget budget) {
        ParameterGrid x = axes.get(0);
        ParameterGrid y = axes.get(1);
        Map<List<Integer>, Double> borders = new ConcurrentHashMap<>();
        Function<RegimeMap, ChartData> result =
                map -> ChartData.of(RegionShapes.of(map, setting, borders), setting.model());
        return new ChartJob(
                List.of(ChartKind.MAP, axes, budget, ignoringAxes(setting, x, y)),
                (workers, snapshots) -> result.apply(RegimeMap.forPicture(
                        setting, x, y, budget, workers, map -> snapshots.accept(result.apply(map)))));
    }

    private static ChartJob riskMap(Workspace workspace) {
        Setting setting = workspace.recipe().latestSetting();
        RunSettings run = workspace.recipe().run();
        QuasiExtinctionLevel level = workspace.view().level();
        List<ParameterGrid> axes = workspace.view().axes().riskMapGrids(setting.model());
        ParameterGrid x = axes.get(0);
        ParameterGrid y = axes.get(1);

        return new ChartJob(
                List.of(ViewToggle.RISK, axes, run, level, ignoringAxes(setting, x, y)), (workers, snapshots) -> {
                    RiskMap risks = RiskMap.forPicture(
                            setting,
                            x,
                            y,
                            new RiskEstimator(run, level::of),
                            workers,
                            part -> snapshots.accept(ChartData.of(part, null, setting.model())));
                    return ChartData.of(risks, null, setting.model());
                });
    }

    /** A map does not depend on the values of the two parameters along its axes, so they are set to 0 among its inputs. */
    private static Setting ignoringAxes(Setting setting, ParameterGrid x, ParameterGrid y) {
        return setting.withSliderAt(x.parameter(), 0).withSliderAt(y.parameter(), 0);
    }

    private static ChartJob sweep(Recipe recipe, Parameter swept, Optional<QuasiExtinctionLevel> level) {
        Function<Sweep, ChartData> result = sweep -> new ChartData(
                ChartKind.SWEEP,
                recipe.model(),
                sweep.fractionDone(),
                (setting, view) -> new SweepChart(sweep, setting, view));
        return new ChartJob(
                List.of(
                        ChartKind.SWEEP,
                        swept,
                        level,
                        recipe.run(),
                        recipe.latestSetting().withSliderAt(swept.name(), 0)),
                (workers, snapshots) -> result.apply(Sweep.of(
                        recipe,
                        swept,
                        level.map(at -> new RiskEstimator(recipe.run(), at::of)),
                        workers,
                        sweep -> snapshots.accept(result.apply(sweep)))));
    }

    private static ChartJob densities(Recipe recipe, ViewSettings chosen) {
        return new ChartJob(List.of(ChartKind.DENSITY, recipe, chosen.phase()), (workers, _) -> {
            StationaryDensities densities =
                    StationaryDensities.of(recipe, chosen.phase(recipe.latestSetting()), workers);
            return new ChartData(
                    ChartKind.DENSITY,
                    recipe.model(),
                    1,
                    (setting, view) -> new DensityChart(densities, setting, view));
        });
    }

    private static ChartJob extinctions(Recipe recipe, QuasiExtinctionLevel level) {
        return new ChartJob(List.of(ChartKind.EXTINCTION, recipe, level), (workers, _) -> {
            ExtinctionCurves curves = ExtinctionCurves.of(recipe, level.of(recipe.setting()), workers);
            return new ChartData(
                    ChartKind.EXTINCTION,
                    recipe.model(),
                    1,
                    (_, view) -> new ExtinctionChart(curves, recipe.setting(), view));
        });
    }
}
