package brink.plot.frame;

import brink.engine.stats.Track;
import brink.model.Coordinate;
import brink.model.Model;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One chart: data that can be drawn on any surface, and listed as a table. */
public interface Chart {
    /** An entry of a legend. {@code coordinate} is the series that it can hide, or "". */
    record Key(String label, Pen pen, String coordinate) {
        public static Key of(Model model, int c, Theme theme) {
            Coordinate coordinate = model.coordinates().get(c);
            return new Key(coordinate.label(), new Pen(theme.series(c), 2), coordinate.name());
        }

        public static List<Key> species(Model model, Theme theme) {
            return IntStream.range(0, model.species().size())
                    .mapToObj(c -> of(model, c, theme))
                    .toList();
        }
    }

    /** Rows of numbers and text under a header. */
    record Table(List<String> header, int size, IntFunction<List<Object>> row) {}

    /** A cell that is known by its natural logarithm too, which holds where the value underflows. */
    record Density(double value, double log) {
        public static Density at(Track track, int column, int row) {
            return new Density(track.value(column, row), track.log(column, row));
        }
    }

    String title();

    /** What the marks mean, in a few words. */
    String caption();

    /** The gist of the caption, for where there is little room. */
    default String shortCaption() {
        return caption();
    }

    /** What qualifies the picture, such as paths that were stopped. An exported figure says so. */
    default List<String> warnings() {
        return List.of();
    }

    List<Key> legend(Theme theme);

    void draw(ChartCanvas canvas, Rectangle2D bounds);

    /** What to say under the pointer, a line an entry. */
    List<String> readOut(Panel panel, double pageX, double pageY);

    Table table();
}
