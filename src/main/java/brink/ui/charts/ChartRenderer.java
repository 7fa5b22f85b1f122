package brink.ui.charts;

import brink.plot.frame.AxisRange;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.ChartStyle;
import brink.plot.frame.CustomLabels;
import brink.plot.frame.Margins;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.KeptPixels;
import brink.plot.surface.LineRasteriser;
import brink.plot.surface.ScreenSurface;
import brink.plot.surface.Theme;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** All that one drawing of a chart needs of its view, so that any thread can make it. */
record ChartRenderer(
        RenderInputs inputs,
        Map<String, AxisRange> heldRanges,
        Margins minMargins,
        KeptPixels backgrounds,
        Queue<LineRasteriser> pixelPool) {
    /** What a picture depends on, beside its chart. Its size is in device pixels. */
    record RenderInputs(
            int width,
            int height,
            double scale,
            Theme theme,
            CustomLabels wording,
            Map<String, AxisRange> zoom,
            boolean dragging) {}

    /** A finished drawing. Its pixels go back to the pool once they have been copied. */
    record RenderedChart(
            RenderInputs inputs, Chart chart, LineRasteriser pixels, List<PlotPanel> panels, Margins margins) {}

    RenderedChart render(Chart chart) {
        LineRasteriser pixels = pixelPool.poll();
        if (pixels == null
                || pixels.image().getWidth() != inputs.width
                || pixels.image().getHeight() != inputs.height) {
            pixels = new LineRasteriser(inputs.width, inputs.height);
        }
        try (ScreenSurface surface = new ScreenSurface(pixels, inputs.scale, inputs.theme.background, backgrounds)) {
            ChartCanvas drawing = new ChartCanvas(
                    surface, ChartStyle.screen(inputs.theme, inputs.wording, inputs.zoom, heldRanges, minMargins));
            chart.draw(
                    drawing,
                    new java.awt.geom.Rectangle2D.Double(
                            2, 2, inputs.width / inputs.scale - 2, inputs.height / inputs.scale - 2));
            return new RenderedChart(inputs, chart, pixels, drawing.panels(), drawing.margins());
        }
    }
}
