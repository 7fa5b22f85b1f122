package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.Span;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.SliderValue;
import brink.model.Setting;
import brink.plot.frame.Axis;
import brink.plot.frame.Cells;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The regimes over two parameters. Estimated regions are hatched, and the present setting is a dot. */
public record MapChart(RegimeMap map, Setting setting) implements Chart {

    private record Region(Regime regime, boolean estimated) {}

    @Override
    public String title() {
        return ChartKind.MAP.title();
    }

    @Override
    public String caption() {
        return map.gaps() == 0 ? "all by theorems" : "hatched: estimated from invasion rates · plain: by theorems";
    }

    @Override
    public String shortCaption() {
        return map.gaps() == 0 ? caption() : "hatched: estimated";
    }

    @Override
    public List<Key> legend(Theme theme) {
        return List.of();
    }

    private @Nullable Region region(int column, int row) {
        Outcome outcome = map.shown(column, row);
        return outcome == null ? null : new Region(outcome.regime(), outcome.source() == Outcome.Source.INVASION);
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Panel panel = canvas.frame(ChartCanvas.inset(bounds), scale(map.x()), scale(map.y()));
        Surface surface = canvas.surface;
        Theme theme = canvas.theme;
        Rectangle2D area = panel.area();
        surface.clipped(area, () -> {
            Cells.group(
                            map.x().count(),
                            map.y().count(),
                            this::region,
                            k -> edge(map.x(), panel.x(), k),
                            k -> edge(map.y(), panel.y(), k))
                    .forEach((region, cells) -> {
                        int colour = theme.regime(region.regime);
                        surface.fillCells(cells, Theme.mix(theme.paper, colour, region.estimated ? 0.17 : 0.32));
                        if (region.estimated) {
                            surface.clipped(
                                    cells,
                                    () -> surface.stroke(
                                            hatching(area), new Pen(Theme.mix(theme.paper, colour, 0.55), 1)));
                        }
                    });
            label(canvas, panel);
        });
        Point2D dot = dot(panel);
        if (panel.clip().contains(dot)) {
            surface.dot(dot.getX(), dot.getY(), 6.5, theme.paper, theme.ink);
        }
    }

    private Point2D dot(Panel panel) {
        return new Point2D.Double(
                panel.x().place(SliderValue.of(setting.value(map.x().parameter()))),
                panel.y().place(SliderValue.of(setting.value(map.y().parameter()))));
    }

    private ChartCanvas.Scale scale(Span span) {
        String label = (Names.pretty(span.parameter()) + "  "
                        + setting.model().parameter(span.parameter()).about())
                .strip();
        return new ChartCanvas.Scale(
                "map." + span.parameter(),
                label,
                Range.NOTHING.with(span.from()).with(span.to()),
                false,
                true);
    }

    private static double edge(Span span, Axis axis, int k) {
        return span.count() == 1 || span.from() == span.to()
                ? (k == 0 ? axis.from() : axis.to())
                : axis.toPage(span.from() + (span.to() - span.from()) * (k - 0.5) / (span.count() - 1));
    }

    private static Path2D hatching(Rectangle2D area) {
        Path2D lines = new Path2D.Float();
        for (double x = area.getMinX() - area.getHeight(); x < area.getMaxX(); x += 7) {
            lines.append(new Line2D.Double(x, area.getMaxY(), x + area.getHeight(), area.getMinY()), false);
        }
        return lines;
    }

    /** Names each regime at its point that is furthest from any other, counting width as cheaper than height. */
    private void label(ChartCanvas canvas, Panel panel) {
        int size = 36;
        Rectangle2D area = panel.area();
        IntToDoubleFunction xs = i -> area.getMinX() + area.getWidth() * (i + 0.5) / size;
        IntToDoubleFunction ys = j -> area.getMinY() + area.getHeight() * (j + 0.5) / size;
        @Nullable Regime[] grid = new Regime[size * size];
        for (int k = 0; k < grid.length; k++) {
            Outcome outcome = at(panel, xs.applyAsDouble(k % size), ys.applyAsDouble(k / size));
            grid[k] = outcome == null ? null : outcome.regime();
        }
        int[] depth = new int[grid.length];
        Arrays.fill(depth, 1000);
        for (int side : new int[] {-1, 1}) {
            for (int n = 0; n < grid.length; n++) {
                int k = side < 0 ? n : grid.length - 1 - n;
                int beside = k % size + side < 0 || k % size + side == size || !Objects.equals(grid[k], grid[k + side])
                        ? 0
                        : depth[k + side];
                int over = k + side * size < 0
                                || k + side * size >= grid.length
                                || !Objects.equals(grid[k], grid[k + side * size])
                        ? 0
                        : depth[k + side * size];
                depth[k] = Math.min(depth[k], Math.min(beside + 2, over + 3));
            }
        }
        Style style = new Style(12, canvas.theme.ink);
        List<Rectangle2D> taken = new ArrayList<>();
        for (Regime regime :
                Arrays.stream(grid).filter(Objects::nonNull).distinct().toList()) {
            int top = IntStream.range(0, grid.length)
                    .filter(k -> regime.equals(grid[k]))
                    .map(k -> depth[k])
                    .max()
                    .orElse(0);
            int[] deepest = IntStream.range(0, grid.length)
                    .filter(k -> regime.equals(grid[k]) && depth[k] == top)
                    .toArray();
            int best = deepest[deepest.length / 2];
            int row = best - best % size;
            double room = area.getWidth()
                    / size
                    * IntStream.range(row, row + size)
                            .filter(k -> regime.equals(grid[k]))
                            .count();
            List<String> lines = lines(canvas.surface, regime.name(), style, room - 8).stream()
                    .map(line -> canvas.surface.fit(line, style, area.getWidth() - 8))
                    .toList();
            double half = lines.stream()
                                    .mapToDouble(line -> canvas.surface.width(line, style))
                                    .max()
                                    .orElse(0)
                            / 2
                    + 4;
            double below = 14 * (lines.size() - 1);
            double x = Math.min(area.getMaxX() - half, Math.max(area.getMinX() + half, xs.applyAsDouble(best % size)));
            double y = Math.min(
                    area.getMaxY() - 4 - below,
                    Math.max(area.getMinY() + 13, ys.applyAsDouble(best / size) + 4 - below / 2));
            Point2D dot = dot(panel);
            if (Math.abs(dot.getX() - x) < half + 5 && Math.abs(dot.getY() - y + 4 - below / 2) < 16 + below / 2) {
                y = dot.getY() + (dot.getY() - 28 - below > area.getMinY() ? -14 - below : 22);
            }
            Rectangle2D box = new Rectangle2D.Double(x - half, y - 12, 2 * half, 16 + below);
            if (top > (regime.isOpen() ? 5 : 0) && taken.stream().noneMatch(box::intersects)) {
                for (int k = 0; k < lines.size(); k++) {
                    canvas.surface.text(lines.get(k), x, y + 14 * k, style, 0.5);
                }
                taken.add(box);
            }
        }
    }

    /** A name too wide for its region is broken at the space nearest its middle. */
    private static List<String> lines(Surface surface, String name, Style style, double room) {
        int cut = IntStream.range(0, name.length())
                .filter(k -> name.charAt(k) == ' ')
                .boxed()
                .min(Comparator.comparingInt(k -> Math.abs(2 * k - name.length())))
                .orElse(-1);
        return cut < 0 || surface.width(name, style) <= room
                ? List.of(name)
                : List.of(name.substring(0, cut), name.substring(cut + 1));
    }

    private @Nullable Outcome at(Panel panel, double pageX, double pageY) {
        int column = index(map.x(), panel.x().toValue(pageX));
        int row = index(map.y(), panel.y().toValue(pageY));
        return column < 0 || row < 0 ? null : map.shown(column, row);
    }

    private static int index(Span span, double value) {
        long k = span.from() == span.to()
                ? 0
                : Math.round((value - span.from()) / (span.to() - span.from()) * (span.count() - 1));
        return k >= 0 && k < span.count() ? (int) k : -1;
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        Outcome outcome = at(panel, pageX, pageY);
        return outcome == null
                ? List.of()
                : List.of(
                        Names.pretty(map.x().parameter()) + " = "
                                + Numbers.pretty(panel.x().toValue(pageX), 3) + ", "
                                + Names.pretty(map.y().parameter()) + " = "
                                + Numbers.pretty(panel.y().toValue(pageY), 3),
                        outcome.regime().name()
                                + switch (outcome.source()) {
                                    case THEOREM -> ", by a theorem";
                                    case INVASION -> ", estimated";
                                    case NONE -> "";
                                });
    }

    @Override
    public Table table() {
        List<String> header =
                new ArrayList<>(List.of(map.x().parameter(), map.y().parameter()));
        setting.model().species().forEach(species -> header.add("fate_" + species.name()));
        header.add("source");
        int[] own = IntStream.range(0, map.cells().size())
                .filter(cell -> map.cells().get(cell) != null)
                .toArray();
        return new Table(header, own.length, k -> {
            Outcome outcome = requireNonNull(map.cells().get(own[k]));
            List<Object> row = new ArrayList<>(List.of(
                    map.x().value(own[k] % map.x().count()),
                    map.y().value(own[k] / map.x().count())));
            outcome.fates().values().forEach(fate -> row.add(fate.key()));
            row.add(outcome.source().key());
            return row;
        });
    }
}
