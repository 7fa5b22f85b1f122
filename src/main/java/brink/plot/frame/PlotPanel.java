package brink.plot.frame;

import brink.engine.stats.TimeSeries;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.function.IntToDoubleFunction;

/** An area of a chart with its two axes. */
public record PlotPanel(Rectangle2D area, Axis x, Axis y) {
    /** A line through points given as positions, broken wherever one is NaN. */
    public Path2D line(int count, IntToDoubleFunction xs, IntToDoubleFunction ys) {
        Path2D path = new Path2D.Float();
        boolean penDown = false;
        for (int k = 0; k < count; k++) {
            penDown =
                    lineTo(path, penDown, x.positionToPage(xs.applyAsDouble(k)), y.positionToPage(ys.applyAsDouble(k)));
        }
        return path;
    }

    /** The region between two curves, wherever both are defined. */
    public Path2D band(int count, IntToDoubleFunction xs, IntToDoubleFunction lows, IntToDoubleFunction highs) {
        Path2D path = new Path2D.Float();
        int start = 0;
        for (int k = 0; k <= count; k++) {
            if (k == count || Double.isNaN(lows.applyAsDouble(k)) || Double.isNaN(highs.applyAsDouble(k))) {
                for (int i = start; i < k; i++) {
                    lineTo(
                            path,
                            i > start,
                            x.positionToPage(xs.applyAsDouble(i)),
                            y.positionToPage(highs.applyAsDouble(i)));
                }
                for (int i = k - 1; i >= start; i--) {
                    lineTo(path, true, x.positionToPage(xs.applyAsDouble(i)), y.positionToPage(lows.applyAsDouble(i)));
                }
                start = k + 1;
            }
        }
        return path;
    }

    /**
     * A track's column over time, decimated to its lowest and highest point in each column of pixels. There are {@code
     * perUnit} such columns to a unit of the page.
     */
    public Path2D decimatedLine(TimeSeries track, double[] positions, double perUnit) {
        Path2D path = new Path2D.Float(Path2D.WIND_NON_ZERO, (int) (2 * perUnit * area.getWidth()) + 4);
        int end = Math.min(track.size(), track.rowAt(x.range().high()) + 1);
        double columns = perUnit * area.getWidth() / x.range().length();
        boolean penDown = false;
        int row = Math.max(0, track.rowAt(x.range().low()) - 1);
        while (row < end) {
            // Columns are fixed in time, not on the page, so that a scrolling line does not shimmer.
            double limit = (Math.floor(track.time(row) * columns) + 1) / columns;
            int lowest = row;
            int highest = row;
            double low = positions[row];
            double high = low;
            for (row++; row < end && track.time(row) < limit && !Double.isNaN(low); row++) {
                double value = positions[row];
                if (value < low) {
                    low = value;
                    lowest = row;
                } else if (value > high) {
                    high = value;
                    highest = row;
                }
            }
            penDown = lineTo(
                    path,
                    penDown,
                    x.positionToPage(track.time(Math.min(lowest, highest))),
                    y.positionToPage(lowest < highest ? low : high));
            if (lowest != highest) {
                penDown = lineTo(
                        path,
                        penDown,
                        x.positionToPage(track.time(Math.max(lowest, highest))),
                        y.positionToPage(lowest < highest ? high : low));
            }
        }
        return path;
    }

    /** The distance between kept points starts at one pixel, and grows by this factor… */
    private static final double THINNING_GROWTH = 1.5;

    /** …until it is larger than any page. */
    private static final double MAX_THINNING_DISTANCE = 1e5;

    /** A line through [from, to) of some positions, without those near the last one kept, so that few enough are left. */
    public Path2D thinnedLine(double[] xs, double[] ys, int from, int to, int maxPoints) {
        int[] kept = new int[maxPoints + 1];
        int count = kept.length;
        for (double distance = 1; count > maxPoints && distance < MAX_THINNING_DISTANCE; distance *= THINNING_GROWTH) {
            count = thin(xs, ys, from, to, distance, kept);
        }
        return line(count, k -> xs[kept[k]], k -> ys[kept[k]]);
    }

    /** Stops once {@code kept} is full. The first of a stretch of NaNs is kept, since it breaks the line. */
    private int thin(double[] xs, double[] ys, int from, int to, double distance, int[] kept) {
        double perX = Math.abs(x.to() - x.from()) / x.range().length() / distance;
        double perY = Math.abs(y.to() - y.from()) / y.range().length() / distance;
        int count = 0;
        for (int k = from, last = from; k < to && count < kept.length; k++) {
            double apart = Math.abs(xs[k] - xs[last]) * perX + Math.abs(ys[k] - ys[last]) * perY;
            if (k == from
                    || k == to - 1
                    || apart >= 1
                    || (Double.isNaN(apart) && isApart(xs, ys, k, last, perX, perY))) {
                kept[count++] = k;
                last = k;
            }
        }
        return count;
    }

    /** On a log axis a species at zero lies at −∞, where only the other coordinate can move. */
    private static boolean isApart(double[] xs, double[] ys, int k, int last, double perX, double perY) {
        double across = Double.compare(xs[k], xs[last]) == 0 ? 0 : Math.abs(xs[k] - xs[last]) * perX;
        double up = Double.compare(ys[k], ys[last]) == 0 ? 0 : Math.abs(ys[k] - ys[last]) * perY;
        return !(across + up < 1);
    }

    /** The same line as stairs: level until each point, and then straight up or down to it. */
    public static Path2D stepLine(Path2D line) {
        Path2D path = new Path2D.Float();
        double[] point = new double[6];
        for (PathIterator each = line.getPathIterator(null); !each.isDone(); each.next()) {
            boolean joins = each.currentSegment(point) == PathIterator.SEG_LINETO;
            if (joins) {
                path.lineTo(point[0], path.getCurrentPoint().getY());
            }
            lineTo(path, joins, point[0], point[1]);
        }
        return path;
    }

    /**
     * Extends a path to a point, or moves there if the pen is not down. Returns whether it is then down: NaN lifts it.
     */
    public static boolean lineTo(Path2D path, boolean penDown, double pageX, double pageY) {
        if (Double.isNaN(pageX + pageY)) {
            return false;
        }
        if (penDown) {
            path.lineTo(pageX, pageY);
        } else {
            path.moveTo(pageX, pageY);
        }
        return true;
    }

    /** The area with a margin, so that a line along an axis keeps its full width. */
    public Rectangle2D clip() {
        return new Rectangle2D.Double(area.getX(), area.getY() - 1, area.getWidth() + 1, area.getHeight() + 2);
    }
}
