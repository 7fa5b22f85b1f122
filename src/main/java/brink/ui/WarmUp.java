package brink.ui;

import brink.engine.Pace;
import brink.model.Catalogue;
import brink.model.Recipe;
import brink.plot.Chart;
import brink.plot.PhaseChart;
import brink.plot.Pixels;
import brink.plot.ScreenSurface;
import brink.plot.SeriesChart;
import brink.plot.Sheet;
import brink.plot.Theme;
import brink.plot.View;
import brink.service.Channel;
import brink.service.Ensemble;
import brink.service.Priority;
import brink.service.TraceRecorder;
import brink.service.Traces;
import brink.ui.state.Desk;
import java.util.List;
import java.util.Map;

/** Runs and draws paths that nobody sees, so that the first real ones find their code loaded and compiled. */
final class WarmUp {
    private static final int ROUNDS_TO_COMPILE = 80;

    private WarmUp() {}

    static void whenIdle(Desk desk) {
        new Channel<Boolean>(desk.scheduler(), Priority.IDLE, desk.thread(), _ -> {}, desk.session()::fail)
                .submit((ticket, _) -> {
                    rounds(ROUNDS_TO_COMPILE, ticket);
                    return true;
                });
    }

    static void rounds(int count, Pace pace) {
        Recipe recipe = Recipe.of(Catalogue.model(Catalogue.FIRST));
        Ensemble ensemble =
                count == 1 ? null : Ensemble.of(recipe.with(recipe.run().withPaths(256)), pace, _ -> {});
        Pixels pixels = new Pixels(600, 300);
        for (int round = 0; round < count; round++) {
            Traces traces = TraceRecorder.wholeRun(recipe.checked(), Traces.Wanted.NONE, pace, _ -> {});
            for (Chart chart : List.of(
                    new SeriesChart(traces, ensemble, null, View.DEFAULT),
                    new PhaseChart(traces, ensemble, null, View.DEFAULT))) {
                try (ScreenSurface surface = new ScreenSurface(pixels, 1, Theme.LIGHT.paper)) {
                    chart.draw(
                            new Sheet(surface, Theme.LIGHT, View.DEFAULT, Map.of()),
                            pixels.image().getRaster().getBounds());
                }
            }
        }
    }
}
