package brink.ui;

import brink.model.Model;
import brink.model.file.Catalogue;
import brink.ui.state.WindowState;
import brink.ui.widgets.Widgets;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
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

/** The model selector: the bundled models by paper, under a search field. */
final class ModelChooser extends Button {
    private final WindowState windowState;

    ModelChooser(WindowState windowState) {
        super("");
        this.windowState = windowState;
        Widgets.described(Widgets.styled(this, "model-chooser"), "model", "Choose a model");
        Label title = new Label();
        HBox face = Widgets.row(8, title, Widgets.spacer(), Widgets.styled(new Region(), "chevron"));
        setGraphic(face);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
        setPrefWidth(400);
        setMinWidth(150);
        face.prefWidthProperty().bind(widthProperty().subtract(24));
        windowState.session().model.watch(model -> {
            title.setText(model.title());
            setAccessibleText("Model: " + model.title());
        });
        setOnAction(_ -> open());
    }

    /** The models in whose text every word of the query is found. */
    private static List<Model> matching(String query, Function<Model, String> text) {
        List<String> words = List.of(fold(query).split("\\s+", -1));
        return Catalogue.models().stream()
                .filter(model -> words.stream().allMatch(fold(text.apply(model))::contains))
                .toList();
    }

    private static String fold(String text) {
        return java.text.Normalizer.normalize(text, java.text.Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replaceAll("\\p{Pd}", " ")
                .toLowerCase(Locale.ROOT);
    }

    private void open() {
        CustomTextField search = Widgets.described(new CustomTextField(), "model-search", "Search the models");
        search.setLeft(Widgets.label("Search", "muted"));
        search.setPromptText("by name, feature or author");
        ListView<Model> list = Widgets.described(new ListView<>(), "model-list", "Models, by paper");
        list.setPrefSize(460, 470);
        list.setPlaceholder(new Label("No bundled model matches."));
        list.setCellFactory(_ -> new Cell());
        Popup popup = new Popup();
        popup.setAutoHide(true);
        popup.getContent().add(Widgets.styled(new VBox(8, search, list), "model-popup"));
        Runnable choose = () -> Optional.ofNullable(list.getSelectionModel().getSelectedItem())
                .ifPresent(model -> {
                    popup.hide();
                    windowState.documents().openBundled(model);
                });
        search.textProperty().subscribe(query -> {
            list.getItems().setAll(matching(query, m -> String.join(" ", m.id(), m.title(), m.about(), m.paper())));
            // Enter takes a model that is called this before one that only mentions it.
            Model best = query.isEmpty()
                    ? windowState.session().model.get()
                    : matching(query, Model::id).stream()
                            .min(Comparator.comparingInt(m -> m.id().length()))
                            .or(() -> matching(query, Model::title).stream().findFirst())
                            .orElse(null);
            list.getSelectionModel().select(Math.max(0, list.getItems().indexOf(best)));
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
            event.consume();
        });
        list.setOnMouseClicked(_ -> choose.run());
        Point2D corner = localToScreen(0, getHeight() + 4);
        popup.show(this, corner.getX(), corner.getY());
        search.requestFocus();
    }

    /** A model, under its paper's name if it is the first of that paper. */
    private static final class Cell extends ListCell<Model> {
        @Override
        protected void updateItem(@Nullable Model model, boolean empty) {
            super.updateItem(model, empty);
            setGraphic(null);
            if (model != null && !empty) {
                VBox box = new VBox(Widgets.styled(
                        Widgets.row(
                                8,
                                new Label(model.title()),
                                Widgets.spacer(),
                                Widgets.label(
                                        model.theory().authors().equals(model.paper()) ? "" : "results ours", "muted")),
                        "entry"));
                if (getIndex() == 0
                        || !getListView().getItems().get(getIndex() - 1).paper().equals(model.paper())) {
                    box.getChildren().addFirst(Widgets.heading(model.paper()));
                }
                setGraphic(box);
                setAccessibleText(model.title() + ", " + model.paper());
            }
        }
    }
}
