package brink.plot.frame;

import static java.util.Objects.requireNonNull;

import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * The zero set of a function, by marching squares (after Lorensen and Cline 1987), joined into long lines so that a
 * dash pattern runs along them.
 */
public final class Contour {
    private static final int CELLS = 56;

    private Contour() {}

    public static Path2D zeros(Rectangle2D area, DoubleBinaryOperator f) {
        // A hair inside the area, whose edge is often a zero density.
        IntToDoubleFunction xs = i -> area.getMinX() + 0.01 + area.getWidth() * i / CELLS;
        IntToDoubleFunction ys = j -> area.getMaxY() - 0.01 - area.getHeight() * j / CELLS;
        double[][] values = new double[CELLS + 1][CELLS + 1];
        for (int i = 0; i <= CELLS; i++) {
            for (int j = 0; j <= CELLS; j++) {
                values[i][j] = f.applyAsDouble(xs.applyAsDouble(i), ys.applyAsDouble(j));
            }
        }
        Map<Point2D, List<Point2D>> links = new LinkedHashMap<>();
        for (int i = 0; i < CELLS; i++) {
            for (int j = 0; j < CELLS; j++) {
                List<Point2D> crossings = new ArrayList<>();
                for (int edge = 0; edge < 4; edge++) {
                    int i1 = edge == 1 ? i + 1 : i;
                    int j1 = edge == 2 ? j + 1 : j;
                    int i2 = edge == 3 ? i : i + 1;
                    int j2 = edge == 0 ? j : j + 1;
                    double a = values[i1][j1];
                    double b = values[i2][j2];
                    if ((a < 0) != (b < 0)) {
                        double share = a / (a - b);
                        Point2D at = new Point2D.Double(
                                xs.applyAsDouble(i1) + share * (xs.applyAsDouble(i2) - xs.applyAsDouble(i1)),
                                ys.applyAsDouble(j1) + share * (ys.applyAsDouble(j2) - ys.applyAsDouble(j1)));
                        // A pole changes sign too, but is no smaller in between.
                        if (Math.abs(f.applyAsDouble(at.getX(), at.getY())) < Math.max(Math.abs(a), Math.abs(b))) {
                            crossings.add(at);
                        }
                    }
                }
                for (int k = 0; k + 1 < crossings.size(); k += 2) {
                    links.computeIfAbsent(crossings.get(k), _ -> new ArrayList<>())
                            .add(crossings.get(k + 1));
                    links.computeIfAbsent(crossings.get(k + 1), _ -> new ArrayList<>())
                            .add(crossings.get(k));
                }
            }
        }
        return join(links);
    }

    private static Path2D join(Map<Point2D, List<Point2D>> links) {
        Path2D path = new Path2D.Float();
        // Loose ends first; what is left after them are closed loops.
        for (Point2D start : links.keySet().stream()
                .sorted(Comparator.comparingInt(
                        p -> requireNonNull(links.get(p)).size()))
                .toList()) {
            Point2D here = start;
            List<Point2D> onward = requireNonNull(links.get(here));
            if (!onward.isEmpty()) {
                path.moveTo(here.getX(), here.getY());
            }
            while (!onward.isEmpty()) {
                Point2D next = onward.removeFirst();
                onward = requireNonNull(links.get(next));
                onward.remove(here);
                here = next;
                path.lineTo(here.getX(), here.getY());
            }
        }
        return path;
    }
}
