package brink.plot.chart;

import brink.analysis.paths.Traces;
import brink.analysis.scan.Sweep;
import brink.engine.event.Event;
import brink.engine.stats.Track;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.Recipe;
import brink.model.Zeros;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Theme;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What the time series shows beside its lines: predicted averages and bounds, events, and changes made in Live. */
record SeriesMarks(ChartCanvas canvas, Panel panel, Traces traces) {
    /** Draws the tightest prediction for each species, from the last change on, and returns their keys. */
    List<Chart.Key> predictions(List<Integer> species) {
        List<Chart.Key> keys = new ArrayList<>();
        List<Sweep.Range> ranges = Sweep.ranges(traces.prediction());
        List<Recipe.Change> changes = traces.recipe().changes();
        double from = Math.max(
                panel.area().getMinX(),
                changes.isEmpty() ? 0 : panel.x().toPage(changes.getLast().time()));
        for (int c : species) {
            double low = ranges.get(c).low();
            double high = ranges.get(c).high();
            if (!(low > 0 || high > 0)) {
                continue;
            }
            boolean exact = low == high;
            Pen pen = new Pen(
                    Theme.mix(canvas.theme.series(c), canvas.theme.ink, 0.5),
                    1.3,
                    exact ? Pen.Dash.DASHED : Pen.Dash.DOTTED);
            DoubleStream.of(low, high)
                    .distinct()
                    .filter(v -> v > 0)
                    .map(panel.y()::place)
                    .forEach(y -> canvas.surface.line(from, y, panel.area().getMaxX(), y, pen));
            String value = exact
                    ? Numbers.pretty(low, 3)
                    : Double.isNaN(high)
                            ? "at least " + Numbers.pretty(low, 3)
                            : Double.isNaN(low)
                                    ? "at most " + Numbers.pretty(high, 3)
                                    : Numbers.pretty(low, 3) + " to " + Numbers.pretty(high, 3);
            keys.add(new Chart.Key(
                    (keys.isEmpty() ? "predicted average of " : "of ")
                            + Names.pretty(
                                    traces.recipe().model().coordinates().get(c).name()) + ", " + value,
                    pen,
                    ""));
        }
        return keys;
    }

    /** Whether a line is of something that only events change, and so moves in steps. */
    boolean isStepped(Track track, int column) {
        Dynamics dynamics = Dynamics.of(traces.recipe().setting());
        return !track.equals(traces.overlays().get(Traces.Overlay.NOISE_FREE))
                && column < dynamics.coordinates().size()
                && (Zeros.isCount(dynamics, dynamics.coordinates().get(column))
                        || Zeros.of(dynamics).isExact());
    }

    /** Zero is not on a log axis, so a cross at its foot shows where the path last reached it and stayed. */
    List<Chart.Key> ends(List<Integer> species) {
        List<Chart.Key> keys = new ArrayList<>();
        Track path = traces.path();
        for (int c : species) {
            int row = path.size();
            while (row > 0 && path.log(c, row - 1) == Double.NEGATIVE_INFINITY) {
                row--;
            }
            if (row > 0 && row < path.size() && panel.x().range().contains(path.time(row))) {
                Pen pen = new Pen(canvas.theme.series(c), 2);
                double x = panel.x().toPage(path.time(row));
                double y = panel.area().getMaxY();
                canvas.surface.line(x - 4, y - 4, x + 4, y + 4, pen);
                canvas.surface.line(x - 4, y + 4, x + 4, y - 4, pen);
                keys.add(new Chart.Key(
                        "× "
                                + Names.pretty(traces.recipe()
                                        .model()
                                        .coordinates()
                                        .get(c)
                                        .name()) + " reaches 0 at t = " + Numbers.pretty(path.time(row), 3),
                        pen,
                        ""));
            }
        }
        return keys;
    }

    /** One mark for each drag of a slider, labelled with the value that it ended on. */
    void changes() {
        List<Recipe.Change> changes = traces.recipe().changes();
        double taken = Double.POSITIVE_INFINITY;
        Style style = new Style(11.5, canvas.theme.ink);
        for (int k = changes.size() - 1;
                k >= 0 && changes.get(k).time() >= panel.x().range().low();
                k--) {
            Recipe.Change last = changes.get(k);
            while (k > 0
                    && changes.get(k - 1).name().equals(last.name())
                    && panel.x().toPage(changes.get(k).time())
                                    - panel.x().toPage(changes.get(k - 1).time())
                            < 20) {
                k--;
            }
            double x = panel.x().toPage(changes.get(k).time());
            canvas.surface.line(
                    x,
                    panel.area().getMinY(),
                    x,
                    panel.area().getMaxY(),
                    new Pen(canvas.theme.muted, 1, Pen.Dash.DOTTED));
            canvas.surface.fill(triangle(x, panel.area().getMaxY(), -7), canvas.theme.ink);
            String label = Names.pretty(last.name()) + " = " + Printer.pretty(last.value());
            double right = Math.min(panel.area().getMaxX() - 4, x + 6 + canvas.surface.width(label, style));
            if (right < taken) {
                canvas.surface.tag(label, right, panel.area().getCenterY(), style, 1, canvas.theme);
                taken = right - canvas.surface.width(label, style) - 8;
            }
        }
    }

    /** Jumps as ticks on the time axis, pulses as triangles, and every state of the chain but the first as a shade. */
    void events() {
        Rectangle2D area = panel.area();
        Path2D ticks = new Path2D.Float();
        Path2D pulses = new Path2D.Float();
        for (Event event : traces.events()) {
            double x = panel.x().toPage(event.time());
            if (event.kind() == Event.Kind.JUMP) {
                ticks.append(new Line2D.Double(x, area.getMaxY(), x, area.getMaxY() - 8), false);
            }
            if (event.kind() == Event.Kind.PULSE) {
                pulses.append(triangle(x, area.getMinY(), 5), false);
            }
        }
        canvas.surface.stroke(ticks, new Pen(canvas.theme.ink, 0.8));
        canvas.surface.fill(pulses, canvas.theme.muted);
        List<String> states = traces.recipe().model().equations().states();
        List<Event> switches = traces.events().stream()
                .filter(event -> event.kind() == Event.Kind.SWITCH)
                .toList();
        for (int k = 0; k < switches.size(); k++) {
            double from = panel.x().toPage(switches.get(k).time());
            double to = panel.x()
                    .toPage(
                            k + 1 < switches.size()
                                    ? switches.get(k + 1).time()
                                    : traces.path().end());
            canvas.surface.fill(
                    new Rectangle2D.Double(from, area.getMinY(), to - from, area.getHeight()),
                    Theme.faded(
                            canvas.theme.ink,
                            0.09 * states.indexOf(switches.get(k).name()) / (states.size() - 1)));
        }
        Equations equations = traces.recipe().model().equations();
        String key = Stream.of(
                        equations.jumps().isEmpty() ? "" : "ticks: jumps",
                        equations.pulses().isEmpty() ? "" : "triangles: pulses",
                        states.size() < 2 ? "" : "shaded: " + String.join(", ", states.subList(1, states.size())))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
        if (!key.isEmpty()) {
            canvas.surface.tag(
                    key, area.getMaxX() - 6, area.getMinY() + 20, new Style(11.5, canvas.theme.muted), 1, canvas.theme);
        }
    }

    private static Path2D triangle(double x, double base, double height) {
        Path2D path = new Path2D.Float();
        path.moveTo(x - 0.6 * height, base);
        path.lineTo(x + 0.6 * height, base);
        path.lineTo(x, base + height);
        path.closePath();
        return path;
    }
}
