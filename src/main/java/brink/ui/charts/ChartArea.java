package brink.ui.charts;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.styled;
import static brink.ui.widgets.Widgets.unshrinkable;

import brink.analysis.paths.SamplePaths;
import brink.model.Model;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.IntegerValues;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.TimeSeriesChart;
import brink.plot.frame.Chart;
import brink.plot.view.AxisSelection;
import brink.plot.view.AxisSlot;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import brink.ui.state.WindowState;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.SplitPane;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;

/** The middle of the window: the time series above, the phase plane and the tabs below. */
public final class ChartArea extends SplitPane {
    /** Below this width the phase plane becomes one more tab. */
    private static final double NARROW_WIDTH = 670;

    /** What the four tabs' names and the button beside them need. */
    private static final double MIN_TABS_WIDTH = 380;

    /** A narrower phase plane would cut its hint short. */
    private static final double MIN_WIDTH_FOR_HINT = 300;

    /** The id of the chart that fills the window, if one does. */
    private final Signal<Optional<String>> maximisedChart;

    private final Signal<Boolean> narrow = new Signal<>(false);
    private final Signal<Boolean> phaseTabOpen = new Signal<>(false);
    private final WindowState windowState;
    private final Session session;
    private final SessionResults results;
    private final ChartPane series;

    public ChartArea(WindowState windowState, Signal<Optional<String>> filled) {
        this.maximisedChart = filled;
        this.windowState = windowState;
        session = windowState.session();
        results = windowState.results();
        series = series();
        setOrientation(Orientation.VERTICAL);
        setPanes(this, List.of(series, new SplitPane()), dividerPosition(session.model.get()));
    }

    private static double dividerPosition(Model model) {
        return model.coordinates().size() > model.species().size() ? 0.53 : 0.48;
    }

    /** Adds the lower charts. */
    public void addLowerCharts() {
        ChartPane phase = createPhasePane();
        ChartPane tabs = new ChartTabs(windowState, maximisedChart, tabRow("")).pane();
        tabs.setMinWidth(MIN_TABS_WIDTH);
        SplitPane lower = new SplitPane();
        widthProperty().subscribe(width -> narrow.set(width.doubleValue() < NARROW_WIDTH));
        session.view.map(ViewSettings::tab).watch(_ -> phaseTabOpen.set(false));
        Signal.watchAll(
                () -> arrange(lower, phase, tabs),
                narrow,
                phaseTabOpen,
                maximisedChart,
                session.model.map(model -> List.of(
                        model.coordinates().size() > 1,
                        model.coordinates().size() > model.species().size())));
    }

    /** Shows the charts that the model has and the width allows, or only the one that fills the window. */
    private void arrange(SplitPane lower, ChartPane phase, ChartPane tabs) {
        Model model = session.model.get();
        boolean hasPlane = ChartKind.PHASE.whyUnavailable(model).isEmpty();
        Optional<String> maximised = maximisedChart.get();
        List<Node> below;
        if (!hasPlane) {
            below = List.of(tabs);
        } else if (narrow.get()) {
            below = List.of(phaseTabOpen.get() ? phase : tabs);
        } else if (maximised.isPresent()) {
            below = List.of(maximised.get().equals("phase") ? phase : tabs);
        } else {
            below = List.of(phase, tabs);
        }
        setPanes(lower, below, 0.5);
        List<Node> rows = List.of(series, lower);
        if (maximised.isPresent()) {
            rows = List.of(maximised.get().equals("series") ? series : lower);
        }
        setPanes(this, rows, dividerPosition(model));
    }

    private static void setPanes(SplitPane split, List<Node> items, double divider) {
        if (!split.getItems().equals(items)) {
            split.getItems().setAll(items);
        }
        Widgets.setDivider(split, () -> divider);
    }

    /** The names of the tabs. The phase plane has a copy, for when it is one of them. */
    private Node tabRow(String prefix) {
        HBox row = Widgets.row(2);
        Signal<ChartKind> open = new Signal<>(ChartKind.MAP);
        Signal.watchAll(
                () -> open.set(
                        phaseTabOpen.get() && narrow.get()
                                ? ChartKind.PHASE
                                : session.view.get().tab()),
                phaseTabOpen,
                narrow,
                session.view);
        for (ChartKind kind : Stream.concat(Stream.of(ChartKind.PHASE), ChartKind.TABS.stream())
                .toList()) {
            ToggleButton tab = Widgets.toggle(
                    prefix + "tab-" + kind.key(), kind.title(), "Show this chart", open.map(kind::equals), _ -> {
                        if (kind != ChartKind.PHASE) {
                            session.changeView(v -> v.withTab(kind));
                        }
                        phaseTabOpen.set(kind == ChartKind.PHASE);
                    });
            tab.getStyleClass().setAll("chart-tab");
            tab.setMinWidth(40);
            row.getChildren().add(tab);
        }
        Signal.watchAll(
                () -> Widgets.setShown(
                        row.getChildren().getFirst(),
                        narrow.get()
                                && ChartKind.PHASE
                                        .whyUnavailable(session.model.get())
                                        .isEmpty()),
                narrow,
                session.model);
        return row;
    }

    public Signal<Optional<Chart>> drawnSeries() {
        return series.view.drawn;
    }

    private void bindToResults(
            ChartPane pane, ChartKind kind, Function<SamplePaths, Chart> chart, Signal<?> background) {
        pane.view.followSliders();
        Signal.watchAll(
                () -> pane.show(
                        kind,
                        results.traces
                                .get()
                                .filter(t ->
                                        kind.whyUnavailable(t.recipe().model()).isEmpty())
                                .map(chart),
                        ""),
                results.traces,
                background,
                results.pinnedRun,
                session.counts,
                session.view,
                windowState.theme());
    }

    private ChartPane series() {
        ChartPane pane = new ChartPane(windowState, "series", maximisedChart, (_, _, _, _) -> {});
        MenuButton show = unshrinkable(
                styled(Widgets.described(new MenuButton("Show"), "show", "Overlays on the time series"), "small"));
        show.getItems().addAll(OverlayMenu.items(session));
        pane.addLegend(
                label(ChartKind.SERIES.title(), "title"),
                Widgets.row(
                        8,
                        show,
                        styled(
                                Widgets.segmentedPair(
                                        List.of("Linear", "Log"),
                                        List.of("A linear axis of density", "A log axis of density"),
                                        session.view.map(v -> v.isOn(ViewToggle.LOG)),
                                        on -> session.changeView(v -> v.with(ViewToggle.LOG, on))),
                                "small"),
                        pane.buttons()));
        bindToResults(
                pane,
                ChartKind.SERIES,
                traces -> new TimeSeriesChart(
                        traces,
                        SessionResults.compatibleEnsemble(results.band.get(), traces)
                                .orElse(null),
                        results.pinnedRun.get().orElse(null),
                        session.counts.get().orElse(null),
                        session.view.get()),
                results.band);
        return pane;
    }

    private ChartPane createPhasePane() {
        ChartPane pane = new ChartPane(windowState, "phase", maximisedChart, (_, x, y, shiftDown) -> {
            List<String> axes = session.view.get().axes().phaseCoordinates(session.model.get());
            if (axes.isEmpty()) {
                return;
            }
            if (shiftDown) {
                session.changeView(v -> v.withSecondStart(axes.get(0), startValueAt(session, axes.get(0), x))
                        .withSecondStart(axes.get(1), startValueAt(session, axes.get(1), y)));
            } else {
                windowState
                        .sliders()
                        .moveTo(Map.of(
                                axes.get(0),
                                startValueAt(session, axes.get(0), x),
                                axes.get(1),
                                startValueAt(session, axes.get(1), y)));
            }
        });
        Label hint = label("click to start there", "caption");
        Label title = unshrinkable(label(ChartKind.PHASE.title(), "title"));
        Node tabs = tabRow("phase-");
        narrow.watch(on -> {
            Widgets.setShown(tabs, on);
            Widgets.setShown(title, !on);
        });
        Signal<Boolean> hintFits = new Signal<>(true);
        pane.widthProperty().addListener((_, _, width) -> hintFits.set(width.doubleValue() >= MIN_WIDTH_FOR_HINT));
        Signal.watchAll(() -> Widgets.setShown(hint, hintFits.get() && !narrow.get()), hintFits, narrow);
        pane.addHeader(title, tabs, Widgets.spacer(), hint, pane.buttons());
        pane.addHeader(
                ChartTabs.axisChoices(
                        session,
                        "phase",
                        List.of(AxisSlot.PHASE_X, AxisSlot.PHASE_Y),
                        model -> model.equations().names(),
                        AxisSelection::phaseCoordinates),
                styled(Widgets.viewToggle(session, ViewToggle.PHASE_LOG, "Log", "Log axes for the species"), "small"));
        Widgets.addTooltip(hint, () -> "Shift-click sets a second start.");
        Signal<List<?>> background = new Signal<>(List.of());
        Signal.watchAll(
                () -> background.set(List.of(results.ensemble.get(), results.vectorField.get())),
                results.ensemble,
                results.vectorField);
        bindToResults(
                pane,
                ChartKind.PHASE,
                traces -> new PhaseChart(
                        results.vectorField
                                .get()
                                .filter(field -> field.isOf(traces.recipe().model()))
                                .map(traces::with)
                                .orElse(traces),
                        SessionResults.compatibleEnsemble(results.ensemble.get(), traces)
                                .orElse(null),
                        results.pinnedRun.get().orElse(null),
                        session.counts.get().orElse(null),
                        session.view.get()),
                background);
        return pane;
    }

    /** Individuals come in whole numbers. */
    private static double startValueAt(Session session, String name, double clicked) {
        Dynamics dynamics = Dynamics.of(session.setting.get());
        return dynamics.coordinates().stream()
                        .anyMatch(c -> c.name().equals(name) && IntegerValues.isIntegerValued(dynamics, c))
                ? Math.rint(clicked)
                : clicked;
    }
}
