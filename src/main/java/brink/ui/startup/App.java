package brink.ui.startup;

import brink.export.Opened;
import brink.model.input.InputException;
import brink.ui.MainWindow;
import brink.ui.dialogs.Dialogs;
import brink.ui.state.Home;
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

        try {
            Platform.startup(() -> {
                try {
                    Stage stage = new Stage();
                    MainWindow window =
                            new MainWindow(stage, new Home(Home.standardFolder()), new Dialogs(stage), opened);

                    Thread.currentThread()
                            .setUncaughtExceptionHandler(
                                    (_, e) -> window.windowState().session().fail(InputException.describe(e)));
                    stage.addEventHandler(
                            WindowEvent.WINDOW_HIDDEN, _ -> Platform.runLater(() -> closed.complete(true)));

                    if (Boolean.getBoolean("brink.rehearse")) {
                        new Rehearser(window).start();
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
}
