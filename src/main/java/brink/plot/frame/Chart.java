package brink.plot.frame;

import brink.engine.stats.TimeSeries;
import brink.plot.surface.Theme;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** One chart: data that can be drawn on any surface, and listed as a table. */
public interface Chart {
    /** Rows of numbers and text under a header. */
    record ChartTable(List<String> header, int size, IntFunction<List<Object>> row) {}

    /** A cell that is known by its natural logarithm too, which holds where the value underflows. */
    record ValueWithLog(double value, double log) {
        public static ValueWithLog at(TimeSeries track, int column, int row) {
            return new ValueWithLog(track.value(column, row), track.log(column, row));
        }
    }

    String title();

    /** What it shows, for those who cannot see it. */
    String caption();

    /** What qualifies the picture, such as paths that were stopped. An exported figure says so. */
    default List<String> warnings() {
        return List.of();
    }

    /** Its series, which the user can hide. The keys of its other marks are part of the drawing. */
    List<LegendEntry> legend(Theme theme);

    /** The present values of its two axes, on a chart that marks them; the second may be NaN. On screen the mark moves over the picture. */
    default Optional<Point2D> currentValues() {
        return Optional.empty();
    }

    void draw(ChartCanvas canvas, Rectangle2D bounds);

    /** What to say under the pointer, a line an entry. */
    List<String> tooltip(PlotPanel panel, double pageX, double pageY);

    ChartTable table();
}
