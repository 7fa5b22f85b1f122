package brink.plot.chart;

import brink.engine.record.BandRecorder;
import brink.plot.contour.CellShapes;
import brink.plot.frame.Axis;
import brink.plot.frame.AxisRange;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Theme;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The states of all paths on a phase plane, drawn as a two-dimensional histogram. */
final class StateCloud {
    /** The levels of opacity in the cloud of all paths. */
    private static final int SHADES = 14;

    /**
     * The side of a cell of the cloud, in pixels. A large plot has larger ones, so that each still holds enough states.
     */
    private static final double CLOUD_CELL = 5;

    private StateCloud() {}

    /** {@code xCoordinate} and {@code yCoordinate} are the coordinates on the two axes. A cloud for older values is paler. */
    static void draw(
            ChartCanvas canvas,
            PlotPanel panel,
            List<BandRecorder.CloudSlice> cloud,
            int xCoordinate,
            int yCoordinate,
            boolean isStale) {
        Rectangle2D area = panel.area();
        int columns = Math.clamp(Math.round(area.getWidth() / CLOUD_CELL), 4, 90);
        int rows = Math.clamp(Math.round(area.getHeight() / CLOUD_CELL), 4, 70);
        double[][] hits = new double[rows][columns];
        AxisRange xs = panel.x().range();
        AxisRange ys = panel.y().range();
        double perX = columns / xs.length();
        double perY = rows / ys.length();
        for (BandRecorder.CloudSlice slice : cloud) {
            float[] xStates = slice.states()[xCoordinate];
            float[] yStates = slice.states()[yCoordinate];
            for (int path = 0; path < xStates.length; path++) {
                double column = (Axis.position(xStates[path], panel.x().log()) - xs.low()) * perX;
                double row = (Axis.position(yStates[path], panel.y().log()) - ys.low()) * perY;
                if (column >= 0 && column < columns && row >= 0 && row < rows) {
                    hits[(int) row][(int) column]++;
                }
            }
        }
        double top = Arrays.stream(hits).flatMapToDouble(Arrays::stream).max().orElse(0);
        Map<Integer, Path2D> shades = CellShapes.byKind(
                columns,
                rows,
                (column, row) -> {
                    // The square root keeps the thin edges of the cloud visible.
                    int shade = (int) (SHADES * Math.sqrt(hits[row][column] / top) + 0.4);
                    return shade == 0 ? null : Integer.valueOf(shade);
                },
                column -> area.getMinX() + area.getWidth() * column / columns,
                row -> area.getMaxY() - area.getHeight() * row / rows);
        shades.forEach((shade, cells) -> canvas.surface.fillCells(
                cells, Theme.withOpacity(canvas.theme.cloud, (isStale ? 0.2 : 0.5) * shade / SHADES)));
    }
}
