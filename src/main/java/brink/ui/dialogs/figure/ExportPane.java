package brink.ui.dialogs.figure;

import static brink.ui.widgets.Widgets.label;

import brink.export.FigureFormat;
import brink.expr.text.Numbers;
import brink.model.input.InputException;
import brink.plot.figure.PagePreset;
import brink.plot.figure.PageSize;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewToggle;
import brink.ui.state.FigurePreview;
import brink.ui.state.WindowState;
import brink.ui.state.session.FieldParser;
import brink.ui.state.session.Signal;
import brink.ui.widgets.DropDown;
import brink.ui.widgets.FxImages;
import brink.ui.widgets.Widgets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.image.ImageView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;

/** Chooses a figure's charts, size, words and format, beside a preview of it. */
public final class ExportPane extends HBox {
    private final WindowState windowState;
    private final FigurePreview preview;
    private final StackPane previewPane = Widgets.growing(Widgets.styled(new StackPane(), "preview"));
    private final Map<ChartKind, CheckBox> charts = new EnumMap<>(ChartKind.class);
    private final TextField width = field("figure-width", "Width in millimetres");
    private final TextField height = field("figure-height", "Height in millimetres");
    private final TextField dpi = field("figure-dpi", "Resolution in dots per inch");
    private final Label status = Widgets.paragraph("", "muted");
    private final DropDown<Optional<PagePreset>> preset;
    private final DropDown<FigureFormat> format;
    private final Signal<Boolean> ready = new Signal<>(false);
    private boolean updatingSizeFields;

    public ExportPane(WindowState windowState, Stage stage) {
        this.windowState = windowState;
        preview = new FigurePreview(windowState, false);
        preset = new DropDown<>(
                "figure-preset",
                "A usual size",
                chosen -> chosen.map(PagePreset::title).orElse("Another size"),
                _ -> applyPresetSize());
        selectPreset(Optional.of(PagePreset.TWO_COLUMNS));
        format = new DropDown<>("figure-format", "File format", FigureFormat::name, _ -> refresh());
        format.show(List.of(FigureFormat.values()), FigureFormat.PNG);
        dpi.setText(Numbers.exact(PageSize.DEFAULT.dpi()));
        FigureLabelsPane words = new FigureLabelsPane(windowState.session());
        CheckBox titled = Widgets.described(
                new CheckBox("Title and settings"), "figure-titled", "Journals want a figure without them");
        windowState.session().view.watch(view -> titled.setSelected(!view.isOn(ViewToggle.BARE)));
        titled.setOnAction(
                _ -> windowState.session().changeView(view -> view.with(ViewToggle.BARE, !titled.isSelected())));
        VBox form = new VBox(
                8,
                Widgets.heading("Charts"),
                chartBoxes(),
                Widgets.heading("Size"),
                Widgets.row(6, preset, format),
                Widgets.row(6, width, label("×"), height, label("mm"), Widgets.spacer(), dpi, label("dpi")),
                Widgets.heading("Words"),
                titled,
                words);
        VBox side = Widgets.styled(
                new VBox(10, Widgets.growing(Widgets.scrolling(form)), status, buttons(stage::hide)), "sheet");
        side.setMinWidth(336);
        side.setMaxWidth(336);
        ImageView picture = Widgets.styled(new ImageView(), "proof");
        picture.setId("figure-preview");
        Label busy = label("Computing…", "note");
        previewPane.getChildren().addAll(picture, busy);
        previewPane.setMinSize(0, 0);
        previewPane.setPrefSize(0, 0);
        getChildren().addAll(previewPane, side);
        preview.stale.watch(busy::setVisible);
        preview.image.watch(proof -> proof.ifPresent(made -> {
            picture.setImage(FxImages.toFxImage(made.image()));
            picture.setFitWidth(made.image().getWidth() / FxImages.renderScale(this));
            picture.setFitHeight(made.image().getHeight() / FxImages.renderScale(this));
            words.show(made.title(), made.quantities());
            if (preset.getValue().isPresent()) {
                showSize(made.page());
            }
            validatePage();
        }));
        for (TextField length : List.of(width, height)) {
            length.textProperty().addListener((_, _, _) -> {
                if (!updatingSizeFields) {
                    selectPreset(Optional.empty());
                    refresh();
                }
            });
        }
        Stream.of(dpi.textProperty(), previewPane.layoutBoundsProperty(), stage.showingProperty())
                .forEach(input -> input.subscribe(this::refresh));
        applyPresetSize();
    }

    private void selectPreset(Optional<PagePreset> chosen) {
        preset.show(
                Stream.concat(Stream.of(PagePreset.values()).map(Optional::of), Stream.of(Optional.<PagePreset>empty()))
                        .toList(),
                chosen);
    }

    private Node chartBoxes() {
        GridPane grid = new GridPane(14, 6);
        for (ChartKind kind : ChartKind.values()) {
            CheckBox box = Widgets.described(
                    new CheckBox(kind.title()), "figure-" + kind.key(), "Put this chart in the figure");
            box.setSelected(kind == ChartKind.SERIES);
            box.setOnAction(_ -> applyPresetSize());
            grid.add(box, charts.size() % 2, charts.size() / 2);
            charts.put(kind, box);
        }
        Signal<Boolean> hasCounts = windowState.fitting().fitRequest.map(Optional::isPresent);
        hasCounts.watch(on ->
                charts.forEach((kind, box) -> box.setSelected(kind == (on ? ChartKind.COUNTS : ChartKind.SERIES))));
        Signal.watchAll(
                () -> {
                    charts.forEach((kind, box) -> box.setDisable(
                            !windowState.session().workspace.get().canDraw(kind)));
                    refresh();
                },
                windowState.session().model,
                hasCounts);
        return grid;
    }

    private Node buttons(Runnable close) {
        Button save = Widgets.button(
                "figure-save",
                "Save…",
                "Write the figure to a file",
                () -> validatePage().ifPresent(page -> {
                    // It closes afterwards, so that the file chooser has a window to stand in front of.
                    windowState.exports().exportFigure(selectedCharts(), format.getValue(), request(page)::pageFor);
                    close.run();
                }));
        save.setDefaultButton(true);
        Button copy = Widgets.button(
                "figure-copy",
                "Copy",
                "Put the figure on the clipboard",
                () -> validatePage().ifPresent(page -> {
                    close.run();
                    windowState
                            .exports()
                            .renderImage(selectedCharts(), request(page)::pageFor, FxImages::copyToClipboard);
                }));
        ready.watch(on -> Stream.of(save, copy).forEach(button -> button.setDisable(!on)));
        return Widgets.row(
                8,
                Widgets.spacer(),
                Widgets.button("figure-cancel", "Close", "Close without exporting", close),
                copy,
                save);
    }

    private static TextField field(String id, String help) {
        TextField field = Widgets.described(Widgets.styled(new TextField(), "value"), id, help);
        field.setPrefWidth(58);
        return field;
    }

    private List<ChartKind> selectedCharts() {
        return charts.entrySet().stream()
                .filter(entry ->
                        entry.getValue().isSelected() && !entry.getValue().isDisable())
                .map(Map.Entry::getKey)
                .toList();
    }

    private void applyPresetSize() {
        preset.getValue()
                .ifPresent(chosen ->
                        showSize(chosen.page(Math.max(1, selectedCharts().size()), PageSize.DEFAULT.dpi())));
        refresh();
    }

    private void showSize(PageSize page) {
        updatingSizeFields = true;
        width.setText(Numbers.exact(PageSize.millimetres(page.width())));
        height.setText(Numbers.exact(PageSize.millimetres(page.height())));
        updatingSizeFields = false;
    }

    private FigurePreview.PreviewRequest request(PageSize page) {
        double scale = FxImages.renderScale(this);
        return new FigurePreview.PreviewRequest(
                selectedCharts(),
                page,
                preset.getValue(),
                (previewPane.getWidth() - 32) * scale,
                (previewPane.getHeight() - 32) * scale);
    }

    private void refresh() {
        boolean showing = getScene() != null && getScene().getWindow().isShowing() && previewPane.getWidth() > 64;
        Optional<PageSize> page = validatePage();
        preview.setRequest(showing ? page.map(this::request) : Optional.empty());
    }

    /** The page as typed; the line under the fields describes it, or says what is wrong with it. */
    private Optional<PageSize> validatePage() {
        try {
            if (selectedCharts().isEmpty()) {
                throw new InputException("Tick at least one chart.");
            }
            PageSize page = PageSize.ofMillimetres(
                    FieldParser.parseNumber(width.getText(), "the width"),
                    FieldParser.parseNumber(height.getText(), "the height"),
                    FieldParser.parseNumber(dpi.getText(), "the resolution"));
            format.getValue().requireFits(page);
            Optional<String> layoutWarning = preview.image.get().flatMap(FigurePreview.PreviewImage::layoutWarning);
            if (layoutWarning.isEmpty()) {
                setStatus(describe(page), "muted");
            } else {
                setStatus("⚠ Here " + layoutWarning.get() + ".", "warning-text");
            }
            ready.set(true);
            return Optional.of(page);
        } catch (InputException e) {
            setStatus(e.getMessage(), "danger-text");
            ready.set(false);
            return Optional.empty();
        }
    }

    private String describe(PageSize page) {
        String size = format.getValue() == FigureFormat.PNG
                ? Numbers.withThousands(page.pixelWidth()) + " × " + Numbers.withThousands(page.pixelHeight())
                        + " pixels"
                : "Vector";
        String textSize = preview.image
                .get()
                .map(made -> ", with text of " + Numbers.rounded(made.fontPoints(), 2) + " pt")
                .orElse("");
        String counts = windowState.fitting().fitRequest.get().isPresent() ? " and your counts" : "";
        return size + textSize + ". The figure carries its recipe" + counts + ": open it in Brink to repeat the run.";
    }

    private void setStatus(String text, String styleClass) {
        status.setText(text);
        status.getStyleClass().setAll("label", styleClass);
    }
}
