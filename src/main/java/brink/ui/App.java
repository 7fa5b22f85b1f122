package brink.ui;

import brink.engine.Pace;
import brink.export.Opened;
import brink.model.Catalogue;
import brink.model.InputException;
import brink.model.Recipe;
import brink.plot.RasterSurface;
import brink.plot.SeriesChart;
import brink.plot.Sheet;
import brink.plot.Theme;
import brink.plot.Typeface;
import brink.plot.View;
import brink.service.Channel;
import brink.service.TraceRecorder;
import brink.service.Traces;
import brink.ui.state.Home;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;

/** Starts JavaFX and opens the window. */
public final class App {
    private App() {}

    /** Returns when the window has been closed. */
    public static void open(Optional<Opened> opened) {
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        Thread.ofPlatform().daemon().start(App::warmUp);
        try {
            Platform.startup(() -> {
                try {
                    Stage stage = new Stage();
                    MainWindow window = new MainWindow(stage, new Home(Home.standardFolder()), new Dialogs(stage));
                    Thread.currentThread()
                            .setUncaughtExceptionHandler(
                                    (_, e) -> window.desk().session().fail(Channel.describe(e)));
                    stage.addEventHandler(
                            WindowEvent.WINDOW_HIDDEN, _ -> Platform.runLater(() -> closed.complete(true)));
                    opened.ifPresent(window.desk().documents()::show);
                    if (Boolean.getBoolean("brink.rehearse")) {
                        window.closeOnceDrawn();
                    }
                } catch (RuntimeException | LinkageError e) {
                    closed.completeExceptionally(e);
                }
            });
        } catch (RuntimeException | LinkageError e) {
            throw new InputException(
                    "cannot open a window (" + e.getMessage() + "). The commands need no display: see 'brink --help'");
        }
        closed.join();
    }

    /** Draws a first figure on the other core while JavaFX starts, so that the real one finds its code loaded. */
    private static void warmUp() {
        Recipe recipe = Recipe.of(Catalogue.model(Catalogue.FIRST));
        Traces traces = TraceRecorder.wholeRun(recipe, Traces.Wanted.NONE, Pace.of(1), _ -> {});
        java.awt.image.BufferedImage image =
                new java.awt.image.BufferedImage(600, 300, java.awt.image.BufferedImage.TYPE_INT_RGB);
        try (RasterSurface surface = new RasterSurface(image, 1, Typeface.SCREEN, Theme.LIGHT.paper)) {
            new SeriesChart(traces, null, null, View.DEFAULT)
                    .draw(
                            new Sheet(surface, Theme.LIGHT, View.DEFAULT, Map.of()),
                            image.getRaster().getBounds());
        }
    }
}
