package brink.ui.dialogs;

import static brink.ui.widgets.Widgets.label;

import brink.export.FigureFormat;
import brink.export.Page;
import brink.expr.Numbers;
import brink.model.input.InputException;
import brink.plot.view.ChartKind;
import brink.ui.state.Typed;
import brink.ui.state.WindowState;
import brink.ui.widgets.Choice;
import brink.ui.widgets.Pictures;
import brink.ui.widgets.Widgets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;

/** Chooses a figure's charts, format, size and resolution. */
final class ExportPane extends VBox {
    private final WindowState windowState;
    private final TextField width = field("figure-width", "Width in millimetres", 180);
    private final TextField height = field("figure-height", "Height in millimetres", Page.heightFor(1));
    private final TextField dpi = field("figure-dpi", "Resolution in dots per inch", Page.DEFAULT.dpi());
    private final Label size = Widgets.paragraph("", "muted");
    /** The empty list stands for all the charts on screen. */
    private final Choice<List<ChartKind>> charts;

    private final Choice<FigureFormat> format;

    ExportPane(WindowState windowState, Runnable close) {
        super(12);
        this.windowState = windowState;
        Widgets.styled(this, "sheet");
        charts = new Choice<>(
                "figure-chart",
                "Which chart",
                kinds -> kinds.isEmpty()
                        ? "All the charts on screen"
                        : kinds.getFirst().title(),
                kinds -> height.setText(Integer.toString(Page.heightFor(
                        kinds.isEmpty() ? windowState.exports().onScreen().size() : 1))));
        windowState
                .session()
                .model
                .watch(model -> charts.show(
                        Stream.concat(
                                        Arrays.stream(ChartKind.values())
                                                .filter(kind ->
                                                        kind.obstacle(model).isEmpty())
                                                .map(List::of),
                                        Stream.of(List.<ChartKind>of()))
                                .toList(),
                        List.of(ChartKind.SERIES)));
        format = new Choice<>("figure-format", "File format", FigureFormat::name, _ -> {});
        format.show(List.of(FigureFormat.values()), FigureFormat.PNG);
        GridPane grid = new GridPane(12, 8);
        grid.addRow(0, label("Chart"), charts);
        grid.addRow(1, label("Format"), format);
        grid.addRow(2, label("Size"), Widgets.row(6, width, label("×"), height, label("mm")));
        grid.addRow(3, label("Resolution"), Widgets.row(6, dpi, label("dpi")));
        Button save = Widgets.button(
                "figure-save",
                "Save…",
                "Write the figure to a file",
                () -> page().ifPresent(page -> {
                    close.run();
                    windowState.exports().figure(kinds(), format.getValue(), page);
                }));
        save.setDefaultButton(true);
        Button copy = Widgets.button(
                "figure-copy",
                "Copy",
                "Put the figure on the clipboard",
                () -> page().ifPresent(page -> {
                    close.run();
                    windowState.exports().image(kinds(), page, Pictures::copy);
                }));
        size.setMinHeight(36);
        getChildren()
                .addAll(
                        grid,
                        size,
                        Widgets.row(
                                8,
                                Widgets.spacer(),
                                Widgets.button("figure-cancel", "Cancel", "Close without exporting", close),
                                copy,
                                save));
        Stream.<ObservableValue<?>>of(
                        width.textProperty(), height.textProperty(), dpi.textProperty(), format.valueProperty())
                .forEach(input -> input.subscribe(_ -> page()));
    }

    private static TextField field(String id, String help, double value) {
        TextField field = Widgets.described(Widgets.styled(new TextField(Numbers.exact(value)), "value"), id, help);
        field.setPrefWidth(68);
        return field;
    }

    private List<ChartKind> kinds() {
        return charts.getValue().isEmpty() ? windowState.exports().onScreen() : charts.getValue();
    }

    /** The page as typed; the line under the fields describes it, or says what is wrong with it. */
    private Optional<Page> page() {
        try {
            Page page = Page.ofMillimetres(
                    Typed.number(width.getText(), "the width"),
                    Typed.number(height.getText(), "the height"),
                    Typed.number(dpi.getText(), "the resolution"));
            format.getValue().requireFits(page);
            size.setText((format.getValue() == FigureFormat.PNG
                            ? Numbers.count(page.pixelWidth()) + " × " + Numbers.count(page.pixelHeight()) + " pixels"
                            : "Vector, with real text")
                    + ", on white. The figure carries its recipe: open it in Brink to repeat the run.");
            size.getStyleClass().setAll("label", "muted");
            return Optional.of(page);
        } catch (InputException e) {
            size.setText(e.getMessage());
            size.getStyleClass().setAll("label", "danger-text");
            return Optional.empty();
        }
    }
}
