package brink.plot.chart;

import brink.analysis.scan.ParameterGrid;
import brink.analysis.scan.Sweep;
import brink.engine.stats.SampleMean;
import brink.expr.SliderValue;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Setting;
import brink.model.equations.Coordinate;
import brink.plot.frame.AxisQuantity;
import brink.plot.frame.AxisRange;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each species' long-run average against one parameter: simulated points over the theorems' values and bounds. */
public record SweepChart(Sweep sweep, Setting setting, ViewSettings view) implements Chart {

    @Override
    public String title() {
        return ChartKind.SWEEP.title();
    }

    @Override
    public String caption() {
        return showsRisk()
                ? "the risk of quasi-extinction along a parameter"
                : "long-run averages along a parameter, simulated and by the theorems";
    }

    private boolean showsRisk() {
        return sweep.horizon().isPresent();
    }

    /** What the marks stand for, by value and then by species. */
    private List<List<SampleMean>> points() {
        return !showsRisk()
                ? sweep.simulated()
                : sweep.risks().stream()
                        .map(point -> point.stream()
                                .map(falls -> new SampleMean(falls.probability(), falls.stderr(), 1))
                                .toList())
                        .toList();
    }

    @Override
    public List<String> warnings() {
        return sweep.warnings(showsRisk());
    }

    @Override
    public List<LegendEntry> legend(Theme theme) {
        return IntStream.range(0, setting.model().species().size())
                .mapToObj(s -> {
                    Coordinate species = setting.model().species().get(s);
                    return new LegendEntry(
                            species.label(), Marker.ofSeries(s), new Pen(theme.series(s), 1.3), species.name());
                })
                .toList();
    }

    private List<LegendEntry> legendEntries(Theme theme) {
        List<LegendEntry> keys = new ArrayList<>(List.of(
                new LegendEntry("simulated ± 2 standard errors", Marker.VERTICAL_LINE, new Pen(theme.muted, 1.3))));
        List<Sweep.AverageBounds> stated = showsRisk()
                ? List.of()
                : sweep.theoremBounds().stream()
                        .flatMap(point -> Arrays.stream(shownSpecies()).mapToObj(point::get))
                        .toList();
        if (stated.stream().anyMatch(range -> range.low() == range.high())) {
            keys.add(new LegendEntry("theorem", Marker.LINE, new Pen(theme.muted, 1.6)));
        }
        if (stated.stream().anyMatch(range -> range.low() != range.high() && !Double.isNaN(range.low()))) {
            keys.add(new LegendEntry("lower bound", Marker.LINE, new Pen(theme.muted, 1.3, Pen.Dash.DOTTED)));
        }
        if (stated.stream().anyMatch(range -> range.low() != range.high() && !Double.isNaN(range.high()))) {
            keys.add(new LegendEntry("upper bound", Marker.LINE, new Pen(theme.muted, 1.1, Pen.Dash.DASHED)));
        }
        keys.addAll(bifurcationLayer().legendEntries(theme));
        keys.add(new LegendEntry("current value", Marker.VERTICAL_LINE, new Pen(theme.axis, 0.8)));
        return keys;
    }

    private BifurcationLayer bifurcationLayer() {
        return new BifurcationLayer(sweep.bifurcationDiagram(), shownSpecies());
    }

    private int[] shownSpecies() {
        return IntStream.range(0, setting.model().species().size())
                .filter(s -> view.shows(setting.model().species().get(s)))
                .toArray();
    }

    private ChartCanvas.AxisSpec riskAxis() {
        AxisQuantity risk = new AxisQuantity(
                "risk", "risk by t = " + Numbers.exact(sweep.horizon().orElseThrow()));
        return new ChartCanvas.AxisSpec("sweep.risk", risk, new AxisRange(0, 1), false, true);
    }

    /** The axis reaches this multiple of the highest simulated average. */
    private static final double HEADROOM = 1.05;

    private ChartCanvas.AxisSpec averageAxis() {
        AxisRange data = AxisRange.EMPTY.including(0);
        for (int s : shownSpecies()) {
            for (List<SampleMean> point : sweep.simulated()) {
                data = data.including(HEADROOM * point.get(s).mean());
            }
            for (List<Sweep.AverageBounds> point : sweep.theoremBounds()) {
                data = data.including(point.get(s).low());
            }
        }
        return new ChartCanvas.AxisSpec(
                "sweep.y",
                new AxisQuantity("average", "long-run average"),
                bifurcationLayer().widen(data),
                false,
                false);
    }

    @Override
    public Optional<Point2D> currentValues() {
        return Optional.of(
                new Point2D.Double(SliderValue.of(setting.value(sweep.grid().parameter())), Double.NaN));
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        ParameterGrid span = sweep.grid();
        List<List<SampleMean>> points = points();

        PlotPanel panel = canvas.drawFrame(
                bounds,
                legendEntries(canvas.theme),
                new ChartCanvas.AxisSpec(
                        "sweep.x." + span.parameter(),
                        AxisQuantity.of(setting.model().parameter(span.parameter())),
                        new AxisRange(span.from(), span.to()),
                        false,
                        true),
                showsRisk() ? riskAxis() : averageAxis());
        Surface surface = canvas.surface;
        double now = panel.x().valueToPage(SliderValue.of(setting.value(span.parameter())));
        surface.clipped(panel.clip(), () -> {
            bifurcationLayer().draw(canvas, panel);
            if (!canvas.isOnScreen()) {
                surface.line(now, panel.area().getMinY(), now, panel.area().getMaxY(), new Pen(canvas.theme.axis, 0.8));
            }
            for (int s : shownSpecies()) {
                if (showsRisk()) {
                    surface.stroke(
                            panel.line(
                                    points.size(),
                                    span::value,
                                    k -> points.get(k).get(s).mean()),
                            new Pen(canvas.theme.series(s), 1.6));
                } else {
                    drawTheorems(canvas, panel, s);
                }
            }
        });
        for (int s : shownSpecies()) {
            for (int k = 0; k < points.size(); k++) {
                drawEstimate(
                        canvas,
                        panel,
                        s,
                        panel.x().valueToPage(span.value(k)),
                        points.get(k).get(s));
            }
        }
        bifurcationLayer().drawBifurcations(canvas, panel);
    }

    /** A solid line where the theorems give the average, and else their bounds. NaN breaks a line. */
    private void drawTheorems(ChartCanvas canvas, PlotPanel panel, int s) {
        int count = sweep.fineGrid().count();
        double[] exact = new double[count];
        double[] lower = new double[count];
        double[] upper = new double[count];
        for (int k = 0; k < count; k++) {
            Sweep.AverageBounds bounds = sweep.theoremBounds().get(k).get(s);
            boolean isExact = bounds.low() == bounds.high();
            exact[k] = isExact ? bounds.low() : Double.NaN;
            lower[k] = isExact ? Double.NaN : bounds.low();
            upper[k] = isExact ? Double.NaN : bounds.high();
        }
        int colour = canvas.theme.series(s);
        canvas.surface.stroke(panel.line(count, sweep.fineGrid()::value, k -> exact[k]), new Pen(colour, 1.6));
        canvas.surface.stroke(
                panel.line(count, sweep.fineGrid()::value, k -> lower[k]), new Pen(colour, 1.3, Pen.Dash.DOTTED));
        canvas.surface.stroke(
                panel.line(count, sweep.fineGrid()::value, k -> upper[k]), new Pen(colour, 1.1, Pen.Dash.DASHED));
    }

    private static void drawEstimate(ChartCanvas canvas, PlotPanel panel, int s, double x, SampleMean estimate) {
        double y = panel.y().valueToPage(estimate.mean());
        if (!panel.clip().contains(x, y)) {
            return;
        }
        Pen pen = new Pen(canvas.theme.series(s), 1.3);
        Marker.ofSeries(s).draw(canvas.surface, canvas.theme, x, y, 2.6, pen);
        canvas.surface.clipped(
                panel.clip(),
                () -> canvas.surface.line(
                        x,
                        panel.y().valueToPage(estimate.mean() - 2 * estimate.stderr()),
                        x,
                        panel.y().valueToPage(estimate.mean() + 2 * estimate.stderr()),
                        pen));
    }

    @Override
    public List<String> tooltip(PlotPanel panel, double pageX, double pageY) {
        ParameterGrid span = sweep.grid();
        int k = (int) Math.round(
                (panel.x().pageToValue(pageX) - span.from()) / (span.to() - span.from()) * (span.count() - 1));
        if (k < 0 || k >= points().size()) {
            return List.of();
        }
        List<String> lines =
                new ArrayList<>(List.of(Names.pretty(span.parameter()) + " = " + Numbers.pretty(span.value(k), 4)));
        for (int s : shownSpecies()) {
            SampleMean estimate = points().get(k).get(s);
            lines.add((showsRisk() ? "risk for " : "average of ")
                    + Names.pretty(setting.model().species().get(s).name()) + " = "
                    + Numbers.withStandardError(estimate.mean(), estimate.stderr()));
        }
        lines.addAll(bifurcationLayer().tooltip(panel, pageX, span.parameter()));
        return lines;
    }

    @Override
    public ChartTable table() {
        List<String> header = new ArrayList<>(List.of(sweep.grid().parameter()));
        setting.model()
                .species()
                .forEach(s -> Stream.of("_mean", "_stderr", "_theorem_low", "_theorem_high")
                        .forEach(suffix -> header.add(s.name() + suffix)));
        if (showsRisk()) {
            setting.model().species().forEach(s -> header.add("risk_" + s.name()));
        }
        int ratio = (sweep.fineGrid().count() - 1) / (sweep.grid().count() - 1);
        return new ChartTable(header, sweep.simulated().size(), k -> {
            List<Object> row = new ArrayList<>(List.of(sweep.grid().value(k)));
            for (int s = 0; s < setting.model().species().size(); s++) {
                SampleMean estimate = sweep.simulated().get(k).get(s);
                Sweep.AverageBounds range = sweep.theoremBounds().get(k * ratio).get(s);
                row.addAll(List.of(estimate.mean(), estimate.stderr(), range.low(), range.high()));
            }
            if (showsRisk()) {
                sweep.risks().get(k).forEach(falls -> row.add(falls.probability()));
            }
            return row;
        });
    }
}
