package brink.plot.frame;

import brink.plot.frame.ChartCanvas.AxisSpec;
import brink.plot.surface.Pen;
import brink.plot.surface.Surface;
import brink.plot.text.TextStyle;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits keys, ticks and labels around a stack of plots, each with the room that its text measures. */
final class FrameLayout {
    private static final double TICK_LENGTH = 3;

    /** On screen, the legend is hidden if it would leave the plots less than this height. */
    private static final double MIN_HEIGHT_WITH_LEGEND = 70;

    /** A plot keeps this width and height however small its bounds are. */
    private static final double MIN_PLOT_SIDE = 20;

    private static final int MAX_LAYOUT_PASSES = 6;
    private static final int MAX_LABEL_LINES = 3;

    private final ChartCanvas canvas;
    private final Surface surface;
    private final Rectangle2D bounds;
    private final AxisSpec x;
    private final List<AxisSpec> ys;
    private final TextStyle style;
    private final double size;
    private final double lineHeight;
    private final double padding;
    private Legend legend;
    private Margins margins;
    private List<PlotPanel> panels = List.of();

    FrameLayout(
            ChartCanvas canvas,
            Rectangle2D bounds,
            List<LegendEntry> keys,
            AxisSpec x,
            List<AxisSpec> ys,
            double right) {
        this.canvas = canvas;
        this.bounds = bounds;
        this.x = x;
        this.ys = ys;
        surface = canvas.surface;
        style = canvas.axisStyle();
        size = style.size();
        lineHeight = ChartCanvas.LEADING * size;
        padding = canvas.chartStyle.onScreen() ? 5 : 1;
        double width = bounds.getWidth() - 2 * indent();
        legend = Legend.of(
                canvas,
                Stream.concat(canvas.chartStyle.leadingEntries().stream(), keys.stream())
                        .toList(),
                width);
        if (canvas.chartStyle.onScreen()
                && legend.rows() > 1
                && bounds.getHeight() - legend.height() - 4 * lineHeight < MIN_HEIGHT_WITH_LEGEND) {
            legend = Legend.of(canvas, List.of(LegendEntry.note("enlarge the chart to see its key")), width);
        }
        margins = canvas.chartStyle
                .minMargins()
                .max(new Margins(
                        2 * lineHeight, legend.height() + 0.7 * size, right, 2 * lineHeight + TICK_LENGTH + padding));
        // Ticks and labels depend on the room, and the room on them. Margins only grow, so this settles at once.
        for (int round = 0; round < MAX_LAYOUT_PASSES; round++) {
            panels = placePanels();
            Margins needed = margins.max(neededMargins());
            if (needed.equals(margins)) {
                break;
            }
            margins = needed;
        }
    }

    private double indent() {
        return canvas.chartStyle.onScreen() ? 14 : 0;
    }

    List<PlotPanel> panels() {
        return panels;
    }

    Margins margins() {
        return margins;
    }

    List<AxisQuantity> quantities() {
        return Stream.concat(Stream.of(x), ys.stream()).map(AxisSpec::quantity).toList();
    }

    private String axisLabel(AxisSpec scale) {
        return canvas.chartStyle.customLabels().axisLabel(scale.quantity());
    }

    private List<PlotPanel> placePanels() {
        double left = Math.ceil(bounds.getX() + margins.left());
        double right = Math.max(left + MIN_PLOT_SIDE, Math.floor(bounds.getMaxX() - margins.right()));
        double top = Math.ceil(bounds.getY() + margins.top());
        double gap = Math.ceil(canvas.isOnScreen() ? lineHeight : size);
        double all = Math.max(
                MIN_PLOT_SIDE * ys.size(),
                Math.floor(bounds.getMaxY() - margins.bottom()) - top - (ys.size() - 1) * gap);
        // Each lower plot is as high as its label needs, within limits. The first takes the rest.
        double lowest = all / (ys.size() + 2);
        double highest = all / (ys.size() + 0.4);
        double[] heights = ys.stream()
                .mapToDouble(y ->
                        Math.rint(Math.min(highest, Math.max(lowest, surface.width(axisLabel(y), style) - gap + 3))))
                .toArray();
        heights[0] = all - Arrays.stream(heights).skip(1).sum();
        List<PlotPanel> placed = new ArrayList<>();
        for (int k = 0; k < heights.length; k++) {
            AxisSpec y = ys.get(k);
            placed.add(new PlotPanel(
                    new Rectangle2D.Double(left, top, right - left, heights[k]),
                    new Axis(x.id(), canvas.range(x), x.log(), left, right),
                    new Axis(y.id(), canvas.range(y), y.log(), top + heights[k], top)));
            top += heights[k] + gap;
        }
        return List.copyOf(placed);
    }

    private Margins neededMargins() {
        double left = 0;
        for (int k = 0; k < panels.size(); k++) {
            left = Math.max(left, padding + yLabelLines(k).size() * lineHeight + 2 + yTickWidth());
        }
        Axis across = panels.getFirst().x();
        double right = 1;
        for (Axis.Tick tick : xTicks()) {
            right = Math.max(right, across.positionToPage(tick.position()) + width(tick) / 2 + 1 - across.to());
        }
        return new Margins(
                Math.ceil(left), 0, Math.ceil(right), (1 + xLabelLines().size()) * lineHeight + TICK_LENGTH + padding);
    }

    private double yTickWidth() {
        return TICK_LENGTH
                + 2
                + panels.stream()
                        .flatMap(panel -> yTicks(panel).stream())
                        .mapToDouble(this::width)
                        .max()
                        .orElse(0);
    }

    private double width(Axis.Tick tick) {
        return surface.width(tick.label(), style);
    }

    private List<String> yLabelLines(int k) {
        return surface.wrap(axisLabel(ys.get(k)), style, panels.get(k).area().getHeight() + size - 1, MAX_LABEL_LINES);
    }

    private List<String> xLabelLines() {
        return surface.wrap(axisLabel(x), style, panels.getFirst().area().getWidth(), MAX_LABEL_LINES);
    }

    private List<Axis.Tick> yTicks(PlotPanel panel) {
        return nonOverlappingTicks(
                panel.y(),
                CalendarTicks.NONE,
                (panel.area().getHeight() < 10 * size ? 1.6 : 2.5) * size,
                _ -> 1.15 * size);
    }

    private List<Axis.Tick> xTicks() {
        return nonOverlappingTicks(panels.getFirst().x(), x.calendar(), 4.5 * size, tick -> width(tick) + 0.6 * size);
    }

    /** Round ticks, further and further apart until their labels clear each other. */
    private static List<Axis.Tick> nonOverlappingTicks(
            Axis axis, CalendarTicks calendar, double gap, ToDoubleFunction<Axis.Tick> extent) {
        for (double wider = gap; ; wider *= 1.4) {
            List<Axis.Tick> ticks = calendar.ticks(axis, wider);
            if (labelsAreClear(axis, ticks, extent)) {
                return ticks;
            }
            if (wider > Math.abs(axis.to() - axis.from())) {
                return ticks.size() > 2 ? List.of(ticks.getFirst(), ticks.getLast()) : ticks.subList(0, 1);
            }
        }
    }

    private static boolean labelsAreClear(Axis axis, List<Axis.Tick> ticks, ToDoubleFunction<Axis.Tick> extent) {
        return IntStream.range(1, ticks.size()).allMatch(k -> {
            Axis.Tick before = ticks.get(k - 1);
            Axis.Tick tick = ticks.get(k);
            double distance = Math.abs(axis.positionToPage(tick.position()) - axis.positionToPage(before.position()));
            return distance >= (extent.applyAsDouble(tick) + extent.applyAsDouble(before)) / 2;
        });
    }

    void draw() {
        if (!canvas.isOnScreen()) {
            drawLegend();
            drawAxes();
            return;
        }
        // The two are kept apart, since a number in the legend may follow a slider.
        surface.background(
                bounds, List.of(panels, x.calendar(), quantities(), canvas.chartStyle.customLabels()), this::drawAxes);
        surface.background(
                new Rectangle2D.Double(bounds.getX(), bounds.getY(), bounds.getWidth(), legend.height() + 2),
                List.of(legend, panels),
                this::drawLegend);
    }

    private void drawLegend() {
        legend.draw(canvas, bounds.getX() + indent(), bounds.getY());
    }

    private void drawAxes() {
        Pen grid = new Pen(canvas.theme.grid, canvas.chartStyle.onScreen() ? 1 : 0.6);
        Pen axis = new Pen(canvas.chartStyle.onScreen() ? canvas.theme.axis : canvas.theme.muted, grid.width());
        List<Axis.Tick> xTicks = xTicks();
        // On screen the label hugs the ticks. In print it keeps to the edge, in line with its neighbours'.
        double labelRight = panels.getFirst().area().getMinX() - yTickWidth() - 6;
        for (int k = 0; k < panels.size(); k++) {
            PlotPanel panel = panels.get(k);
            Rectangle2D area = panel.area();
            for (Axis.Tick tick : yTicks(panel)) {
                double at = snapToPixel(panel.y().positionToPage(tick.position()));
                surface.line(area.getMinX(), at, area.getMaxX(), at, grid);
                surface.text(tick.label(), area.getMinX() - TICK_LENGTH - 2, at + 0.35 * size, style, 1);
            }
            for (Axis.Tick tick : xTicks) {
                double at =
                        snapToPixel(panel.x().positionToPage(tick.position()) - (canvas.chartStyle.onScreen() ? 1 : 0));
                surface.line(at, area.getMaxY(), at, area.getMaxY() + TICK_LENGTH + 1, axis);
                if (k == panels.size() - 1) {
                    surface.text(tick.label(), at, area.getMaxY() + TICK_LENGTH + 1.05 * size, style, 0.5);
                }
            }
            double left = snapToPixel(area.getMinX() - 0.3);
            double bottom = snapToPixel(area.getMaxY() + 0.3);
            surface.line(left, area.getMinY(), left, bottom, axis);
            surface.line(left, bottom, area.getMaxX(), bottom, axis);
            List<String> side = yLabelLines(k);
            double first = Math.max(
                    bounds.getX() + padding, canvas.chartStyle.onScreen() ? labelRight - side.size() * lineHeight : 0);
            for (int row = 0; row < side.size(); row++) {
                String words = side.get(row);
                surface.text(
                        words,
                        first + row * lineHeight + 0.85 * size,
                        area.getCenterY() + surface.width(words, style) / 2,
                        style,
                        true);
            }
        }
        double y = panels.getLast().area().getMaxY() + TICK_LENGTH + size;
        for (String words : xLabelLines()) {
            y += lineHeight;
            surface.text(words, panels.getLast().area().getCenterX(), y, style, 0.5);
        }
    }

    /** On screen, the middle of a pixel. */
    private double snapToPixel(double at) {
        double scale = surface.resolution();
        return canvas.chartStyle.onScreen() ? (Math.floor(at * scale) + 0.5) / scale : at;
    }
}
