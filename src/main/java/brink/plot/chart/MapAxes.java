package brink.plot.chart;

import brink.analysis.scan.ParameterGrid;
import brink.expr.SliderValue;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Setting;
import brink.plot.contour.CellShapes;
import brink.plot.frame.Axis;
import brink.plot.frame.AxisQuantity;
import brink.plot.frame.AxisRange;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The two parameters of a map, as they lie on a chart. */
record MapAxes(ParameterGrid x, ParameterGrid y, Setting setting) {
    ChartCanvas.AxisSpec axisSpec(ParameterGrid span) {
        return new ChartCanvas.AxisSpec(
                "map." + span.parameter(),
                AxisQuantity.of(setting.model().parameter(span.parameter())),
                AxisRange.EMPTY.including(span.from()).including(span.to()),
                false,
                true);
    }

    /** Whether the grid extends in both directions, so that borders can be traced between its points. */
    static boolean isTwoDimensional(ParameterGrid x, ParameterGrid y) {
        return x.count() > 1 && y.count() > 1 && x.from() != x.to() && y.from() != y.to();
    }

    /** From units of the grid's spacing to the page. */
    AffineTransform toPage(PlotPanel panel) {
        double left = unclamped(panel.x(), x.from());
        double bottom = unclamped(panel.y(), y.from());
        double columnWidth = (unclamped(panel.x(), x.to()) - left) / (x.count() - 1);
        double rowHeight = (unclamped(panel.y(), y.to()) - bottom) / (y.count() - 1);
        return new AffineTransform(columnWidth, 0, 0, rowHeight, left, bottom);
    }

    /** As {@link Axis#positionToPage}, but exact for a far-off point, as a corner of a zoomed map is. */
    private static double unclamped(Axis axis, double value) {
        return axis.from() + (value - axis.range().low()) / axis.range().length() * (axis.to() - axis.from());
    }

    static final LegendEntry PROVISIONAL = LegendEntry.note("provisional");

    static LegendEntry currentSettingEntry(Theme theme) {
        return new LegendEntry("current values", Marker.RING, new Pen(theme.foreground, 1.5));
    }

    <K> Map<K, Path2D> cellShapes(PlotPanel panel, CellShapes.CellGrid<K> grid) {
        return CellShapes.byKind(
                x.count(), y.count(), grid, k -> cellEdge(x, panel.x(), k), k -> cellEdge(y, panel.y(), k));
    }

    private static double cellEdge(ParameterGrid span, Axis axis, int k) {
        if (span.count() == 1 || span.from() == span.to()) {
            return k == 0 ? axis.from() : axis.to();
        }
        return axis.positionToPage(span.from() + (span.to() - span.from()) * (k - 0.5) / (span.count() - 1));
    }

    Point2D currentValues() {
        return new Point2D.Double(
                SliderValue.of(setting.value(x.parameter())), SliderValue.of(setting.value(y.parameter())));
    }

    /** Where the present setting lies. */
    Point2D currentPoint(PlotPanel panel) {
        return new Point2D.Double(
                panel.x().valueToPage(currentValues().getX()),
                panel.y().valueToPage(currentValues().getY()));
    }

    static double markerRadius(ChartCanvas canvas) {
        return 0.45 * canvas.textSize();
    }

    void drawCurrentPoint(ChartCanvas canvas, PlotPanel panel) {
        Point2D dot = currentPoint(panel);
        if (!canvas.isOnScreen()
                && panel.x().containsPagePoint(dot.getX())
                && panel.y().containsPagePoint(dot.getY())) {
            canvas.drawMarker(currentSettingEntry(canvas.theme), dot.getX(), dot.getY(), markerRadius(canvas));
        }
    }

    /** What the grid holds under a point of the page. */
    <K> @Nullable K at(PlotPanel panel, double pageX, double pageY, CellShapes.CellGrid<K> grid) {
        OptionalInt column = index(x, panel.x().pageToValue(pageX));
        OptionalInt row = index(y, panel.y().pageToValue(pageY));
        return column.isPresent() && row.isPresent() ? grid.at(column.getAsInt(), row.getAsInt()) : null;
    }

    private static OptionalInt index(ParameterGrid span, double value) {
        long k = span.from() == span.to()
                ? 0
                : Math.round((value - span.from()) / (span.to() - span.from()) * (span.count() - 1));
        return k >= 0 && k < span.count() ? OptionalInt.of((int) k) : OptionalInt.empty();
    }

    String coordinatesText(PlotPanel panel, double pageX, double pageY) {
        return Names.pretty(x.parameter()) + " = " + Numbers.pretty(panel.x().pageToValue(pageX), 3) + ", "
                + Names.pretty(y.parameter()) + " = " + Numbers.pretty(panel.y().pageToValue(pageY), 3);
    }
}
