package brink.ui;

import brink.model.file.Assets;
import brink.model.file.Catalogue;
import brink.ui.state.WindowState;
import brink.ui.state.files.DocumentController;
import brink.ui.widgets.Widgets;
import java.nio.file.Files;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.geometry.Point2D;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Popup;
import org.controlsfx.control.textfield.CustomTextField;
import org.jspecify.annotations.Nullable;

/** The model selector: one's own recent files, the bundled models by paper, and the templates, under a search field. */
final class ModelChooser extends Button {
    private static final int MAX_RECENT_FILES = 5;

    private final MenuCommands commands;
    private final WindowState windowState;

    /** A line of the list. {@code searchText} is searched, but not shown. */
    private record ModelEntry(String group, String id, String title, String remark, String searchText, Runnable open) {}

    ModelChooser(MenuCommands commands) {
        super("");
        this.commands = commands;
        windowState = commands.windowState();
        Widgets.described(Widgets.styled(this, "model-chooser"), "model", "Choose a model");
        Label title = new Label();
        HBox face = Widgets.row(8, title, Widgets.spacer(), Widgets.styled(new Region(), "chevron"));
        setGraphic(face);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        setPrefWidth(360);
        setMinWidth(150);
        face.prefWidthProperty().bind(widthProperty().subtract(24));
        windowState.session().model.watch(model -> {
            title.setText(model.title());
            setAccessibleText("Model: " + model.title());
        });
        setOnAction(_ -> showPopup());
        // The bundled models are read while the pointer or the focus is on its way to opening the list.
        Stream.of(hoverProperty(), focusVisibleProperty())
                .forEach(near -> near.subscribe(isNear -> {
                    if (isNear) {
                        Thread.startVirtualThread(Catalogue::models);
                    }
                }));
    }

    private List<ModelEntry> entries() {
        DocumentController documents = windowState.documents();
        Stream<ModelEntry> own = windowState.settingsStore().recentFiles().stream()
                .filter(Files::isRegularFile)
                .limit(MAX_RECENT_FILES)
                .map(file -> new ModelEntry(
                        "Your recent files",
                        file.getFileName().toString(),
                        file.getFileName().toString(),
                        String.valueOf(Objects.requireNonNullElse(file.getParent(), file)
                                .getFileName()),
                        "",
                        () -> documents.open(file)));
        Stream<ModelEntry> bundled = Catalogue.models().stream()
                .map(model -> new ModelEntry(
                        Catalogue.CLASSICS.contains(model.id()) ? "Classics" : model.sourceAuthors(),
                        model.id(),
                        model.title(),
                        model.theory().authors().equals(model.sourceAuthors()) ? "" : "analysis by Brink",
                        model.about() + " " + model.sourceAuthors(),
                        () -> documents.openBundled(model)));
        Stream<ModelEntry> templates = Assets.list("templates").stream()
                .map(file -> new ModelEntry(
                        "New from a template",
                        file,
                        MenuCommands.templateTitle(file),
                        "",
                        "",
                        () -> commands.openTemplate(file)));
        return Stream.of(own, bundled, templates).flatMap(Function.identity()).toList();
    }

    /** The entries in whose text every word of the query is found. */
    private static List<ModelEntry> matching(
            List<ModelEntry> entries, String query, Function<ModelEntry, String> text) {
        List<String> words = List.of(normaliseForSearch(query).split("\\s+", -1));
        return entries.stream()
                .filter(entry -> words.stream().allMatch(normaliseForSearch(text.apply(entry))::contains))
                .toList();
    }

    /** What Enter takes: a match by id, or else by title, before one by description. With no query, the open model. */
    private Optional<ModelEntry> bestMatch(List<ModelEntry> entries, String query) {
        String id = query.isEmpty() ? windowState.session().model.get().id() : query;
        return matching(entries, id, ModelEntry::id).stream()
                .min(Comparator.comparingInt(entry -> entry.id.length()))
                .or(() -> matching(entries, query, ModelEntry::title).stream().findFirst());
    }

    /** In lower case, with no accents, and with spaces for dashes. */
    private static String normaliseForSearch(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replaceAll("\\p{Pd}", " ")
                .toLowerCase(Locale.ROOT);
    }

    private void showPopup() {
        List<ModelEntry> all = entries();
        CustomTextField search = Widgets.described(new CustomTextField(), "model-search", "Search the models");
        search.setLeft(Widgets.label("Search", "muted"));
        search.setPromptText("by name, feature or author");
        ListView<ModelEntry> list =
                Widgets.described(new ListView<>(), "model-list", "Recent files, models by paper, and templates");
        list.setPrefSize(460, Math.min(720, getScene().getHeight() - 150));
        list.setPlaceholder(new Label("No model matches."));
        list.setCellFactory(_ -> new ModelEntryCell());
        Popup popup = new Popup();
        popup.setAutoHide(true);
        popup.getContent().add(Widgets.styled(new VBox(8, search, list), "model-popup"));
        Runnable choose = () -> {
            ModelEntry entry = list.getSelectionModel().getSelectedItem();
            if (entry != null) {
                popup.hide();
                entry.open.run();
            }
        };
        search.textProperty().subscribe(query -> {
            list.getItems().setAll(matching(all, query, e -> String.join(" ", e.id, e.title, e.searchText, e.group)));
            int best = bestMatch(all, query).map(list.getItems()::indexOf).orElse(0);
            list.getSelectionModel().select(Math.max(0, best));
        });
        popup.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            switch (event.getCode()) {
                case DOWN -> list.getSelectionModel().selectNext();
                case UP -> list.getSelectionModel().selectPrevious();
                case ENTER -> choose.run();
                case ESCAPE -> popup.hide();
                default -> {
                    return;
                }
            }
            // A list that has just been hidden has no colours to style its cells with.
            if (popup.isShowing()) {
                list.scrollTo(Math.max(0, list.getSelectionModel().getSelectedIndex() - 6));
            }
            event.consume();
        });
        list.setOnMouseClicked(_ -> choose.run());
        Point2D corner = localToScreen(0, getHeight() + 4);
        popup.show(this, corner.getX(), corner.getY());
        search.requestFocus();
    }

    /** An entry, under its group's name if it is the first of that group. */
    private static final class ModelEntryCell extends ListCell<ModelEntry> {
        @Override
        protected void updateItem(@Nullable ModelEntry entry, boolean empty) {
            super.updateItem(entry, empty);
            setGraphic(null);
            if (entry != null && !empty) {
                VBox box = new VBox(Widgets.styled(
                        Widgets.row(8, new Label(entry.title), Widgets.spacer(), Widgets.label(entry.remark, "muted")),
                        "entry"));
                if (getIndex() == 0
                        || !getListView().getItems().get(getIndex() - 1).group.equals(entry.group)) {
                    box.getChildren().addFirst(Widgets.heading(entry.group));
                }
                setPrefWidth(0);
                setGraphic(box);
                setAccessibleText(entry.title + ", " + entry.group);
            }
        }
    }
}
