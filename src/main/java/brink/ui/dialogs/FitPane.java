package brink.ui.dialogs;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Study;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Parameter;
import brink.model.counts.Counts;
import brink.plot.chart.CountsChart;
import brink.plot.figure.Page;
import brink.plot.view.ChartKind;
import brink.ui.state.Fitting;
import brink.ui.state.Preview;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.Typed;
import brink.ui.state.WindowState;
import brink.ui.widgets.Choice;
import brink.ui.widgets.Pictures;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.image.ImageView;
import javafx.scene.input.Clipboard;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;

/** The counts beside the model, which follows the sliders, and the form that fits it. */
final class FitPane extends HBox {
    private static final String BY_NAME = "as found";

    private final Fitting fitting;
    private final Session session;
    private final Preview preview;
    private final StackPane sheet = Widgets.growing(Widgets.styled(new StackPane(), "preview"));

    FitPane(WindowState windowState, Stage stage, Runnable export) {
        fitting = windowState.fitting();
        session = windowState.session();
        preview = new Preview(windowState);
        ImageView picture = Widgets.styled(new ImageView(), "proof");
        Label empty =
                Widgets.paragraph("Open or paste a table with a column of times and a column of counts.", "muted");
        sheet.getChildren().addAll(picture, empty);
        sheet.setMinSize(0, 0);
        sheet.setPrefSize(0, 0);
        preview.proof.watch(proof -> proof.ifPresent(made -> {
            picture.setImage(Pictures.opaque(made.image()));
            picture.setFitWidth(made.image().getWidth() / Pictures.scaleOf(this));
            picture.setFitHeight(made.image().getHeight() / Pictures.scaleOf(this));
        }));
        Label trouble = Widgets.paragraph("", "danger-text");
        trouble.setId("fit-trouble");
        fitting.trouble.watch(text -> {
            trouble.setText(text);
            Widgets.present(trouble, !text.isEmpty());
        });
        VBox questions =
                new VBox(8, Widgets.heading("Parameters to fit"), parameters(), errorRow(), outlookRow(), answer());
        VBox form = new VBox(8, sources(windowState), columns(), questions);
        VBox side = Widgets.styled(
                new VBox(10, Widgets.growing(Widgets.scrolling(form)), trouble, buttons(export)), "sheet");
        side.setMinWidth(380);
        side.setMaxWidth(380);
        getChildren().addAll(sheet, side);
        Runnable refresh = () -> {
            boolean usable = fitting.isUsable();
            picture.setVisible(usable);
            empty.setVisible(fitting.study.get().isEmpty());
            Widgets.present(questions, fitting.study.get().isPresent());
            double across = sheet.getWidth() - 32;
            double down = sheet.getHeight() - 32;
            preview.ask(
                    !usable || !stage.isShowing() || Math.min(across, down) < 240
                            ? Optional.empty()
                            : Optional.of(new Preview.Request(
                                    List.of(ChartKind.COUNTS),
                                    new Page(across, down, Page.DEFAULT.dpi()),
                                    Optional.empty(),
                                    across * Pictures.scaleOf(this),
                                    down * Pictures.scaleOf(this))));
        };
        Signal.watchAll(refresh, fitting.study, session.model);
        Stream.of(sheet.layoutBoundsProperty(), stage.showingProperty()).forEach(input -> input.subscribe(refresh));
    }

    private Node sources(WindowState windowState) {
        Label summary = Widgets.paragraph("", "muted");
        summary.setId("counts-summary");
        fitting.study.watch(study -> summary.setText(study.map(own -> own.source() + ": "
                        + own.counts().times().length + " times from "
                        + Numbers.pretty(own.counts().calendar(0), 5) + ". "
                        + own.counts().values().entrySet().stream()
                                .map(entry -> Names.pretty(entry.getKey()) + " = "
                                        + Arrays.stream(entry.getValue())
                                                .limit(4)
                                                .mapToObj(count -> Double.isNaN(count) ? "NA" : Numbers.exact(count))
                                                .collect(Collectors.joining(", "))
                                        + ", …")
                                .collect(Collectors.joining("; "))
                        + own.counts().notes().stream()
                                .map(note -> "\nNote: " + note + ".")
                                .collect(Collectors.joining()))
                .orElse("")));
        return new VBox(
                8,
                Widgets.row(
                        6,
                        Widgets.heading("Counts"),
                        Widgets.spacer(),
                        Widgets.styled(
                                Widgets.button(
                                        "counts-open",
                                        "Open…",
                                        "A CSV, TSV or .xlsx file",
                                        () -> windowState.documents().ask().ifPresent(fitting::open)),
                                "small"),
                        Widgets.styled(
                                Widgets.button(
                                        "counts-paste",
                                        "Paste",
                                        "Cells copied from a spreadsheet, with their header",
                                        () -> fitting.paste(Objects.requireNonNullElse(
                                                Clipboard.getSystemClipboard().getString(), ""))),
                                "small"),
                        Widgets.styled(
                                Widgets.button(
                                        "counts-remove",
                                        "Remove",
                                        "Take the counts out of this workspace",
                                        fitting::remove),
                                "small")),
                summary);
    }

    /** Corrects which column is whose. */
    private Node columns() {
        FlowPane row = new FlowPane(10, 6);
        Signal.watchAll(
                () -> {
                    row.getChildren().clear();
                    fitting.sheet.get().ifPresent(table -> {
                        Counts.Reading now = fitting.reading.get();
                        List<String> names = Stream.concat(
                                        Stream.of(BY_NAME),
                                        table.header().stream().filter(name -> !name.isEmpty()))
                                .toList();
                        row.getChildren()
                                .add(column(
                                        "time",
                                        names,
                                        now.time().orElse(BY_NAME),
                                        name -> new Counts.Reading(
                                                Optional.of(name).filter(own -> !own.equals(BY_NAME)),
                                                now.observe(),
                                                now.where())));
                        session.model
                                .get()
                                .species()
                                .forEach(species -> row.getChildren()
                                        .add(column(
                                                Names.pretty(species.name()),
                                                names,
                                                now.observe().getOrDefault(species.name(), BY_NAME),
                                                name -> {
                                                    Map<String, String> observe = new LinkedHashMap<>(now.observe());
                                                    observe.put(species.name(), name);
                                                    observe.values().remove(BY_NAME);
                                                    return new Counts.Reading(now.time(), observe, now.where());
                                                })));
                        ValueField where =
                                new ValueField("counts-where", "Keep only some rows, as in species = wost", text -> {
                                    String[] parts = text.split("=", 2);
                                    Platform.runLater(() -> fitting.match(new Counts.Reading(
                                            now.time(),
                                            now.observe(),
                                            parts.length < 2 ? Map.of() : Map.of(parts[0].strip(), parts[1].strip()))));
                                    return text.isBlank() || parts.length == 2;
                                });
                        where.show(now.where().entrySet().stream()
                                .map(entry -> entry.getKey() + " = " + entry.getValue())
                                .collect(Collectors.joining()));
                        where.setPromptText("column = value");
                        where.setPrefWidth(130);
                        row.getChildren().add(Widgets.row(4, Widgets.label("only rows with"), where));
                    });
                },
                fitting.sheet,
                fitting.reading,
                session.model);
        return row;
    }

    private Node column(String what, List<String> names, String chosen, Function<String, Counts.Reading> reading) {
        Choice<String> choice = Widgets.styled(
                new Choice<String>(
                        "column-" + what,
                        "The column that holds " + what,
                        name -> name,
                        name -> Platform.runLater(() -> fitting.match(reading.apply(name)))),
                "small");
        choice.show(names, chosen);
        choice.setMaxWidth(120);
        return Widgets.row(4, Widgets.label(what), choice);
    }

    private Node parameters() {
        FlowPane boxes = new FlowPane(12, 6);
        Signal.watchAll(
                () -> boxes.getChildren()
                        .setAll(session.model.get().sliders().stream()
                                .map(slider -> {
                                    CheckBox box = Widgets.described(
                                            new CheckBox(Names.pretty(slider.name())),
                                            "free-" + slider.name(),
                                            "Fit " + Names.pretty(slider.name()) + " " + slider.about());
                                    box.setSelected(fitting.study
                                            .get()
                                            .filter(study -> study.free().contains(slider.name()))
                                            .isPresent());
                                    box.setOnAction(_ -> fitting.change(study -> new Study(
                                            study.source(),
                                            study.counts(),
                                            session.model.get().sliders().stream()
                                                    .map(Parameter::name)
                                                    .filter(name -> name.equals(slider.name())
                                                            ? box.isSelected()
                                                            : study.free().contains(name))
                                                    .toList(),
                                            study.error(),
                                            study.outlook())));
                                    return box;
                                })
                                .toList()),
                session.model,
                fitting.study.map(study -> study.map(Study::counts)));
        return boxes;
    }

    private Node errorRow() {
        ValueField error = new ValueField(
                "fit-error",
                "The counting error τ: fit, poisson, or a fixed value such as 0.1",
                text -> fitting.change(study -> new Study(
                        study.source(),
                        study.counts(),
                        study.free(),
                        text.strip().toLowerCase(Locale.ROOT),
                        study.outlook())));
        fitting.study.watch(study -> error.show(study.map(Study::error).orElse("fit")));
        return Widgets.row(
                6, Widgets.label("Counting error"), error, Widgets.label("fit, poisson, or a value", "muted"));
    }

    private Node outlookRow() {
        Function<Study, Fit.Outlook> outlook = study -> study.outlook()
                .orElseGet(() -> new Fit.Outlook(
                        Double.parseDouble(Numbers.rounded(study.counts().end(), 2)),
                        Double.parseDouble(Numbers.rounded(
                                study.counts().values().values().stream()
                                                .flatMapToDouble(Arrays::stream)
                                                .filter(count -> count > 0)
                                                .min()
                                                .orElse(0)
                                        / 2,
                                1))));
        BiFunction<String, BiFunction<Fit.Outlook, Double, Fit.Outlook>, Predicate<String>> taker =
                (what, change) -> text -> fitting.change(study -> new Study(
                        study.source(),
                        study.counts(),
                        study.free(),
                        study.error(),
                        text.isBlank()
                                ? Optional.empty()
                                : Optional.of(change.apply(outlook.apply(study), Typed.number(text, what)))));
        ValueField level = new ValueField(
                "fit-level",
                "The level at which a species counts as lost; empty for no forecast",
                taker.apply("the level", (old, value) -> new Fit.Outlook(old.horizon(), value)));
        ValueField horizon = new ValueField(
                "fit-horizon",
                "How far beyond the last count to forecast",
                taker.apply("the time", (old, value) -> new Fit.Outlook(value, old.level())));
        fitting.study.map(study -> study.flatMap(Study::outlook)).watch(asked -> {
            level.show(asked.map(own -> Numbers.exact(own.level())).orElse(""));
            horizon.show(asked.map(own -> Numbers.exact(own.horizon())).orElse(""));
        });
        Stream.of(level, horizon).forEach(field -> field.setPrefWidth(68));
        return Widgets.row(6, Widgets.label("Risk of falling to"), level, Widgets.label("within"), horizon);
    }

    /** From the chart, which works a saved fit out again. */
    private Node answer() {
        Label text = Widgets.paragraph("");
        text.setId("fit-answer");
        Label caveats = Widgets.paragraph("", "warning-text");
        Button copy = Widgets.styled(
                Widgets.button(
                        "fit-copy", "Copy as methods", "Copy this paragraph", () -> SideWindows.copy(text.getText())),
                "small");
        Signal.watchAll(
                () -> {
                    Optional<Fit> fit = fitting.study
                            .get()
                            .filter(Study::isFitted)
                            .flatMap(study -> study.known()
                                    .or(() -> preview.figure()
                                            .map(figure -> (CountsChart)
                                                    figure.charts().getFirst())
                                            .filter(chart ->
                                                    chart.picture().study().equals(study))
                                            .flatMap(chart -> chart.picture().fit())));
                    text.setText(
                            fit.map(own -> own.paragraph(fitting.study.get().flatMap(Study::outlook)))
                                    .orElse(""));
                    caveats.setText(fit.stream()
                            .flatMap(own -> own.warnings().stream())
                            .map(warning -> "⚠ " + warning)
                            .collect(Collectors.joining("\n")));
                    Widgets.present(copy, fit.isPresent());
                },
                fitting.study,
                preview.proof);
        return new VBox(8, text, caveats, copy);
    }

    private Node buttons(Runnable export) {
        Button fit = Widgets.button("fit", "Fit", "Move the ticked sliders to their best values", fitting::fit);
        Button cancel = Widgets.button("fit-cancel", "Cancel", "Stop fitting", fitting::cancel);
        Button save = Widgets.button("fit-export", "Export…", "Export this as a figure", export);
        ProgressBar bar = new ProgressBar(0);
        bar.setPrefWidth(90);
        Signal.watchAll(
                () -> {
                    bar.setProgress(fitting.busy.get() ? ProgressIndicator.INDETERMINATE_PROGRESS : 0);
                    Stream.of(bar, cancel).forEach(node -> Widgets.present(node, fitting.busy.get()));
                    Stream.of(fit, save)
                            .forEach(button -> button.setDisable(
                                    fitting.busy.get() || fitting.study.get().isEmpty()));
                },
                fitting.busy,
                fitting.study);
        return Widgets.row(8, bar, cancel, Widgets.spacer(), save, fit);
    }
}
