package brink.ui.charts;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.rigid;
import static brink.ui.widgets.Widgets.styled;

import brink.analysis.paths.Traces;
import brink.model.Dynamics;
import brink.model.Zeros;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.SeriesChart;
import brink.plot.frame.Chart;
import brink.plot.view.Axes;
import brink.plot.view.AxisSlot;
import brink.plot.view.ChartKind;
import brink.plot.view.Toggle;
import brink.ui.state.Results;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.geometry.Orientation;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.SplitPane;

/** The middle of the window: the time series above, the phase plane and the tabs below. */
public final class ChartArea extends SplitPane {
    /** Below this width the phase plane and the tabs are stacked, not side by side. */
    private static final double NARROW = 640;

    private final WindowState windowState;
    private final Session session;
    private final Results results;
    private final ChartPane series;

    public ChartArea(WindowState windowState) {
        this.windowState = windowState;
        session = windowState.session();
        results = windowState.results();
        styled(this, "charts");
        series = series();
        drawnSeries().watch(drawn -> {
            if (drawn.orElse(null) instanceof SeriesChart chart) {
                results.markShown(chart.traces());
            }
        });
        ChartPane phase = phase();
        ChartPane tabs = new Tabs(windowState).pane();
        Stream.of(phase, tabs).forEach(pane -> pane.view.yieldToSeries());
        SplitPane lower = new SplitPane(tabs);
        setOrientation(Orientation.VERTICAL);
        getItems().addAll(series, lower);
        Signal<Boolean> narrow = new Signal<>(false);
        widthProperty().addListener((_, _, width) -> narrow.set(width.doubleValue() < NARROW));
        Signal.watchAll(
                () -> {
                    boolean hasPlane =
                            ChartKind.PHASE.obstacle(session.model.get()).isEmpty();
                    if (hasPlane != lower.getItems().contains(phase)) {
                        if (hasPlane) {
                            lower.getItems().addFirst(phase);
                        } else {
                            lower.getItems().remove(phase);
                        }
                    }
                    boolean stacked = hasPlane && narrow.get();
                    lower.setOrientation(stacked ? Orientation.VERTICAL : Orientation.HORIZONTAL);
                    lower.setDividerPositions(0.5);
                    boolean strips = session.model.get().coordinates().size()
                            > session.model.get().species().size();
                    setDividerPositions((stacked ? 0.34 : 0.49) + (strips ? 0.07 : 0));
                },
                narrow,
                session.model.map(model -> List.of(
                        model.coordinates().size() > 1,
                        model.coordinates().size() > model.species().size())));
    }

    public Signal<Optional<Chart>> drawnSeries() {
        return series.view.drawn;
    }

    private void follow(ChartPane pane, ChartKind kind, Function<Traces, Chart> chart) {
        Signal.watchAll(
                () -> pane.show(
                        kind,
                        results.traces
                                .get()
                                .filter(t -> kind.obstacle(t.recipe().model()).isEmpty())
                                .map(chart),
                        ""),
                results.traces,
                results.ensemble,
                results.ghost,
                session.view,
                windowState.theme());
    }

    private ChartPane series() {
        ChartPane pane = new ChartPane(windowState, "series", (_, _, _, _) -> {});
        MenuButton show = rigid(
                styled(Widgets.described(new MenuButton("Show"), "show", "Overlays on the time series"), "small"));
        show.getItems().addAll(OverlayMenu.items(session));
        pane.addLegend(
                label(ChartKind.SERIES.title(), "title"),
                Widgets.row(
                        8,
                        show,
                        styled(
                                Widgets.either(
                                        List.of("Linear", "Log"),
                                        List.of("A linear axis of density", "A log axis of density"),
                                        session.view.map(v -> v.is(Toggle.LOG)),
                                        on -> session.show(v -> v.with(Toggle.LOG, on))),
                                "small")));
        follow(
                pane,
                ChartKind.SERIES,
                traces -> new SeriesChart(
                        traces,
                        results.ensembleFor(traces).orElse(null),
                        results.ghost.get().orElse(null),
                        session.view.get()));
        return pane;
    }

    private ChartPane phase() {
        ChartPane pane = new ChartPane(windowState, "phase", (_, x, y, second) -> {
            List<String> axes = session.view.get().axes().phase(session.model.get());
            if (axes.isEmpty()) {
                return;
            }
            if (second) {
                session.show(v -> v.withSecondStart(axes.get(0), start(session, axes.get(0), x))
                        .withSecondStart(axes.get(1), start(session, axes.get(1), y)));
            } else {
                session.move(Map.of(
                        axes.get(0), start(session, axes.get(0), x), axes.get(1), start(session, axes.get(1), y)));
            }
        });
        Label hint = label("click to start there", "caption");
        pane.addHeader(rigid(label(ChartKind.PHASE.title(), "title")), Widgets.spacer(), hint);
        pane.addHeader(
                Tabs.axisChoices(
                        session,
                        "phase",
                        List.of(AxisSlot.PHASE_X, AxisSlot.PHASE_Y),
                        model -> model.equations().names(),
                        Axes::phase),
                styled(Widgets.option(session, Toggle.PHASE_LOG, "Log", "Log axes for the species"), "small"));
        Widgets.tip(
                hint,
                () -> pane.view.drawn.get().map(Chart::caption).orElse("") + "\nShift-click sets a second start.");
        follow(
                pane,
                ChartKind.PHASE,
                traces -> new PhaseChart(
                        traces,
                        results.ensembleFor(traces).orElse(null),
                        results.ghost.get().orElse(null),
                        session.view.get()));
        return pane;
    }

    /** Individuals come in whole numbers. */
    private static double start(Session session, String name, double clicked) {
        Dynamics dynamics = Dynamics.of(session.setting.get());
        return dynamics.coordinates().stream().anyMatch(c -> c.name().equals(name) && Zeros.isCount(dynamics, c))
                ? Math.rint(clicked)
                : clicked;
    }
}
