package brink.ui;

import brink.model.Catalogue;
import brink.service.Channel;
import java.util.concurrent.CompletableFuture;
import brink.ui.state.Home;
import brink.model.InputException;
import java.util.Map;
import brink.export.Opened;
import java.util.Optional;
import brink.engine.Pace;
import javafx.application.Platform;
import brink.plot.RasterSurface;
import brink.model.Recipe;
import brink.plot.SeriesChart;
import brink.plot.Sheet;
import javafx.stage.Stage;
import brink.plot.Theme;
import brink.service.TraceRecorder;
import brink.service.Traces;
import brink.plot.Typeface;
import brink.plot.View;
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
                    Thread.currentThread().setUncaughtExceptionHandler((_, e) -> window.desk().session().fail(Channel.describe(e)));
                    stage.addEventHandler(WindowEvent.WINDOW_HIDDEN, _ -> Platform.runLater(() -> closed.complete(true)));
                    opened.ifPresent(window.desk().documents()::show);
                    if (Boolean.getBoolean("brink.rehearse")) { window.closeOnceDrawn(); }
                } catch (RuntimeException | LinkageError e) {
                    closed.completeExceptionally(e);
                }
            });
        } catch (RuntimeException | LinkageError e) {
            throw new InputException("cannot open a window (" + e.getMessage() + "). The commands need no display: see 'brink --help'");
        }
        closed.join();
    }

    /** Draws a first figure on the other core while JavaFX starts, so that the real one finds its code loaded. */
    private static void warmUp() {
        Recipe recipe = Recipe.of(Catalogue.model(Catalogue.FIRST));
        Traces traces = TraceRecorder.wholeRun(recipe, Traces.Wanted.NONE, Pace.of(1), _ -> {});
        java.awt.image.BufferedImage image = new java.awt.image.BufferedImage(600, 300, java.awt.image.BufferedImage.TYPE_INT_RGB);
        try (RasterSurface surface = new RasterSurface(image, 1, Typeface.SCREEN, Theme.LIGHT.paper)) {
            new SeriesChart(traces, null, null, View.DEFAULT).draw(new Sheet(surface, Theme.LIGHT, View.DEFAULT, Map.of()), image.getRaster().getBounds());
        }
    }
}
