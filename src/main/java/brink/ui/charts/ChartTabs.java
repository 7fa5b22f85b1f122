package brink.ui.charts;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.styled;
import static brink.ui.widgets.Widgets.unshrinkable;
import static java.util.Objects.requireNonNull;

import brink.analysis.calculus.QuasiPeriodicFunction;
import brink.analysis.scan.ParameterGrid;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RiskMap;
import brink.analysis.scan.Sweep;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.plot.chart.ExtinctionChart;
import brink.plot.chart.RegimeMapChart;
import brink.plot.chart.RegionShapes;
import brink.plot.chart.RiskMapChart;
import brink.plot.chart.SweepChart;
import brink.plot.frame.Chart;
import brink.plot.view.AxisSelection;
import brink.plot.view.AxisSlot;
import brink.plot.view.ChartKind;
import brink.plot.view.QuasiExtinctionLevel;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import brink.ui.state.WindowState;
import brink.ui.state.results.TabComputation;
import brink.ui.state.session.FieldParser;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.state.session.SliderMotion;
import brink.ui.widgets.DropDown;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;

/** The four charts that share one place: regime map, sweep, densities and extinction, each with its own controls. */
final class ChartTabs {
    private static final List<OptionalDouble> PHASES = Stream.concat(
                    Stream.of(OptionalDouble.empty()), IntStream.range(0, 8).mapToObj(k -> OptionalDouble.of(k / 8.0)))
            .toList();

    private final Session session;
    private final SliderMotion sliders;
    private final ChartPane pane;

    ChartTabs(WindowState windowState, Signal<Optional<String>> filled, Node tabs) {
        session = windowState.session();
        sliders = windowState.sliders();
        TabComputation result = windowState.results().tab;
        pane = new ChartPane(windowState, "tab", filled, this::pick);
        Signal<ChartKind> open = session.view.map(ViewSettings::tab);

        Button stop = styled(Widgets.button("stop", "×", "Stop computing this chart", result::stop), "flat", "reset");
        ProgressBar bar = new ProgressBar(0);
        bar.setPrefWidth(44);
        bar.setAccessibleText("Progress of this chart");
        result.progress.watch(share -> {
            Stream.of(bar, stop).forEach(node -> Widgets.setShown(node, share.isPresent()));
            bar.setProgress(Math.max(0, share.orElse(0)));
        });
        Map<ChartKind, Node> controls = Map.of(
                ChartKind.MAP,
                withRiskToggle(
                        "map",
                        axisChoices(
                                session,
                                "map",
                                List.of(AxisSlot.MAP_X, AxisSlot.MAP_Y),
                                ChartTabs::sliderNames,
                                (axes, model) -> axes.regimeMapGrids(model).stream()
                                        .map(ParameterGrid::parameter)
                                        .toList())),
                ChartKind.SWEEP,
                withRiskToggle(
                        "sweep",
                        axisChoices(
                                session,
                                "sweep",
                                List.of(AxisSlot.SWEEP),
                                ChartTabs::sliderNames,
                                (axes, model) -> axes.sweptParameter(model).map(Parameter::name).stream()
                                        .toList())),
                ChartKind.DENSITY,
                densityControls(),
                ChartKind.EXTINCTION,
                levelControls());
        StackPane controlsHolder = unshrinkable(new StackPane());
        open.watch(kind -> controlsHolder.getChildren().setAll(List.of(requireNonNull(controls.get(kind)))));
        pane.addHeader(tabs, Widgets.spacer(), pane.buttons());
        pane.addLegend(controlsHolder, Widgets.row(0, bar, stop));
        Signal.watchAll(
                () -> {
                    pane.show(session.view.get().tab(), result.chart(), placeholder(result));
                    pane.view.setStale(result.isStale());
                },
                result.latest,
                result.progress.map(OptionalDouble::isPresent),
                session.workspace,
                windowState.theme());
    }

    /** What stands in the chart's place while there is none. */
    private String placeholder(TabComputation result) {
        Optional<String> reason = session.view.get().tab().whyUnavailable(session.model.get());
        if (reason.isPresent()) {
            return "There is nothing to show: " + reason.get() + ".";
        }
        return result.progress.get().isPresent() ? "Computing…" : "Stopped.";
    }

    private Node withRiskToggle(String id, Node axes) {
        Node risk = styled(
                Widgets.viewToggle(
                        session, ViewToggle.RISK, "Risk", "Show the risk of quasi-extinction by the end of the run"),
                "small");
        risk.setId(id + "-risk");
        return Widgets.row(6, risk, axes);
    }

    ChartPane pane() {
        return pane;
    }

    private static List<String> sliderNames(Model model) {
        return model.sliders().stream().map(Parameter::name).toList();
    }

    /** A point on the map or the sweep moves the sliders there. */
    private void pick(Chart chart, double x, double y, boolean other) {

        if (chart instanceof RegimeMapChart(RegionShapes regions, Setting setting)
                && setting.model().equals(session.model.get())) {
            RegimeMap map = regions.map();
            sliders.moveTo(
                    Map.of(map.x().parameter(), clampTo(map.x(), x), map.y().parameter(), clampTo(map.y(), y)));
        } else if (chart instanceof RiskMapChart risks
                && risks.setting().model().equals(session.model.get())) {
            RiskMap map = risks.map();
            sliders.moveTo(
                    Map.of(map.x().parameter(), clampTo(map.x(), x), map.y().parameter(), clampTo(map.y(), y)));
        } else if (chart instanceof SweepChart(Sweep sweep, Setting setting, ViewSettings _)
                && setting.model().equals(session.model.get())) {
            sliders.moveTo(sweep.grid().parameter(), clampTo(sweep.grid(), x));
        }
    }

    private static double clampTo(ParameterGrid span, double value) {
        return Math.clamp(value, Math.min(span.from(), span.to()), Math.max(span.from(), span.to()));
    }

    /** Puts a name on one axis. Choosing what the other axis shows swaps the two. */
    private static AxisSelection withAxis(
            AxisSelection axes, List<AxisSlot> slots, List<String> before, int axis, String name) {
        if (slots.size() == 1) {
            return axes.with(slots.get(axis), name);
        }
        int other = 1 - axis;
        String onOther = before.get(other).equals(name) ? before.get(axis) : before.get(other);
        return axes.with(slots.get(other), onOther).with(slots.get(axis), name);
    }

    /** One list for each axis. */
    static Node axisChoices(
            Session session,
            String id,
            List<AxisSlot> slots,
            Function<Model, List<String>> names,
            BiFunction<AxisSelection, Model, List<String>> chosen) {
        HBox row = unshrinkable(Widgets.row(5));
        for (int k = 0; k < slots.size(); k++) {
            int axis = k;
            DropDown<String> choice = styled(
                    new DropDown<>(
                            id + (k == 0 ? "-x" : "-y"),
                            k == 0 ? "The parameter on the horizontal axis" : "The parameter on the vertical axis",
                            Names::pretty,
                            name -> session.changeView(view -> {
                                List<String> before = chosen.apply(view.axes(), session.model.get());
                                return view.with(withAxis(view.axes(), slots, before, axis, name));
                            })),
                    "small");
            choice.setMaxWidth(110);
            Signal.watchAll(
                    () -> {
                        List<String> now = chosen.apply(session.view.get().axes(), session.model.get());
                        row.setVisible(!now.isEmpty());
                        if (!now.isEmpty()) {
                            choice.show(names.apply(session.model.get()), now.get(axis));
                        }
                    },
                    session.view,
                    session.model);
            row.getChildren().addAll(label(k == 0 ? "→" : " ↑", "caption"), choice);
        }
        return row;
    }

    private Node densityControls() {
        DropDown<OptionalDouble> phase = styled(
                new DropDown<>(
                        "density-phase",
                        "The phase of the period at which the densities are taken",
                        share -> share.isEmpty() ? "all phases" : "phase " + Numbers.exact(share.getAsDouble()),
                        share -> session.changeView(v -> v.withPhase(share))),
                "small");
        session.view.map(ViewSettings::phase).watch(share -> phase.show(PHASES, share));
        Signal.watchAll(
                () -> Widgets.setShown(
                        phase,
                        session.view.get().tab() == ChartKind.DENSITY
                                && QuasiPeriodicFunction.periodOf(Dynamics.of(session.setting.get()))
                                        .isPresent()),
                session.settledSetting,
                session.view);
        return Widgets.row(
                6,
                styled(Widgets.viewToggle(session, ViewToggle.DENSITY_LOG, "Log", "A log axis of density"), "small"),
                phase);
    }

    private Node levelControls() {
        ValueField level = new ValueField(
                "level",
                "The quasi-extinction level, at or below which a species counts as lost. Leave it empty for each species' default.",
                text -> session.attempt(() -> {
                    if (text.isBlank()) {
                        session.changeView(v -> v.withLevel(QuasiExtinctionLevel.PER_SPECIES));
                        return;
                    }
                    QuasiExtinctionLevel given = new QuasiExtinctionLevel.GivenLevel(
                            FieldParser.parseNumber(text, "the quasi-extinction level"));
                    session.changeView(v -> v.withLevel(given));
                }));
        Signal.watchAll(
                () -> level.show(
                        session.view.get().level() instanceof QuasiExtinctionLevel.PerSpeciesLevel
                                ? ""
                                : Numbers.exact(session.view
                                        .get()
                                        .level()
                                        .of(session.setting.get())
                                        .getFirst())),
                session.view,
                session.settledSetting);
        level.setPromptText("default");
        Button suggestion = styled(
                Widgets.button(
                        "offer-level", "", "Use a quasi-extinction level that about half the paths reach", () -> {}),
                "small");
        pane.view.drawn.watch(chart -> {
            OptionalDouble suggested = chart.orElse(null) instanceof ExtinctionChart curves
                    ? curves.suggestedLevel()
                    : OptionalDouble.empty();
            Widgets.setShown(suggestion, suggested.isPresent());
            suggested.ifPresent(density -> {
                suggestion.setText("Use " + Numbers.exact(density));
                suggestion.setOnAction(
                        _ -> session.changeView(v -> v.withLevel(new QuasiExtinctionLevel.GivenLevel(density))));
            });
        });
        return Widgets.row(6, label("level", "caption"), level, suggestion);
    }
}
