package brink.plot.chart;

import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.View;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Charts on one white page under the model's title. The first spans the page, and the others share the rows below. */
public record Figure(String title, String subtitle, List<Chart> charts, View view) {
    private static final double MARGIN = 12;

    public void draw(Surface surface, double width, double height) {
        Theme theme = Theme.LIGHT;
        surface.fill(new Rectangle2D.Double(0, 0, width, height), theme.paper);
        double y = MARGIN;
        Style heading = new Style(15, theme.ink).bolder();
        for (String line : wrap(surface, title, heading, 0.93 * width - 2 * MARGIN)) {
            y += 18;
            surface.text(line, MARGIN, y - 4, heading, 0);
        }
        Style sub = new Style(11.5, theme.muted);
        for (String line : wrap(surface, subtitle, sub, width - 2 * MARGIN)) {
            y += 15;
            surface.text(line, MARGIN, y - 2, sub, 0);
        }
        Style alarm = new Style(11.5, Theme.DANGER);
        for (String warning : charts.stream()
                .flatMap(chart -> chart.warnings().stream())
                .distinct()
                .toList()) {
            for (String line : wrap(surface, "Warning: " + warning, alarm, width - 2 * MARGIN)) {
                y += 15;
                surface.text(line, MARGIN, y - 2, alarm, 0);
            }
        }
        y += 6;
        int rows = 1 + charts.size() / 2;
        double rowHeight = (height - y - 4) / rows;
        for (int k = 0; k < charts.size(); k++) {
            boolean wide = k == 0 || (k % 2 == 1 && k == charts.size() - 1);
            int row = (k + 1) / 2;
            drawChart(
                    surface,
                    charts.get(k),
                    new Rectangle2D.Double(
                            wide || k % 2 == 1 ? 0 : width / 2,
                            y + row * rowHeight,
                            wide ? width : width / 2,
                            rowHeight));
        }
    }

    private static List<String> wrap(Surface surface, String text, Style style, double room) {
        List<String> lines = new ArrayList<>();
        for (String word : text.strip().split("\\s+", 200)) {
            boolean joins = !lines.isEmpty()
                    && (lines.size() == 2 || surface.width(lines.getLast() + " " + word, style) <= room);
            lines.add(joins ? lines.removeLast() + " " + word : word);
        }
        return lines.stream().map(line -> surface.fit(line, style, room)).toList();
    }

    private void drawChart(Surface surface, Chart chart, Rectangle2D box) {
        Theme theme = Theme.LIGHT;
        Style plain = new Style(12, theme.ink);
        double left = box.getMinX() + MARGIN;
        double right = box.getMaxX() - MARGIN;
        double y = box.getMinY() + 16;
        surface.text(chart.title(), left, y, plain.bolder(), 0);
        double x = left + 1.1 * surface.width(chart.title(), plain) + 14;
        List<Chart.Key> keys = new ArrayList<>(chart.legend(theme));
        keys.removeIf(key -> view.hidden().contains(key.coordinate()));
        keys.add(new Chart.Key(chart.caption(), new Pen(0, 0), ""));
        for (Chart.Key key : keys) {
            double sample = key.pen().width() > 0 ? 22 : 0;
            Style style = sample > 0 ? plain : new Style(11, theme.muted);
            String label = surface.fit(key.label(), style, right - left - sample);
            if (x + sample + surface.width(label, style) > right) {
                x = left;
                y += 15;
            }
            if (sample > 0) {
                surface.line(x, y - 4, x + 16, y - 4, key.pen());
            }
            surface.text(label, x + sample, y, style, 0);
            x += sample + surface.width(label, style) + 14;
        }
        chart.draw(
                new ChartCanvas(surface, theme, view.zoom(), Map.of()),
                new Rectangle2D.Double(box.getX() + 4, y + 4, box.getWidth() - 4, box.getMaxY() - y - 4));
    }
}
