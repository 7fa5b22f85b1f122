package brink.ui.startup;

import brink.model.Parameter;
import brink.plot.chart.TimeSeriesChart;
import brink.ui.MainWindow;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.summary.ResultForSetting;
import javafx.application.Platform;

/** For the build's training run and its start-up check: waits for the first results, drags a slider, and closes. */
final class WindowTrainingRun {
    private static final int MOVES = 300;

    private final MainWindow window;
    private final Session session;
    private int moves;

    WindowTrainingRun(MainWindow window) {
        this.window = window;
        session = window.windowState().session();
    }

    void start() {
        Signal.watchAll(
                () -> Platform.runLater(this::advance),
                window.drawnSeries(),
                window.windowState().results().check);
    }

    private void advance() {
        boolean drawn = window.drawnSeries().get().orElse(null) instanceof TimeSeriesChart chart
                && chart.samplePaths().recipe().equals(session.recipe());
        boolean checked = window.windowState()
                .results()
                .check
                .get()
                .filter(ResultForSetting::finished)
                .isPresent();
        if (!drawn || (moves == 0 && !checked)) {
            return;
        }
        moves++;
        if (moves < MOVES) {
            Parameter slider = session.model.get().sliders().getFirst();
            window.windowState().sliders().press();
            window.windowState()
                    .sliders()
                    .moveTo(slider.name(), slider.min() + (slider.max() - slider.min()) * moves / MOVES);
        } else if (moves == MOVES) {
            window.close();
        }
    }
}
