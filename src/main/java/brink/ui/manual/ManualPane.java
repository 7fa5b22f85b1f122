package brink.ui.manual;

import brink.model.file.Assets;
import brink.ui.widgets.Widgets;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/** The manual: its pages on the left, and the open one on the right. It is packed with the program. */
public final class ManualPane extends HBox {
    private static final List<String> PAGES = List.of(
            "window",
            "tutorial",
            "model-file",
            "counts",
            "verdicts",
            "models",
            "files",
            "command-line",
            "numerics",
            "glossary",
            "references",
            "install",
            "performance",
            "architecture");

    private final ListView<String> contents =
            Widgets.described(new ListView<>(), "manual-pages", "The pages of the manual");
    private final ScrollPane scroll = Widgets.growing(Widgets.scrolling(new VBox()));

    public ManualPane() {
        contents.getItems()
                .setAll(PAGES.stream()
                        .map(page ->
                                text(page).lines().findFirst().orElseThrow().substring(2))
                        .toList());
        contents.setMinWidth(200);
        contents.setMaxWidth(200);
        scroll.setId("manual");
        scroll.setFocusTraversable(true);
        getChildren().addAll(contents, scroll);
        contents.getSelectionModel().selectedIndexProperty().addListener((_, _, index) -> {
            if (index.intValue() >= 0) {
                scroll.setContent(new Markdown(this::follow).page(text(PAGES.get(index.intValue()))));
                scroll.setVvalue(0);
            }
        });
        contents.getSelectionModel().selectFirst();
    }

    private static String text(String page) {
        return Assets.text("manual/" + page + ".md");
    }

    /** Whether a link leads to a page of the manual, or to a heading of the open one. */
    static boolean holds(String link) {
        return link.startsWith("#") || PAGES.contains(link.replaceFirst("\\.md(#.*)?$", ""));
    }

    private void follow(String link) {
        String[] parts = link.split("#", 2);
        if (!parts[0].isEmpty()) {
            contents.getSelectionModel().select(PAGES.indexOf(parts[0].replace(".md", "")));
        }
        scroll.applyCss();
        scroll.layout();
        Node page = scroll.getContent();
        Node heading = parts.length < 2 ? null : page.lookup("#" + Markdown.ANCHOR + parts[1]);
        double hidden =
                page.getLayoutBounds().getHeight() - scroll.getViewportBounds().getHeight();
        scroll.setVvalue(heading == null || hidden <= 0 ? 0 : heading.getLayoutY() / hidden);
    }
}
