package brink.plot.chart;

import brink.analysis.scan.Span;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.SliderValue;
import brink.model.Setting;
import brink.plot.frame.Axis;
import brink.plot.frame.Cells;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The two parameters of a map, as they lie on a chart. */
record MapAxes(Span x, Span y, Setting setting) {
    Panel frame(ChartCanvas canvas, Rectangle2D area) {
        return canvas.frame(area, scale(x), scale(y));
    }

    private ChartCanvas.Scale scale(Span span) {
        String label = (Names.pretty(span.parameter()) + "  "
                        + setting.model().parameter(span.parameter()).about())
                .strip();
        return new ChartCanvas.Scale(
                "map." + span.parameter(),
                label,
                Range.NOTHING.with(span.from()).with(span.to()),
                false,
                true);
    }

    <K> Map<K, Path2D> group(Panel panel, Cells.Grid<K> grid) {
        return Cells.group(x.count(), y.count(), grid, k -> edge(x, panel.x(), k), k -> edge(y, panel.y(), k));
    }

    private static double edge(Span span, Axis axis, int k) {
        return span.count() == 1 || span.from() == span.to()
                ? (k == 0 ? axis.from() : axis.to())
                : axis.toPage(span.from() + (span.to() - span.from()) * (k - 0.5) / (span.count() - 1));
    }

    /** Where the present setting lies. */
    Point2D dot(Panel panel) {
        return new Point2D.Double(
                panel.x().place(SliderValue.of(setting.value(x.parameter()))),
                panel.y().place(SliderValue.of(setting.value(y.parameter()))));
    }

    void drawDot(ChartCanvas canvas, Panel panel) {
        Point2D dot = dot(panel);
        if (panel.clip().contains(dot)) {
            canvas.surface.dot(dot.getX(), dot.getY(), 6.5, canvas.theme.paper, canvas.theme.ink);
        }
    }

    /** What the grid holds under a point of the page. */
    <K> @Nullable K at(Panel panel, double pageX, double pageY, Cells.Grid<K> grid) {
        int column = index(x, panel.x().toValue(pageX));
        int row = index(y, panel.y().toValue(pageY));
        return column < 0 || row < 0 ? null : grid.at(column, row);
    }

    private static int index(Span span, double value) {
        long k = span.from() == span.to()
                ? 0
                : Math.round((value - span.from()) / (span.to() - span.from()) * (span.count() - 1));
        return k >= 0 && k < span.count() ? (int) k : -1;
    }

    String words(Panel panel, double pageX, double pageY) {
        return Names.pretty(x.parameter()) + " = " + Numbers.pretty(panel.x().toValue(pageX), 3) + ", "
                + Names.pretty(y.parameter()) + " = " + Numbers.pretty(panel.y().toValue(pageY), 3);
    }
}
