package brink.ui.dialogs;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;

import brink.model.file.Assets;
import brink.ui.dialogs.figure.ExportPane;
import brink.ui.dialogs.fit.CountsForm;
import brink.ui.dialogs.fit.FitPane;
import brink.ui.manual.ManualPane;
import brink.ui.state.FitController;
import brink.ui.state.WindowState;
import brink.ui.widgets.Desktop;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import brink.workspace.OpenedDocument;
import brink.workspace.charts.MethodsText;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.TextArea;
import javafx.scene.image.Image;
import javafx.scene.image.ImageView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;

/** The small windows beside the main one. Each is made when first asked for, and none blocks the sliders. */
public final class SideWindows {
    private record KeyHelp(String keys, String effect) {}

    private static final List<KeyHelp> KEYS = List.of(
            new KeyHelp("Tab, Shift+Tab", "Move between controls (Ctrl+Tab leaves the editor)"),
            new KeyHelp("← → Home End", "Move the slider that has the focus"),
            new KeyHelp("Shortcut+Z, Shortcut+Shift+Z", "Undo and redo a change of values, or of text in the editor"),
            new KeyHelp(
                    Desktop.current().modelShortcut() + ", Shortcut+E, Shortcut+I",
                    "Choose a model, edit it, see its equations"),
            new KeyHelp("Shortcut+L, Shortcut+.", "Live on or off, and pause"),
            new KeyHelp("Wheel, + and −", "Zoom a chart; Shift with the wheel zooms its height"),
            new KeyHelp("Drag, Shift+arrows", "Pan a chart (on the map, Shift and drag); 0 resets"),
            new KeyHelp("Arrows on a chart", "Move the read-out; Enter acts as a click there"),
            new KeyHelp("Shortcut+B, Esc", "Fold or show the side panel; go back from a chart that fills the window"),
            new KeyHelp("Click on the phase plane", "Start there; with Shift, add a second start"),
            new KeyHelp("Click on the map or sweep", "Move the sliders there"));

    private static final String FIT_TITLE = "Fit to counts";

    private final WindowState windowState;
    private final Stage owner;
    private final Map<String, Stage> windowsByTitle = new HashMap<>();

    public SideWindows(WindowState windowState, Stage owner) {
        this.windowState = windowState;
        this.owner = owner;
    }

    public void showEquations() {
        show("Equations", 760, 520, _ -> new EquationsPane(windowState));
    }

    public void showClauses() {
        show("All clauses and notes", 640, 620, _ -> new ClausesPane(windowState.session()));
    }

    public void showExport() {
        show(
                "Export a figure",
                Math.min(1040, owner.getWidth() - 40),
                600,
                stage -> new ExportPane(windowState, stage));
    }

    public void showFit() {
        show(
                FIT_TITLE,
                Math.min(1120, owner.getWidth() - 300),
                740,
                stage -> new FitPane(windowState, stage, this::showExport));
    }

    public void showManual() {
        show("Manual", Math.min(1000, owner.getWidth() - 40), 720, _ -> new ManualPane());
    }

    public void showMethods() {
        show("Methods paragraph", 560, 280, _ -> {
            TextArea text = readOnlyTextArea("methods", "Methods paragraph");
            windowState
                    .session()
                    .workspace
                    .watch(_ -> text.setText(
                            MethodsText.paragraphs(windowState.session().snapshot())));
            return Widgets.styled(
                    new VBox(
                            10,
                            text,
                            Widgets.button(
                                    "copy-methods",
                                    "Copy",
                                    "Copy the paragraph",
                                    () -> Widgets.copyText(text.getText()))),
                    "sheet");
        });
    }

    public void showKeys() {
        show("Keys and gestures", 620, Region.USE_COMPUTED_SIZE, _ -> {
            GridPane grid = Widgets.styled(new GridPane(18, 8), "sheet");
            for (KeyHelp help : KEYS) {
                grid.addRow(
                        grid.getRowCount(),
                        Widgets.unshrinkable(label(Desktop.current().nativeKeyNames(help.keys), "strong")),
                        paragraph(help.effect));
            }
            return grid;
        });
    }

    /** Counts, and anything that carries counts, open beside the model. */
    public void open(Path file) {
        if (!FitController.isTable(file)) {
            windowState.documents().open(() -> OpenedDocument.of(file), this::showAnyCounts);
            return;
        }
        windowState.fitting().open(file);
        showFit();
    }

    private void showAnyCounts() {
        if (windowState.fitting().fitRequest.get().isPresent()) {
            showFit();
        }
    }

    public void showAbout() {
        show("About Brink", 720, 460, _ -> {
            TextArea notices = readOnlyTextArea("notices", "Licence and notices");
            notices.setText(Assets.text("LICENSE") + "\n" + Assets.text("NOTICES.txt"));
            return Widgets.styled(
                    new VBox(
                            12,
                            Widgets.row(
                                    14,
                                    new ImageView(
                                            new Image(Assets.url("icon.png").toExternalForm(), 56, 56, true, true)),
                                    new VBox(
                                            label("Brink " + Assets.version(), "number"),
                                            label("How much noise can this ecosystem take?", "muted"))),
                            notices),
                    "sheet");
        });
    }

    private static TextArea readOnlyTextArea(String id, String help) {
        TextArea text = Widgets.growing(Widgets.described(new TextArea(), id, help));
        text.setEditable(false);
        text.setWrapText(true);
        return text;
    }

    /** The height may be {@link Region#USE_COMPUTED_SIZE}, for the content's own. */
    private void show(String title, double width, double height, Function<Stage, Region> content) {
        Stage stage = windowsByTitle.computeIfAbsent(title, _ -> createWindow(title, width, height, content));
        stage.show();
        stage.requestFocus();
    }

    private Stage createWindow(String title, double width, double height, Function<Stage, Region> content) {
        boolean isFit = title.equals(FIT_TITLE);
        Stage stage = new Stage();
        stage.initOwner(owner);
        stage.setTitle(title);
        stage.getIcons().setAll(owner.getIcons());
        Region root = content.apply(stage);
        double maxHeight = owner.getHeight() - (isFit ? 105 : 130);
        root.setPrefSize(width, height == Region.USE_COMPUTED_SIZE ? height : Math.min(height, maxHeight));
        stage.setScene(new Scene(root));
        stage.getScene().getStylesheets().add(Styling.styleSheet());
        if (isFit) {
            acceptDrops(stage.getScene(), this::open);
            addFitShortcuts(stage.getScene());
        }
        stage.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                stage.hide();
            }
        });
        place(stage, width, isFit ? 1 : 0.5);
        return stage;
    }

    private void addFitShortcuts(Scene scene) {
        Map<KeyCombination, Runnable> shortcuts = scene.getAccelerators();
        shortcuts.put(KeyCombination.keyCombination("Shortcut+Z"), windowState.session()::undo);
        shortcuts.put(KeyCombination.keyCombination("Shortcut+Shift+Z"), windowState.session()::redo);
        shortcuts.put(KeyCombination.keyCombination("Shortcut+V"), () -> CountsForm.paste(windowState.fitting()));
    }

    /** {@code alignment} is 0.5 for the middle, and 1 for the right, which leaves the sliders free. */
    private void place(Stage window, double width, double alignment) {
        Runnable move = () -> {
            window.setX(owner.getX() + (owner.getWidth() - width) * alignment);
            window.setY(owner.getY() + 76);
        };
        move.run();
        // GTK sometimes drops the first request, and leaves the title bar off the screen.
        PauseTransition again = new PauseTransition(javafx.util.Duration.millis(250));
        again.setOnFinished(_ -> move.run());
        again.play();
    }

    public static void acceptDrops(Scene scene, Consumer<Path> open) {
        scene.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles()) {
                event.acceptTransferModes(TransferMode.COPY);
            }
        });
        scene.setOnDragDropped(event -> {
            List<File> files = event.getDragboard().getFiles();
            // Later, since opening may ask a question, and the drag must end first.
            files.stream().findFirst().ifPresent(file -> Platform.runLater(() -> open.accept(file.toPath())));
            event.setDropCompleted(!files.isEmpty());
        });
    }
}
