package brink.plot.frame;

import brink.plot.surface.Style;
import brink.plot.surface.Theme;
import java.util.ArrayList;
import java.util.List;

/** Keys set in rows of a given width. */
record Legend(List<Item> items, int rows, double size) {
    private static final double AFTER_SAMPLE = 3;
    private static final double LEADING = 1.17;

    /** A key, or a further line of a long one. */
    private record Item(Key key, String words, double x, int row, boolean first) {}

    static Legend of(ChartCanvas canvas, List<Key> keys, double width) {
        double size = canvas.keySize();
        List<Item> items = new ArrayList<>();
        double x = 0;
        int row = 0;
        for (Key key : keys) {
            Style style = style(key, size, canvas.theme);
            double indent = indent(key, size);
            boolean first = true;
            for (String line : canvas.surface.wrap(key.label(), style, width - indent, 3)) {
                double length = indent + canvas.surface.width(line, style);
                if (x > 0 && (!first || x + length > width)) {
                    x = 0;
                    row++;
                }
                items.add(new Item(key, line, x, row, first));
                x += length + (canvas.isOnScreen() ? 1 : 0.65) * size;
                first = false;
            }
        }
        return new Legend(items, items.isEmpty() ? 0 : row + 1, size);
    }

    private static double indent(Key key, double size) {
        return key.marker().width(size) == 0 ? 0 : key.marker().width(size) + AFTER_SAMPLE;
    }

    private static Style style(Key key, double size, Theme theme) {
        return new Style(
                size, key.marker() == Marker.NOTE ? theme.muted : theme.ink, key.marker() == Marker.HEADING, false);
    }

    double height() {
        return rows * LEADING * size;
    }

    void draw(ChartCanvas canvas, double left, double top) {
        for (Item item : items) {
            double baseline = top + (item.row * LEADING + 0.9) * size;
            Key key = item.key;
            if (item.first) {
                canvas.mark(
                        key,
                        left + item.x + key.marker().width(size) / 2,
                        baseline - 0.34 * size,
                        ChartCanvas.SAMPLE * size);
            }
            canvas.surface.text(
                    item.words, left + item.x + indent(key, size), baseline, style(key, size, canvas.theme), 0);
        }
    }
}
