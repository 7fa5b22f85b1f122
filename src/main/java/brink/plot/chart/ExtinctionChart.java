package brink.plot.chart;

import brink.engine.record.Extinctions;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Model;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.View;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The probability of having fallen below a level by each time, with its 95% band and the median time. */
public record ExtinctionChart(Extinctions extinctions, Model model, View view) implements Chart {

    @Override
    public String title() {
        return ChartKind.EXTINCTION.title();
    }

    @Override
    public String caption() {
        return "with 95% confidence band";
    }

    @Override
    public String shortCaption() {
        return "95% band";
    }

    @Override
    public List<String> warnings() {
        return extinctions.warnings();
    }

    @Override
    public List<Key> legend(Theme theme) {
        return Key.species(model, theme);
    }

    private int[] shown() {
        return IntStream.range(0, model.species().size())
                .filter(s -> view.shows(model.species().get(s)))
                .toArray();
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        double[] times = extinctions.times();
        double end = times[times.length - 1];
        boolean shared = extinctions.levels().stream().distinct().count() == 1;
        Panel panel = canvas.frame(
                ChartCanvas.insetUnderNotes(bounds),
                new ChartCanvas.Scale("extinction.t", "time t", new Range(0, end), false, true),
                new ChartCanvas.Scale(
                        "extinction.p",
                        shared && extinctions.levels().getFirst() == 0
                                ? "P(reached 0)"
                                : "P(fallen below "
                                        + (shared
                                                ? Numbers.pretty(
                                                        extinctions.levels().getFirst(), 3)
                                                : "its level") + ")",
                        new Range(0, 1),
                        false,
                        true));
        List<Key> notes = new ArrayList<>();
        canvas.surface.clipped(panel.clip(), () -> {
            for (int s : shown()) {
                Extinctions.Curve curve = extinctions.curves().get(s);
                Pen pen = new Pen(canvas.theme.series(s), 1.7, Pen.Dash.ofSeries(s));
                canvas.surface.fill(
                        panel.band(times.length, k -> times[k], k -> curve.low()[k], k -> curve.high()[k]),
                        Theme.faded(pen.colour(), 0.2));
                canvas.surface.stroke(panel.line(times.length, k -> times[k], k -> curve.probability()[k]), pen);
                boolean reached = !Double.isNaN(curve.median());
                if (reached) {
                    canvas.surface.dot(
                            panel.x().place(curve.median()),
                            panel.y().place(0.5),
                            3.5,
                            canvas.theme.paper,
                            pen.colour());
                }
                notes.add(new Key(
                        Names.pretty(model.species().get(s).name())
                                + (shared
                                        ? ""
                                        : " below "
                                                + Numbers.pretty(
                                                        extinctions.levels().get(s), 3)) + ": median time "
                                + (reached ? Numbers.pretty(curve.median(), 3) : "beyond " + Numbers.pretty(end, 4)),
                        pen,
                        ""));
            }
        });
        canvas.notes(panel, notes);
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        int found = Arrays.binarySearch(extinctions.times(), panel.x().toValue(pageX));
        int k = Math.min(extinctions.times().length - 1, found < 0 ? -found - 1 : found);
        List<String> lines =
                new ArrayList<>(List.of("t = " + Numbers.pretty(extinctions.times()[k], 5)));
        for (int s : shown()) {
            Extinctions.Curve curve = extinctions.curves().get(s);
            lines.add(Names.pretty(model.species().get(s).name()) + ": " + Numbers.fixed(curve.probability()[k], 3)
                    + " (" + Numbers.fixed(curve.low()[k], 3) + " to " + Numbers.fixed(curve.high()[k], 3) + ")");
        }
        return lines;
    }

    @Override
    public Table table() {
        List<String> header = new ArrayList<>(List.of("t"));
        model.species()
                .forEach(s ->
                        Stream.of("_probability", "_low", "_high").forEach(suffix -> header.add(s.name() + suffix)));
        return new Table(header, extinctions.times().length, k -> {
            List<Object> row = new ArrayList<>(List.of(extinctions.times()[k]));
            extinctions
                    .curves()
                    .forEach(curve -> row.addAll(List.of(curve.probability()[k], curve.low()[k], curve.high()[k])));
            return row;
        });
    }
}
