package brink.plot.surface;

import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.RoundRectangle2D;

/** Something to draw on. Units are those of the screen at 96 to the inch, with y pointing down. */
public interface Surface {
    Typeface face();

    /** Device pixels per unit; for a vector format, the detail worth keeping. */
    double resolution();

    void fill(Shape shape, int colour);

    /** Fills cells that touch without leaving seams. */
    default void fillCells(Shape cells, int colour) {
        fill(cells, colour);
    }

    void stroke(Shape shape, Pen pen);

    /** Writes from a point on the baseline, to the right or, when {@code upright}, upwards. */
    void text(String text, double x, double y, Style style, boolean upright);

    void clipped(Shape clip, Runnable drawing);

    default double width(String text, Style style) {
        return face().width(text, style);
    }

    /** {@code align} is the share of the text that lies left of x. */
    default void text(String text, double x, double y, Style style, double align) {
        text(text, x - align * width(text, style), y, style, false);
    }

    /** Text on a patch of paper, to stay legible over lines. */
    default void tag(String text, double x, double y, Style style, double align, Theme theme) {
        double width = width(text, style);
        fill(
                new RoundRectangle2D.Double(
                        x - align * width - 3, y - style.size(), width + 6, 1.35 * style.size(), 5, 5),
                Theme.faded(theme.paper, 0.82));
        text(text, x, y, style, align);
    }

    default void line(double x1, double y1, double x2, double y2, Pen pen) {
        stroke(new Line2D.Double(x1, y1, x2, y2), pen);
    }

    default void dot(double x, double y, double radius, int inside, int rim) {
        Shape circle = new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
        fill(circle, inside);
        stroke(circle, new Pen(rim, 1.5));
    }

    /** Shortens text to a width, with an ellipsis. */
    default String fit(String text, Style style, double room) {
        int[] letters = text.codePoints().limit(400).toArray();
        for (int n = letters.length; n > 1; n--) {
            String shown = new String(letters, 0, n) + (n < letters.length ? "…" : "");
            if (width(shown, style) <= room) {
                return shown;
            }
        }
        return new String(letters, 0, Math.min(1, letters.length));
    }
}
