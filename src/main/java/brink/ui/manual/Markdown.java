package brink.ui.manual;

import brink.model.file.Assets;
import brink.ui.widgets.Widgets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.image.Image;
import javafx.scene.image.ImageView;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.text.Text;
import javafx.scene.text.TextFlow;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Link;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.parser.Parser;

/** Turns a page of the manual into controls. {@code follow} is given the links that are clicked. */
record Markdown(Consumer<String> follow) {
    static final String ANCHOR = "heading-";

    private static final double WIDEST_IMAGE = 700;

    Region page(String text) {
        Node document = Parser.builder()
                .extensions(List.of(TablesExtension.create()))
                .build()
                .parse(text);
        return Widgets.styled(blocks(document), "manual");
    }

    private static Stream<Node> children(Node parent) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext);
    }

    private VBox blocks(Node parent) {
        return new VBox(10, children(parent).map(this::block).toArray(Region[]::new));
    }

    private Region block(Node node) {
        return switch (node) {
            case Heading heading -> {
                TextFlow flow = flow(node, "h" + heading.getLevel());
                flow.setId(ANCHOR
                        + words(node)
                                .toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\p{L}\\p{N} -]", "")
                                .replace(' ', '-'));
                yield flow;
            }
            case FencedCodeBlock code -> listing(code.getLiteral().stripTrailing());
            case ListBlock _ -> {
                VBox items = new VBox(4);
                children(node)
                        .forEach(item -> items.getChildren()
                                .add(new HBox(
                                        8,
                                        Widgets.rigid(new Label(
                                                node instanceof OrderedList
                                                        ? items.getChildren().size() + 1 + "."
                                                        : "•")),
                                        blocks(item))));
                yield items;
            }
            case TableBlock _ ->
                table(children(node).flatMap(Markdown::children).toList());
            default -> flow(node, "body");
        };
    }

    /** In a text area, so that it can be copied. */
    private static Region listing(String code) {
        TextArea area = Widgets.styled(new TextArea(code), "listing");
        area.setEditable(false);
        area.setMinHeight(30 + 15 * (double) code.lines().count());
        area.setPrefHeight(area.getMinHeight());
        return area;
    }

    /** Columns share the width by the square root of how much text they hold. */
    private Region table(List<Node> rows) {
        GridPane grid = new GridPane();
        double[] weights = new double[(int) children(rows.getFirst()).count()];
        for (int row = 0; row < rows.size(); row++) {
            List<Node> cells = children(rows.get(row)).toList();
            for (int column = 0; column < cells.size(); column++) {
                grid.add(
                        Widgets.styled(flow(cells.get(column), row == 0 ? "strong" : "body"), "manual-cell"),
                        column,
                        row);
                weights[column] = Math.max(
                        weights[column], Math.sqrt(words(cells.get(column)).length() + 1));
            }
        }
        for (double weight : weights) {
            ColumnConstraints column = new ColumnConstraints();
            column.setPercentWidth(100 * weight / Arrays.stream(weights).sum());
            column.setHgrow(Priority.ALWAYS);
            grid.getColumnConstraints().add(column);
        }
        return grid;
    }

    private static String words(Node node) {
        return switch (node) {
            case org.commonmark.node.Text text -> text.getLiteral();
            case Code code -> code.getLiteral();
            case HtmlInline html -> html.getLiteral();
            case SoftLineBreak _ -> " ";
            case HardLineBreak _ -> "\n";
            default -> children(node).map(Markdown::words).collect(Collectors.joining());
        };
    }

    private TextFlow flow(Node parent, String look) {
        TextFlow flow = new TextFlow();
        children(parent).forEach(child -> inline(child, look, flow));
        return flow;
    }

    private void inline(Node node, String look, TextFlow flow) {
        switch (node) {
            case org.commonmark.node.Image image -> {
                ImageView view = new ImageView(
                        new Image(Assets.url("manual/" + image.getDestination()).toExternalForm()));
                view.setPreserveRatio(true);
                view.setFitWidth(Math.min(WIDEST_IMAGE, view.getImage().getWidth()));
                view.setAccessibleText(words(node));
                flow.getChildren().add(view);
            }
            case Link link
            when ManualPane.holds(link.getDestination()) -> {
                Hyperlink target = new Hyperlink(words(node));
                target.setOnAction(_ -> follow.accept(link.getDestination()));
                flow.getChildren().add(target);
            }
            case StrongEmphasis _, Emphasis _ -> children(node).forEach(child -> inline(child, "strong", flow));
            default ->
                flow.getChildren()
                        .add(Widgets.styled(new Text(words(node)), "words", node instanceof Code ? "code" : look));
        }
    }
}
