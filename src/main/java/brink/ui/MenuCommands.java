package brink.ui;

import static brink.ui.widgets.Widgets.checkMenuItem;
import static brink.ui.widgets.Widgets.menuItem;

import brink.model.file.Assets;
import brink.plot.figure.PagePreset;
import brink.plot.figure.PageSize;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.ui.charts.OverlayMenu;
import brink.ui.dialogs.SideWindows;
import brink.ui.state.PanelLayout;
import brink.ui.state.WindowState;
import brink.ui.state.files.DocumentController;
import brink.ui.state.session.Session;
import brink.ui.widgets.Desktop;
import brink.ui.widgets.FxImages;
import brink.workspace.OpenedDocument;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.scene.control.Button;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;

/** The menus. Everything that the window can do is in one of them. */
public record MenuCommands(WindowState windowState, Stage stage, PanelLayout layout, SideWindows sideWindows) {
    MenuBar menuBar() {
        Session session = windowState.session();
        DocumentController documents = windowState.documents();
        MenuItem undo = menuItem("Undo", "Shortcut+Z", session::undo);
        MenuItem redo = menuItem("Redo", "Shortcut+Shift+Z", session::redo);
        session.workspace.watch(_ -> {
            undo.setDisable(!session.canUndo());
            redo.setDisable(!session.canRedo());
        });
        Menu recent = menu("Open recent");
        Menu file = menu(
                "_File",
                menuItem(
                        "Open…",
                        "Shortcut+O",
                        () -> documents.chooseFileToOpen().ifPresent(sideWindows::open)),
                recent,
                new SeparatorMenuItem(),
                menuItem("Save workspace…", "Shortcut+Shift+S", documents::saveWorkspace),
                menuItem("Export figure…", "Shortcut+P", sideWindows::showExport),
                menu("Export data", dataExportItems().toArray(MenuItem[]::new)),
                new SeparatorMenuItem(),
                menuItem(
                        "Quit",
                        "Shortcut+Q",
                        () -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST))));
        file.setOnShowing(_ -> {
            recent.getItems()
                    .setAll(windowState.settingsStore().recentFiles().stream()
                            .map(path -> menuItem(path.toString(), () -> sideWindows.open(path)))
                            .toList());
            recent.setDisable(recent.getItems().isEmpty());
        });
        MenuBar bar = new MenuBar(
                file,
                menu(
                        "_Edit",
                        undo,
                        redo,
                        new SeparatorMenuItem(),
                        menuItem("Reset values", "Shortcut+R", session::reset),
                        menuItem("New noise", "Shortcut+N", session::nextSeed),
                        new SeparatorMenuItem(),
                        menuItem("Copy figure", "Shortcut+Shift+C", this::copyFigure)),
                menu(
                        "_Model",
                        menuItem(
                                "Choose a model…",
                                Desktop.current().modelShortcut(),
                                () -> ((Button) stage.getScene().lookup("#model")).fire()),
                        templatesMenu(),
                        checkMenuItem("Edit this model", "Shortcut+E", layout.editorShown, layout.editorShown::set),
                        menuItem("Save model", "Shortcut+S", () -> documents.saveModel(false)),
                        menuItem("Save model as…", () -> documents.saveModel(true)),
                        new SeparatorMenuItem(),
                        menuItem("Fit to counts…", "Shortcut+F", sideWindows::showFit),
                        examplesMenu(),
                        menuItem("Equations", "Shortcut+I", sideWindows::showEquations),
                        menuItem("All clauses and notes", "Shortcut+T", sideWindows::showClauses)),
                viewMenu(),
                menu(
                        "_Help",
                        menuItem("Manual", "F1", sideWindows::showManual),
                        menuItem("Keys and gestures", "Shift+F1", sideWindows::showKeys),
                        menuItem("About Brink", sideWindows::showAbout)));
        bar.setUseSystemMenuBar(Desktop.current() == Desktop.MAC);
        return bar;
    }

    private Menu viewMenu() {
        Session session = windowState.session();
        Menu view = menu(
                "_View",
                checkMenuItem("Live", "Shortcut+L", session.live.map(Optional::isPresent), session::setLive),
                checkMenuItem("Pause", "Shortcut+Period", session.paused, session.paused::set),
                new SeparatorMenuItem());
        view.getItems().addAll(OverlayMenu.items(session));
        view.getItems()
                .addAll(
                        new SeparatorMenuItem(),
                        checkMenuItem("Side panel", "Shortcut+B", layout.sidePanelShown, layout.sidePanelShown::set),
                        menuItem("Reset zoom", "Shortcut+0", () -> session.changeView(v -> v.withZoom(Map.of()))),
                        checkMenuItem(
                                "Dark theme",
                                "Shortcut+D",
                                windowState.theme().map(Theme.DARK::equals),
                                dark -> windowState.theme().set(dark ? Theme.DARK : Theme.LIGHT)));
        return view;
    }

    private Menu examplesMenu() {
        return menu(
                "Example counts",
                Assets.list("counts").stream()
                        .map(name -> menuItem(
                                templateTitle(name),
                                () -> windowState
                                        .documents()
                                        .open(() -> OpenedDocument.example(name), sideWindows::showFit)))
                        .toArray(MenuItem[]::new));
    }

    private Menu templatesMenu() {
        return menu(
                "New from template",
                Assets.list("templates").stream()
                        .map(name -> menuItem(templateTitle(name), () -> openTemplate(name)))
                        .toArray(MenuItem[]::new));
    }

    static String templateTitle(String file) {
        String words = file.replaceFirst("\\.\\w+$", "").replace('-', ' ');
        return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    void openTemplate(String file) {
        windowState.documents().openTemplate(file, () -> layout.editorShown.set(true));
    }

    List<MenuItem> dataExportItems() {
        List<MenuItem> items = new ArrayList<>();
        for (ChartKind kind : ChartKind.values()) {
            MenuItem entry = menuItem(
                    kind.title() + " as CSV…", () -> windowState.exports().exportData(kind));
            entry.setId("csv-" + kind.key());
            windowState.session().workspace.watch(now -> entry.setDisable(!now.canDraw(kind)));
            items.add(entry);
        }
        items.add(menuItem("Every path as CSV…", windowState.exports()::exportAllPaths));
        return items;
    }

    void copyFigure() {
        List<ChartKind> kinds = windowState.exports().visibleCharts();
        windowState
                .exports()
                .renderImage(
                        kinds,
                        figure -> PagePreset.TWO_COLUMNS.pageFitting(figure, PageSize.DEFAULT.dpi()),
                        FxImages::copyToClipboard);
    }

    private static Menu menu(String text, MenuItem... items) {
        return new Menu(text, null, items);
    }
}
