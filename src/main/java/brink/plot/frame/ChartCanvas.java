package brink.plot.frame;

import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One drawing of a chart in progress. It chooses the axes' ranges and collects the panels, for the pointer to use. */
public final class ChartCanvas {
    static final double LEFT = 58;
    static final double BOTTOM = 42;
    public static final double RIGHT = 22;
    static final double TOP = 10;

    public final Surface surface;
    public final Theme theme;
    private final Map<String, Range> zoom;
    private final Map<String, Range> held;
    private final List<Panel> panels = new ArrayList<>();

    /** An axis before it has a place. A {@code fixed} range is taken as it is, neither rounded nor held. */
    public record Scale(String id, String label, Range data, boolean log, boolean fixed) {}

    /** {@code held} are ranges to keep as long as the data stays inside them, as during a drag. */
    public ChartCanvas(Surface surface, Theme theme, Map<String, Range> zoom, Map<String, Range> held) {
        this.surface = surface;
        this.theme = theme;
        this.zoom = zoom;
        this.held = held;
    }

    public List<Panel> panels() {
        return List.copyOf(panels);
    }

    public Range range(Scale scale) {
        Range before = held.get(scale.id);
        Range needed = before == null ? scale.data : before.with(scale.data);
        Range auto =
                scale.fixed && scale.data.isUsable() ? scale.data : needed.equals(before) ? needed : needed.rounded();
        return zoom.getOrDefault(scale.id, auto);
    }

    public static Rectangle2D inset(Rectangle2D bounds) {
        return new Rectangle2D.Double(
                Math.rint(bounds.getX() + LEFT),
                Math.rint(bounds.getY() + TOP),
                Math.max(20, Math.rint(bounds.getWidth() - LEFT - RIGHT)),
                Math.max(20, Math.rint(bounds.getHeight() - TOP - BOTTOM)));
    }

    /** The plotting area of a chart that has {@link #notes}. */
    public static Rectangle2D insetUnderNotes(Rectangle2D bounds) {
        return inset(
                new Rectangle2D.Double(bounds.getX(), bounds.getY() + 12, bounds.getWidth(), bounds.getHeight() - 12));
    }

    Style small() {
        return new Style(12, theme.muted);
    }

    /** Draws grid, ticks and labels around an area. An x scale with no label gets no tick labels either. */
    public Panel frame(Rectangle2D area, Scale x, Scale y) {
        Panel panel = new Panel(
                area,
                new Axis(x.id, range(x), x.log, area.getMinX(), area.getMaxX()),
                new Axis(y.id, range(y), y.log, area.getMaxY(), area.getMinY()));
        panels.add(panel);
        Pen grid = new Pen(theme.grid, 1);
        Pen axis = new Pen(theme.axis, 1);
        double widest = 0;
        for (Axis.Tick tick : panel.y().ticks(area.getHeight() < 110 ? 20 : 32)) {
            double at = Math.floor(panel.y().toPage(tick.position())) + 0.5;
            surface.line(area.getMinX(), at, area.getMaxX(), at, grid);
            surface.text(tick.label(), area.getMinX() - 7, at + 4, small(), 1);
            widest = Math.max(widest, surface.width(tick.label(), small()));
        }
        for (Axis.Tick tick : panel.x().ticks(62)) {
            double at = Math.floor(panel.x().toPage(tick.position())) - 0.5;
            surface.line(at, area.getMaxY(), at, area.getMaxY() + 4, axis);
            if (!x.label.isEmpty()) {
                surface.text(tick.label(), at, area.getMaxY() + 17, small(), 0.5);
            }
        }
        surface.line(area.getMinX() - 0.5, area.getMinY(), area.getMinX() - 0.5, area.getMaxY() + 1, axis);
        surface.line(area.getMinX(), area.getMaxY() + 0.5, area.getMaxX(), area.getMaxY() + 0.5, axis);
        surface.text(
                surface.fit(x.label, small(), area.getWidth()), area.getCenterX(), area.getMaxY() + 34, small(), 0.5);
        String side = surface.fit(y.label, small(), area.getHeight() + 20);
        double sideX = area.getMinX() - Math.min(LEFT - 10, Math.max(38, widest + 13));
        surface.text(side, sideX, area.getCenterY() + surface.width(side, small()) / 2, small(), true);
        return panel;
    }

    /** A sentence in place of a chart. */
    void say(String message, Rectangle2D bounds) {
        surface.text(
                surface.fit(message, small(), bounds.getWidth() - 16),
                bounds.getCenterX(),
                bounds.getCenterY(),
                small(),
                0.5);
    }

    /** Short notes, each after a sample of its line, in a row above a panel. Those that do not fit go on inside it. */
    public void notes(Panel panel, List<Chart.Key> notes) {
        Rectangle2D area = panel.area();
        double x = area.getMinX();
        double y = area.getMinY() - 8;
        Style style = new Style(11.5, theme.ink);
        for (Chart.Key note : notes) {
            String text = surface.fit(note.label(), style, area.getWidth() - 40);
            double width = surface.width(text, style) + 27;
            if (x + width > area.getMaxX()) {
                x = area.getMinX() + 10;
                y = Math.max(y + 16, area.getMinY() + 15);
            }
            if (y > area.getCenterY() + 10) {
                return;
            }
            surface.fill(new Rectangle2D.Double(x - 3, y - 12, width + 6, 16), Theme.faded(theme.paper, 0.8));
            surface.line(x, y - 4, x + 21, y - 4, note.pen());
            surface.text(text, x + 27, y, style, 0);
            x += width + 16;
        }
    }
}
