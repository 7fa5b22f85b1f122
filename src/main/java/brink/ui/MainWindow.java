package brink.ui;

import static brink.ui.widgets.Widgets.styled;
import static java.util.Objects.requireNonNull;

import brink.export.Opened;
import brink.model.file.Assets;
import brink.plot.frame.Chart;
import brink.ui.charts.ChartArea;
import brink.ui.controls.ControlsPane;
import brink.ui.dialogs.EditorPane;
import brink.ui.dialogs.SideWindows;
import brink.ui.panel.SidePanel;
import brink.ui.state.Draft;
import brink.ui.state.Home;
import brink.ui.state.Prompts;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Styling;
import java.io.File;
import java.util.List;
import java.util.Optional;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.application.Platform;
import javafx.geometry.Orientation;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.SplitPane;
import javafx.scene.image.Image;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** Lays the window out, and looks after its life: showing, dropped files, closing. */
public final class MainWindow {
    private static final double CONTROLS_WIDTH = 300;
    private static final double EDITOR_WIDTH = 470;

    private final Stage stage;
    private final WindowState windowState;
    private final ChartArea charts;
    private final Signal<Boolean> editing = new Signal<>(false);
    private final Timeline clock;
    private @Nullable EditorPane editor;

    public MainWindow(Stage stage, Home home, Prompts prompts, Optional<Opened> opened) {
        this.stage = stage;
        FxQueue queue = new FxQueue();
        windowState = WindowState.open(home, prompts, queue);
        windowState.scheduler().hold(true);
        // Unsaved edits from last time need a question first, and that needs the window.
        boolean mustAsk = windowState.documents().draft.isUnsaved();
        opened.filter(_ -> !mustAsk).ifPresent(windowState.documents()::show);
        windowState.theme().watch(Styling::apply);
        Styling.small();
        charts = new ChartArea(windowState);
        Commands commands = new Commands(windowState, stage, editing, new SideWindows(windowState, stage));
        BorderPane root = new BorderPane(
                new StackPane(charts, new Banner(windowState.session())),
                new VBox(commands.menuBar(), new TopBar(windowState, commands)),
                new SidePanel(windowState, commands.sideWindows()::clauses),
                new Footer(windowState),
                leftColumn());
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        Scene scene = new Scene(root, Math.min(1440, screen.getWidth()), Math.min(900, screen.getHeight()));
        scene.getStylesheets().add(Styling.styleSheet());
        scene.addPreLayoutPulseListener(queue::drain);
        acceptDrops(scene);
        stage.setScene(scene);
        stage.setMinWidth(Math.min(1100, screen.getWidth()));
        stage.setMinHeight(Math.min(600, screen.getHeight()));
        // The frame needs room too.
        if (screen.getWidth() < 1440 || screen.getHeight() < 940) {
            stage.setX(screen.getMinX());
            stage.setY(screen.getMinY());
            stage.setMaximized(true);
        }
        stage.getIcons().add(new Image(Assets.url("icon.png").toExternalForm()));
        Draft draft = windowState.documents().draft;
        editing.set(draft.isUnsaved());
        Signal.watchAll(
                () -> stage.setTitle((draft.isUnsaved() ? "• " : "")
                        + windowState.session().model.get().title() + " — Brink"),
                windowState.session().model,
                draft.text,
                draft.saved);
        clock = new Timeline(new KeyFrame(javafx.util.Duration.millis(500), _ -> {
            windowState.scheduler().hold(false);
            windowState.documents().tick();
        }));
        drawnSeries()
                .map(Optional::isPresent)
                .watch(drawn -> windowState.scheduler().hold(!drawn));
        clock.setCycleCount(Animation.INDEFINITE);
        clock.play();
        stage.setOnCloseRequest(event -> {
            event.consume();
            close();
        });
        stage.show();

        Optional.ofNullable(root.lookup(".slider")).ifPresent(Node::requestFocus);
        opened.filter(_ -> mustAsk).ifPresent(windowState.documents()::show);
    }

    public WindowState windowState() {
        return windowState;
    }

    /** The chart that is on screen in the time series' place. */
    public Signal<Optional<Chart>> drawnSeries() {
        return charts.drawnSeries();
    }

    /** The sliders, with the editor above them while it is open. */
    private Region leftColumn() {
        SplitPane column = styled(new SplitPane(new ControlsPane(windowState)), "left-column");
        column.setOrientation(Orientation.VERTICAL);
        editing.watch(on -> {
            column.setPrefWidth(on ? EDITOR_WIDTH : CONTROLS_WIDTH);
            if (on && editor == null) {
                editor = new EditorPane(windowState, () -> editing.set(false));
            }
            column.getItems().remove(editor);
            if (on) {
                column.getItems().addFirst(editor);
                column.setDividerPositions(0.7);
                Platform.runLater(requireNonNull(editor)::focusText);
            }
        });
        return column;
    }

    private void acceptDrops(Scene scene) {
        scene.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles()) {
                event.acceptTransferModes(TransferMode.COPY);
            }
        });
        scene.setOnDragDropped(event -> {
            List<File> files = event.getDragboard().getFiles();
            // Later, since opening may ask a question, and the drag must end first.
            files.stream()
                    .findFirst()
                    .ifPresent(file ->
                            Platform.runLater(() -> windowState.documents().open(file.toPath())));
            event.setDropCompleted(!files.isEmpty());
        });
    }

    /** Closes, unless the user would rather keep unsaved edits. */
    public void close() {
        if (windowState.documents().close()) {
            clock.stop();
            windowState.scheduler().close();
            // Popups first: GTK crashes if one outlives its owner.
            List.copyOf(Window.getWindows()).reversed().stream()
                    .filter(window -> !window.equals(stage))
                    .forEach(Window::hide);
            stage.close();
        }
    }
}
