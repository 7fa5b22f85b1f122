package brink.export;

import brink.analysis.longrun.Effort;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.Span;
import brink.analysis.scan.Sweep;
import brink.engine.record.Densities;
import brink.engine.record.Extinctions;
import brink.engine.state.Workers;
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
import brink.plot.view.Level;
import brink.plot.view.View;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The computing and building of a chart that has a result of its own. The window's tabs and the exports share it.
 *
 * @param inputs all that the result depends on: jobs with equal inputs give equal results
 */
public record ChartJob(List<Object> inputs, Work work) {
    /** Computes a result, reporting snapshots on the way. */
    public interface Work {
        Result run(Workers workers, Consumer<Result> snapshots);
    }

    /** A result, or the {@code share} of it that is done. One result serves any view, and any slider along its axes. */
    public record Result(ChartKind kind, Model model, double share, BiFunction<Setting, View, Chart> builder) {
        public static Result of(RegimeMap map, Model model) {
            return new Result(ChartKind.MAP, model, map.share(), (setting, _) -> new MapChart(map, setting));
        }

        public Chart chart(Setting setting, View view) {
            return builder.apply(setting, view);
        }
    }

    /** The kind must be one of {@link ChartKind#TABS}, with no obstacle in this model. */
    public static ChartJob of(ChartKind kind, Workspace workspace) {
        Recipe recipe = workspace.recipe();
        View view = workspace.view();
        return switch (kind) {
            case MAP -> map(recipe.latest(), view.axes().map(recipe.model()), workspace.mapEffort());
            case SWEEP -> sweep(recipe, view.axes().swept(recipe.model()).orElseThrow());
            case DENSITY -> densities(recipe, view);
            case EXTINCTION -> extinctions(recipe, view.level());
            case SERIES, PHASE -> throw new IllegalArgumentException(kind + " draws the run's own paths");
        };
    }

    private static ChartJob map(Setting setting, List<Span> axes, Effort effort) {
        Span x = axes.get(0);
        Span y = axes.get(1);
        Function<RegimeMap, Result> result = map -> Result.of(map, setting.model());
        return new ChartJob(
                List.of(
                        ChartKind.MAP,
                        axes,
                        effort,
                        setting.moved(x.parameter(), 0).moved(y.parameter(), 0)),
                (workers, snapshots) -> result.apply(RegimeMap.of(
                        setting,
                        x,
                        y,
                        RegimeMap.Shard.WHOLE,
                        effort,
                        workers,
                        map -> snapshots.accept(result.apply(map)))));
    }

    private static ChartJob sweep(Recipe recipe, Parameter swept) {
        Function<Sweep, Result> result = sweep -> new Result(
                ChartKind.SWEEP,
                recipe.model(),
                sweep.share(),
                (setting, view) -> new SweepChart(sweep, setting, view));
        return new ChartJob(
                List.of(ChartKind.SWEEP, swept, recipe.run(), recipe.latest().moved(swept.name(), 0)),
                (workers, snapshots) ->
                        result.apply(Sweep.of(recipe, swept, workers, sweep -> snapshots.accept(result.apply(sweep)))));
    }

    private static ChartJob densities(Recipe recipe, View chosen) {
        return new ChartJob(List.of(ChartKind.DENSITY, recipe, chosen.phase()), (workers, _) -> {
            Densities densities = Densities.of(recipe, chosen.phase(recipe.latest()), workers);
            return new Result(
                    ChartKind.DENSITY,
                    recipe.model(),
                    1,
                    (setting, view) -> new DensityChart(densities, setting, view));
        });
    }

    private static ChartJob extinctions(Recipe recipe, Level level) {
        return new ChartJob(List.of(ChartKind.EXTINCTION, recipe, level), (workers, _) -> {
            Extinctions curves = Extinctions.of(recipe, level.of(recipe.setting()), workers);
            return new Result(
                    ChartKind.EXTINCTION,
                    recipe.model(),
                    1,
                    (_, view) -> new ExtinctionChart(curves, recipe.model(), view));
        });
    }
}
