package brink.ui;

import static brink.ui.widgets.Widgets.styled;
import static java.util.Objects.requireNonNull;

import brink.model.file.Assets;
import brink.plot.frame.Chart;
import brink.ui.charts.ChartArea;
import brink.ui.controls.ControlsPane;
import brink.ui.dialogs.SideWindows;
import brink.ui.editor.EditorPane;
import brink.ui.panel.SidePanel;
import brink.ui.panel.VerdictStrip;
import brink.ui.state.PanelLayout;
import brink.ui.state.WindowState;
import brink.ui.state.files.ModelDraft;
import brink.ui.state.files.Prompts;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.session.Signal;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import brink.workspace.OpenedDocument;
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
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/** Lays the window out, and looks after its life: showing, dropped files, closing. */
public final class MainWindow {

    /** The heights of the menus with the top bar, and of the footer. */
    private static final double TOP_HEIGHT = 74;

    private static final double FOOTER_HEIGHT = 27;

    private static final double PREFERRED_WIDTH = 1440;
    private static final double PREFERRED_HEIGHT = 900;
    private static final double MIN_WIDTH = 1000;
    private static final double MIN_HEIGHT = 600;

    /** What the desktop's title bar and frame add to the height. */
    private static final double DECORATION_HEIGHT = 40;

    private static final double AUTOSAVE_MILLIS = 500;

    private final BorderPane root;
    private final Stage stage;
    private final WindowState windowState;
    private final ChartArea charts;
    private final PanelLayout layout = new PanelLayout();
    private final Timeline autosaveTimer;
    private @Nullable EditorPane editor;
    private boolean controlsAdded;

    public MainWindow(Stage stage, SettingsStore home, Prompts prompts, Optional<OpenedDocument> opened) {
        this.stage = stage;
        BatchingFxExecutor queue = new BatchingFxExecutor();
        windowState = WindowState.open(home, prompts, queue, queue::executeInNextFrame);

        // Unsaved edits from last time need a question first, and that needs the window.
        boolean mustAsk = windowState.documents().draft.isUnsaved();
        if (!mustAsk) {
            opened.ifPresent(windowState.documents()::switchTo);
        }
        windowState.theme().watch(Styling::apply);
        // This loads the fonts, which must come before the style sheet that names them.
        Styling.smallFont();
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        layout.windowWidth.set(Math.min(PREFERRED_WIDTH, screen.getWidth()));
        charts = new ChartArea(windowState, layout.maximisedChart);
        root = new BorderPane(
                charts,
                placeholder(0, TOP_HEIGHT),
                placeholder(layout.sidePanelShown.get() ? PanelLayout.SIDE_PANEL_WIDTH : 0, 0),
                placeholder(0, FOOTER_HEIGHT),
                placeholder(layout.leftColumnWidth(), 0));
        Scene scene = new Scene(
                root, Math.min(PREFERRED_WIDTH, screen.getWidth()), Math.min(PREFERRED_HEIGHT, screen.getHeight()));
        scene.getStylesheets().add(Styling.styleSheet());
        styled(root, "main-window");
        windowState.theme().watch(theme -> scene.setFill(Styling.colour(theme.background)));
        scene.addPreLayoutPulseListener(queue::beforeLayout);
        scene.widthProperty().subscribe(width -> layout.windowWidth.set(width.doubleValue()));
        scene.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                layout.maximisedChart.set(Optional.empty());
            }
        });
        stage.setScene(scene);
        stage.setMinWidth(Math.min(MIN_WIDTH, screen.getWidth()));
        stage.setMinHeight(Math.min(MIN_HEIGHT, screen.getHeight()));
        if (screen.getWidth() < PREFERRED_WIDTH || screen.getHeight() < PREFERRED_HEIGHT + DECORATION_HEIGHT) {
            stage.setX(screen.getMinX());
            stage.setY(screen.getMinY());
            stage.setMaximized(true);
        }
        stage.getIcons().add(new Image(Assets.url("icon.png").toExternalForm()));
        ModelDraft draft = windowState.documents().draft;
        layout.editorShown.set(draft.isUnsaved());
        Signal.watchAll(
                () -> stage.setTitle((draft.isUnsaved() ? "• " : "")
                        + windowState.session().model.get().title() + " — Brink"),
                windowState.session().model,
                draft.text,
                draft.savedText);
        autosaveTimer = new Timeline(new KeyFrame(
                javafx.util.Duration.millis(AUTOSAVE_MILLIS),
                _ -> windowState.documents().pollAndAutosave()));

        autosaveTimer.setCycleCount(Animation.INDEFINITE);
        autosaveTimer.play();
        stage.setOnCloseRequest(event -> {
            event.consume();
            close();
        });
        stage.show();
        if (mustAsk) {
            opened.ifPresent(windowState.documents()::switchTo);
        }
    }

    private static Region placeholder(double width, double height) {
        Region blank = styled(new Region(), "blank");
        blank.setPrefSize(width, height);
        return blank;
    }

    /** The window opens with its time series alone, since styling all the controls takes as long again. This adds them. */
    public void addControls() {
        if (!controlsAdded) {
            controlsAdded = true;
            charts.addLowerCharts();
            MenuCommands commands = new MenuCommands(windowState, stage, layout, new SideWindows(windowState, stage));
            layOut(commands);
            SideWindows.acceptDrops(stage.getScene(), commands.sideWindows()::open);
            if (windowState.fitting().fitRequest.get().isPresent()) {
                commands.sideWindows().showFit();
            }
            root.applyCss();
            Optional.ofNullable(root.lookup(".slider")).ifPresent(Node::requestFocus);
        }
    }

    public WindowState windowState() {
        return windowState;
    }

    /** The chart that is on screen in the time series' place. */
    public Signal<Optional<Chart>> drawnSeries() {
        return charts.drawnSeries();
    }

    private void layOut(MenuCommands commands) {
        SidePanel panel = new SidePanel(windowState, commands.sideWindows()::showClauses);
        Region strip = new VerdictStrip(windowState, layout.sidePanelShown);
        Region left = leftColumn();
        Signal.watchAll(
                () -> {
                    boolean filled = layout.maximisedChart.get().isPresent();
                    Widgets.setShown(left, !filled);
                    Widgets.setShown(panel, !filled && layout.sidePanelShown.get());
                    Widgets.setShown(strip, !filled && (!layout.sidePanelShown.get() || !layout.sidePanelFits.get()));
                },
                layout.maximisedChart,
                layout.sidePanelShown,
                layout.sidePanelFits);
        root.setCenter(new VBox(strip, Widgets.growing(charts)));
        root.setTop(new VBox(commands.menuBar(), new TopBar(windowState, commands)));
        root.setRight(panel);
        root.setBottom(new VBox(new NoticeBanner(windowState.session()), new RunStatusBar(windowState)));
        root.setLeft(left);
    }

    /** The sliders, with the editor beside or above them while it is open. */
    private Region leftColumn() {
        SplitPane column = styled(new SplitPane(new ControlsPane(windowState)), "left-column");
        layout.editorShown.watch(on -> {
            if (on && editor == null) {
                editor = new EditorPane(windowState, () -> layout.editorShown.set(false));
            }
            column.getItems().remove(editor);
            if (on) {
                column.getItems().addFirst(editor);
                Platform.runLater(requireNonNull(editor)::focusText);
            }
        });
        Signal.watchAll(
                () -> {
                    column.setPrefWidth(layout.leftColumnWidth());
                    column.setOrientation(
                            layout.isEditorBesideSliders() ? Orientation.HORIZONTAL : Orientation.VERTICAL);
                    Widgets.setDivider(
                            column,
                            () -> layout.isEditorBesideSliders()
                                    ? PanelLayout.EDITOR_WIDTH / layout.leftColumnWidth()
                                    : 0.52);
                },
                layout.editorShown,
                layout.windowWidth.map(_ -> List.of(layout.isEditorBesideSliders(), layout.slidersWidth())));
        return column;
    }

    /** Closes, unless the user would rather keep unsaved edits. */
    public void close() {
        if (windowState.documents().close()) {
            autosaveTimer.stop();
            windowState.scheduler().close();
            // Popups first: GTK crashes if one outlives its owner.
            List.copyOf(Window.getWindows()).reversed().stream()
                    .filter(window -> !window.equals(stage))
                    .forEach(Window::hide);
            stage.close();
        }
    }
}
