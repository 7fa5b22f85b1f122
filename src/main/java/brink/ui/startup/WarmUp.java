package brink.ui.startup;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.TraceRecorder;
import brink.analysis.paths.Traces;
import brink.engine.state.Workers;
import brink.model.Recipe;
import brink.model.file.Catalogue;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.SeriesChart;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.surface.Pixels;
import brink.plot.surface.ScreenSurface;
import brink.plot.surface.Theme;
import brink.plot.view.View;
import brink.service.Channel;
import brink.service.Priority;
import brink.ui.state.WindowState;
import java.util.List;
import java.util.Map;

/** Runs and draws paths that nobody sees, so that the first real ones find their code loaded and compiled. */
public final class WarmUp {
    private static final int ROUNDS_TO_COMPILE = 80;

    private WarmUp() {}

    public static void whenIdle(WindowState windowState) {
        new Channel<Boolean>(
                        windowState.scheduler(),
                        Priority.IDLE,
                        windowState.thread(),
                        _ -> {},
                        windowState.session()::fail)
                .submit((ticket, _) -> {
                    rounds(ROUNDS_TO_COMPILE, ticket);
                    return true;
                });
    }

    static void rounds(int count, Workers workers) {
        Recipe recipe = Recipe.of(Catalogue.model(Catalogue.FIRST));
        Ensemble ensemble =
                count == 1 ? null : Ensemble.of(recipe.with(recipe.run().withPaths(256)), List.of(), workers, _ -> {});
        Pixels pixels = new Pixels(600, 300);
        for (int round = 0; round < count; round++) {
            Traces traces = TraceRecorder.wholeRun(recipe.checked(), Traces.Wanted.NONE, workers, _ -> {});
            for (Chart chart : List.of(
                    new SeriesChart(traces, ensemble, null, View.DEFAULT),
                    new PhaseChart(traces, ensemble, null, View.DEFAULT))) {
                try (ScreenSurface surface = new ScreenSurface(pixels, 1, Theme.LIGHT.paper)) {
                    chart.draw(
                            new ChartCanvas(surface, Theme.LIGHT, View.DEFAULT.zoom(), Map.of()),
                            pixels.image().getRaster().getBounds());
                }
            }
        }
    }
}
