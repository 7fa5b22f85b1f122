package brink.plot.chart;

import brink.analysis.scan.Span;
import brink.engine.record.Densities;
import brink.engine.stats.Histogram;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Setting;
import brink.plot.frame.Axis;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.Toggle;
import brink.plot.view.View;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Each species' distribution after the burn-in: per unit of density, or on a log axis per decade. */
public record DensityChart(Densities densities, Setting setting, View view) implements Chart {

    private static final int BINS = 80;

    @Override
    public String title() {
        return ChartKind.DENSITY.title();
    }

    @Override
    public String caption() {
        Densities.Phase phase = view.phase(setting);
        return "all paths from t = " + Numbers.pretty(densities.from(), 4)
                + (phase == null ? "" : ", at phase " + Numbers.pretty(phase.share(), 3));
    }

    @Override
    public List<Key> legend(Theme theme) {
        return Key.species(setting.model(), theme);
    }

    private boolean log() {
        return view.is(Toggle.DENSITY_LOG);
    }

    private int[] shown() {
        return IntStream.range(0, densities.logs().size())
                .filter(s -> view.shows(setting.model().species().get(s)))
                .toArray();
    }

    private Range support(int s) {
        Histogram histogram = densities.logs().get(s);
        if (histogram.isEmpty()) {
            return Range.NOTHING;
        }
        return log()
                ? new Range(histogram.quantile(0.002) / Axis.LN_TEN, histogram.quantile(0.9995) / Axis.LN_TEN)
                : new Range(0, 1.05 * Math.exp(histogram.quantile(0.995)));
    }

    private double cdf(int s, double position) {
        return densities.logs().get(s).cdf(log() ? position * Axis.LN_TEN : Math.log(Math.max(0, position)));
    }

    private double[] heights(int s, Range range) {
        double width = range.length() / BINS;
        return IntStream.range(0, BINS)
                .mapToDouble(b -> (cdf(s, range.low() + (b + 1) * width) - cdf(s, range.low() + b * width)) / width)
                .toArray();
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Range data = Arrays.stream(shown()).mapToObj(this::support).reduce(Range.NOTHING, Range::with);
        ChartCanvas.Scale across = new ChartCanvas.Scale(
                log() ? "density.log" : "density.linear", "population density", data, log(), false);
        Range range = canvas.range(across);
        // A species that has died out is one spike at zero, which must not flatten the others.
        double top = 0;
        for (int s : shown()) {
            double[] heights = heights(s, range);
            top = Math.max(
                    top,
                    Arrays.stream(heights)
                            .skip(!log() && heights[0] > 3 * heights[1] ? 1 : 0)
                            .max()
                            .orElse(0));
        }
        Panel panel = canvas.frame(
                ChartCanvas.insetUnderNotes(bounds),
                across,
                new ChartCanvas.Scale(
                        "density.y" + (log() ? ".log" : ""),
                        log() ? "probability per decade" : "probability density",
                        new Range(0, 1.05 * top),
                        false,
                        false));
        List<Key> notes = new ArrayList<>();
        canvas.surface.clipped(panel.clip(), () -> {
            for (int s : shown()) {
                double[] heights = heights(s, range);
                IntToDoubleFunction xs = k -> range.low() + range.length() * (k + 0.5) / BINS;
                Pen pen = new Pen(canvas.theme.series(s), 1.4, Pen.Dash.ofSeries(s));
                canvas.surface.fill(panel.band(BINS, xs, _ -> 0, k -> heights[k]), Theme.faded(pen.colour(), 0.16));
                canvas.surface.stroke(panel.line(BINS, xs, k -> heights[k]), pen);
                double edge = log() ? range.low() : range.low() + range.length() / BINS;
                if (cdf(s, edge) > 0.25) {
                    notes.add(new Key(
                            Names.pretty(setting.model().species().get(s).name()) + ": "
                                    + Numbers.rounded(100 * cdf(s, edge), 3) + "% below "
                                    + (log() ? Numbers.fromLog(edge * Axis.LN_TEN, 2) : Numbers.pretty(edge, 2)),
                            pen,
                            ""));
                }
            }
        });
        canvas.notes(panel, notes);
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        double position = panel.x().toPosition(pageX);
        return Arrays.stream(shown())
                .mapToObj(s ->
                        "P(" + Names.pretty(setting.model().species().get(s).name()) + " < "
                                + (log() ? Numbers.fromLog(position * Axis.LN_TEN, 3) : Numbers.pretty(position, 3))
                                + ") = " + Numbers.fixed(cdf(s, position), 3))
                .toList();
    }

    @Override
    public Table table() {
        String unit = log() ? "log10_" : "";
        List<Range> ranges = IntStream.range(0, densities.logs().size())
                .mapToObj(s -> support(s).rounded())
                .toList();
        List<double[]> heights = IntStream.range(0, ranges.size())
                .mapToObj(s -> heights(s, ranges.get(s)))
                .toList();
        return new Table(List.of("species", unit + "from", unit + "to", "density"), BINS * ranges.size(), k -> {
            Range range = ranges.get(k / BINS);
            Span edges = new Span("", range.low(), range.high(), BINS + 1);
            return List.of(
                    setting.model().species().get(k / BINS).name(),
                    edges.value(k % BINS),
                    edges.value(k % BINS + 1),
                    heights.get(k / BINS)[k % BINS]);
        });
    }
}
