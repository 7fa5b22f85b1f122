package brink.ui.controls;

import static brink.ui.widgets.Widgets.label;

import brink.analysis.fit.FitResult;
import brink.expr.text.ExprPrinter;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.Setting;
import brink.model.equations.Coordinate;
import brink.model.input.InputException;
import brink.model.recipe.Recipe;
import brink.plot.view.ViewToggle;
import brink.ui.state.WindowState;
import brink.ui.state.session.FieldParser;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.summary.SliderTracks;
import brink.ui.widgets.DropDown;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Accordion;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TitledPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/** The left column: a slider for every parameter, noise first, then the start and the run settings. */
public final class ControlsPane extends VBox {
    private final WindowState windowState;
    private final Session session;
    private final VBox sliders = Widgets.styled(new VBox(), "sliders");
    private final ScrollPane scroll = Widgets.scrolling(sliders);
    private final VBox starts = Widgets.styled(new VBox(), "settings");
    private final List<SliderRow> rows = new ArrayList<>();
    private final List<Runnable> startUpdates = new ArrayList<>();

    public ControlsPane(WindowState windowState) {
        this.windowState = windowState;
        session = windowState.session();
        Widgets.styled(this, "controls");
        Label startSummary = label("", "muted");
        Label runSummary = label("", "muted");
        Accordion folds = new Accordion(
                collapsibleSection("start", "Start", startSummary, starts),
                collapsibleSection("run", "Run", runSummary, runSettings()));
        folds.setMinHeight(USE_PREF_SIZE);
        getChildren().addAll(Widgets.growing(scroll), folds);
        Stream.of(scroll.vvalueProperty(), scroll.viewportBoundsProperty(), sliders.heightProperty())
                .forEach(place -> place.addListener((_, _, _) -> noteRowsOutOfView()));
        setMinHeight(80);
        session.settled
                .map(w -> List.of(
                        session.sliders.get(),
                        w.recipe().model().coordinates().stream()
                                .map(Coordinate::label)
                                .toList()))
                .watch(_ -> rebuild());
        session.workspace.watch(_ -> {
            if (session.moving.get()) {
                rows.forEach(row -> row.show(session.setting.get()));
            }
            fadeStaleTracks();
        });
        session.settled.watch(workspace -> {
            Recipe recipe = workspace.recipe();
            Setting setting = session.setting.get();
            Setting base = recipe.withFileValues().setting();
            rows.forEach(row -> row.show(setting, base.value(row.name())));
            Optional<FitResult> fit = Optional.ofNullable(workspace.study()).flatMap(study -> study.fitAround(setting));
            rows.forEach(row -> row.show(fit.flatMap(best -> estimateOf(best, row.name()))));
            startUpdates.forEach(Runnable::run);
            startSummary.setText(recipe.model().species().stream()
                    .map(c -> Names.pretty(c.name()) + " " + Numbers.pretty(setting.initialValue(c.name()), 3))
                    .collect(Collectors.joining(", ")));
            runSummary.setText("t to " + Numbers.exact(recipe.run().tEnd()) + ", "
                    + Numbers.withThousands(recipe.run().paths()) + " paths, seed "
                    + recipe.run().seed());
        });
        Signal.watchAll(this::paintTracks, windowState.results().tracks, windowState.theme(), session.model);
    }

    private static Optional<FitResult.IntervalEstimate> estimateOf(FitResult fit, String parameter) {
        int index = fit.problem().free().indexOf(parameter);
        return index < 0 ? Optional.empty() : Optional.of(fit.estimates().get(index));
    }

    private TitledPane collapsibleSection(String id, String title, Label summary, Node content) {
        HBox head = Widgets.row(8, Widgets.unshrinkable(Widgets.heading(title)), Widgets.spacer(), summary);
        head.prefWidthProperty().bind(widthProperty().subtract(48));
        ScrollPane body = Widgets.scrolling(content);
        body.maxHeightProperty().bind(heightProperty().subtract(72));
        TitledPane pane = new TitledPane("", body);
        pane.setGraphic(head);
        pane.setAnimated(false);
        pane.setId(id);
        pane.setAccessibleText(title + " settings");
        return pane;
    }

    /** Later, since the rows take their places after the column does. */
    private void noteRowsOutOfView() {
        windowState.uiThread().execute(() -> {
            double height = scroll.getViewportBounds().getHeight();
            double top = scroll.getVvalue() * Math.max(0, sliders.getHeight() - height);
            windowState
                    .results()
                    .slidersOutOfView
                    .set(rows.stream()
                            .filter(row -> row.getLayoutY() + row.getHeight() < top || row.getLayoutY() > top + height)
                            .map(SliderRow::name)
                            .collect(Collectors.toSet()));
        });
    }

    private void paintTracks() {
        rows.forEach(row -> row.show(trackOf(row), windowState.theme().get()));
        fadeStaleTracks();
    }

    private Optional<SliderTracks.SliderTrack> trackOf(SliderRow row) {
        return windowState.results().tracks.get().of(session.setting.get(), row.parameter);
    }

    private void fadeStaleTracks() {
        rows.forEach(row -> row.setStale(trackOf(row)
                .filter(track -> !track.isFor(session.setting.get()))
                .isPresent()));
    }

    private void rebuild() {
        Model model = session.model.get();
        rows.clear();
        sliders.getChildren().clear();
        String group = null;
        for (Parameter parameter : session.sliders.get()) {
            if (!parameter.group().equals(group)) {
                sliders.getChildren()
                        .add(Widgets.heading(parameter.group().isEmpty() ? "parameters" : parameter.group()));
            }
            group = parameter.group();
            rows.add(new SliderRow(parameter, session, windowState.sliders()));
            sliders.getChildren().add(rows.getLast());
        }
        if (rows.isEmpty()) {
            sliders.getChildren().add(Widgets.paragraph("This model has no parameters.", "muted"));
        }
        startUpdates.clear();
        starts.getChildren().clear();
        model.coordinates().forEach(c -> starts.getChildren().add(startRow(c)));
        CheckBox second = Widgets.described(
                new CheckBox("Add a start"),
                "add-start",
                "Draw a second path from another start, under the same noise");
        second.setOnAction(_ -> session.setSecondStart(second.isSelected()));
        startUpdates.add(() -> second.setSelected(session.view.get().hasSecondStart()));
        starts.getChildren().add(second);
        paintTracks();
        noteRowsOutOfView();
    }

    private Node startRow(Coordinate c) {

        ValueField first = new ValueField(
                "start-" + c.name(), "Start of " + c.label(), text -> session.setFromText(c.name(), text));
        ValueField second = new ValueField(
                "second-" + c.name(),
                "Second start of " + c.label(),
                text -> session.attempt(() -> {
                    double value = FieldParser.parseNumber(text, "the second start");
                    if (c.isSpecies() && value < 0) {
                        throw new InputException("the second start of " + c.name() + " cannot be negative");
                    }
                    session.changeView(view -> view.withSecondStart(c.name(), value));
                }));
        startUpdates.add(() -> {
            first.show(ExprPrinter.plain(session.setting.get().value(c.name())));
            second.show(Numbers.exact(session.view
                    .get()
                    .secondStart()
                    .getOrDefault(c.name(), session.setting.get().initialValue(c.name()))));
            Widgets.setShown(second, session.view.get().hasSecondStart());
        });
        return Widgets.row(6, new Label(c.label()), Widgets.spacer(), first, second);
    }

    private Node runSettings() {
        DropDown<Scheme> scheme = new DropDown<>(
                "scheme", "Numerical scheme", Scheme::key, chosen -> session.changeRun(run -> run.withScheme(chosen)));
        session.workspace.map(w -> w.recipe().run().scheme()).watch(now -> scheme.show(List.of(Scheme.values()), now));
        return Widgets.styled(
                new VBox(
                        runRow(
                                "t-end",
                                "End time",
                                run -> Numbers.exact(run.tEnd()),
                                (run, text) -> run.withTEnd(FieldParser.parseNumber(text, "the end time"))),
                        runRow(
                                "dt",
                                "Step",
                                run -> Numbers.exact(run.dt()),
                                (run, text) -> run.withDt(FieldParser.parseNumber(text, "the time step"))),
                        runRow(
                                "burn-in",
                                "Burn-in",
                                run -> Numbers.exact(run.burnIn()),
                                (run, text) -> run.withBurnIn(FieldParser.parseNumber(text, "the burn-in"))),
                        runRow(
                                "paths",
                                "Paths",
                                run -> Integer.toString(run.paths()),
                                (run, text) -> run.withPaths(Math.clamp(
                                        FieldParser.parseInteger(text, "the number of paths"), 0, Integer.MAX_VALUE))),
                        runRow(
                                "seed",
                                "Seed",
                                run -> Long.toString(run.seed()),
                                (run, text) -> run.withSeed(FieldParser.parseInteger(text, "the seed"))),
                        Widgets.row(6, new Label("Scheme"), Widgets.spacer(), Widgets.styled(scheme, "small")),
                        Widgets.styled(
                                Widgets.viewToggle(
                                        session,
                                        ViewToggle.HALF_STEP,
                                        "Check the step",
                                        "Rerun at half the time step with the same noise, and compare"),
                                "small")),
                "settings");
    }

    private Node runRow(
            String id,
            String name,
            Function<RunSettings, String> read,
            BiFunction<RunSettings, String, RunSettings> write) {
        ValueField field = new ValueField(id, name, text -> session.changeRun(run -> write.apply(run, text)));
        session.workspace.map(w -> read.apply(w.recipe().run())).watch(field::show);
        return Widgets.row(6, new Label(name), Widgets.spacer(), field);
    }
}
