package brink.plot.surface;

import brink.plot.text.TextStyle;
import brink.plot.text.Typeface;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Something to draw on. Units are those of the screen at 96 to the inch, with y pointing down. */
public interface Surface {
    Typeface typeface();

    /** Device pixels per unit; for a vector format, the detail worth keeping. */
    double resolution();

    void fill(Shape shape, int colour);

    /** Fills cells that touch without leaving seams. */
    default void fillCells(Shape cells, int colour) {
        fill(cells, colour);
    }

    void stroke(Shape shape, Pen pen);

    /** Writes from a point on the baseline, to the right or, when {@code vertical}, upwards. */
    void text(String text, double x, double y, TextStyle style, boolean vertical);

    void clipped(Shape clip, Runnable drawing);

    /**
     * Draws a background that stays within an area. The screen may put back the pixels of the last drawing instead, so the key must
     * hold all that the area shows so far.
     */
    default void background(Rectangle2D area, Object key, Runnable drawing) {
        drawing.run();
    }

    default double width(String text, TextStyle style) {
        return typeface().width(text, style);
    }

    /** {@code align} is the share of the text that lies left of x. */
    default void text(String text, double x, double y, TextStyle style, double align) {
        text(text, x - align * width(text, style), y, style, false);
    }

    /** Text on a patch of paper, to stay legible over lines. */
    default void textWithBackground(String text, double x, double y, TextStyle style, double align, Theme theme) {
        double width = width(text, style);
        fill(
                new RoundRectangle2D.Double(
                        x - align * width - 3, y - style.size(), width + 6, 1.35 * style.size(), 5, 5),
                Theme.withOpacity(theme.background, 0.82));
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
    default String ellipsise(String text, TextStyle style, double maxWidth) {
        return text.isEmpty() || width(text, style) <= maxWidth
                ? text
                : text.substring(0, fittingLength(text, "…", style, maxWidth)) + "…";
    }

    /** Breaks text at spaces, and inside a word that is too long by itself. Only the last line allowed is shortened. */
    default List<String> wrap(String text, TextStyle style, double maxWidth, int maxLines) {
        List<String> lines = new ArrayList<>();
        String rest = text.strip().replaceAll("\\s+", " ");
        while (lines.size() < maxLines - 1 && width(rest, style) > maxWidth) {
            int cut = Math.max(rest.offsetByCodePoints(0, 1), fittingLength(rest, "", style, maxWidth));
            int space = rest.lastIndexOf(' ', cut);
            lines.add(rest.substring(0, space > 0 ? space : cut));
            rest = rest.substring(space > 0 ? space + 1 : cut);
            if (rest.isEmpty()) {
                return lines;
            }
        }
        lines.add(ellipsise(rest, style, maxWidth));
        return lines;
    }

    /** No line holds more characters than this, which bounds the search in a huge text. */
    int MAX_LINE_LENGTH = 1000;

    /** How many chars of a text fit with a tail after them. */
    private int fittingLength(String text, String tail, TextStyle style, double maxWidth) {
        int low = 0;
        int high = Math.min(text.codePointCount(0, text.length()), MAX_LINE_LENGTH);
        while (low < high) {
            int middle = (low + high + 1) / 2;
            if (width(text.substring(0, text.offsetByCodePoints(0, middle)) + tail, style) <= maxWidth) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return text.offsetByCodePoints(0, low);
    }
}
