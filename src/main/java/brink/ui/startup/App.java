package brink.ui.startup;

import brink.model.file.Catalogue;
import brink.model.input.InputException;
import brink.plot.surface.KeptPixels;
import brink.plot.surface.LineRasteriser;
import brink.plot.surface.Pen;
import brink.plot.surface.ScreenSurface;
import brink.plot.surface.Theme;
import brink.plot.text.Typeface;
import brink.ui.MainWindow;
import brink.ui.dialogs.ModalDialogs;
import brink.ui.state.files.SettingsStore;
import brink.workspace.OpenedDocument;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;

/** Starts JavaFX and opens the window. */
public final class App {
    /** The controls are added after this long even if there is no picture yet. */
    private static final double MAX_WAIT_FOR_PICTURE_MILLIS = 700;

    /** A painted frame reaches the screen through the JavaFX thread, which is left free this long for it. */
    private static final long FIRST_FRAME_MILLIS = 150;

    private App() {}

    /** Returns when the window has been closed. */
    public static void open(Optional<OpenedDocument> opened) {
        CompletableFuture<Boolean> closed = new CompletableFuture<>();

        Thread.startVirtualThread(App::preload);
        CompletableFuture<SettingsStore> settings = CompletableFuture.supplyAsync(
                () -> new SettingsStore(SettingsStore.standardFolder()), Thread::startVirtualThread);
        try {
            Platform.startup(() -> {
                try {
                    Stage stage = new Stage();
                    MainWindow window = new MainWindow(stage, settings.join(), new ModalDialogs(stage), opened);

                    Thread.currentThread()
                            .setUncaughtExceptionHandler(
                                    (_, e) -> window.windowState().session().showError(InputException.describe(e)));
                    stage.addEventHandler(
                            WindowEvent.WINDOW_HIDDEN, _ -> Platform.runLater(() -> closed.complete(true)));

                    addControlsAfterFirstFrame(window);
                    if (Boolean.getBoolean("brink.rehearse")) {
                        new WindowTrainingRun(window).start();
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

    /** What the first picture needs can be read while the toolkit starts. */
    private static void preload() {
        Catalogue.model(Catalogue.DEFAULT_MODEL);
        try (ScreenSurface surface =
                new ScreenSurface(new LineRasteriser(64, 16), 1, Theme.LIGHT.background, new KeptPixels())) {
            Typeface.SCREEN.glyph('t');
            surface.line(0, 0, 8, 8, new Pen(Theme.LIGHT.foreground, 1));
        }
    }

    /** A model that is slow to draw, or cannot be drawn, must not hold the controls back. */
    private static void addControlsAfterFirstFrame(MainWindow window) {
        PauseTransition timeout = new PauseTransition(javafx.util.Duration.millis(MAX_WAIT_FOR_PICTURE_MILLIS));
        timeout.setOnFinished(_ -> window.addControls());
        timeout.play();
        CompletableFuture<Boolean> drawn = new CompletableFuture<>();
        window.drawnSeries().watch(chart -> chart.ifPresent(_ -> drawn.complete(true)));

        var _ = drawn.thenRunAsync(
                window::addControls,
                CompletableFuture.delayedExecutor(FIRST_FRAME_MILLIS, TimeUnit.MILLISECONDS, Platform::runLater));
    }
}
