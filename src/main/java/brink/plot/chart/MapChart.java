package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.analysis.scan.RegimeMap;
import brink.model.Setting;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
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
        Panel panel = axes().frame(canvas, ChartCanvas.inset(bounds));
        Surface surface = canvas.surface;
        Theme theme = canvas.theme;
        Rectangle2D area = panel.area();
        surface.clipped(area, () -> {
            axes().group(panel, this::region).forEach((region, cells) -> {
                int colour = theme.regime(region.regime);
                surface.fillCells(cells, Theme.mix(theme.paper, colour, region.estimated ? 0.17 : 0.32));
                if (region.estimated) {
                    surface.clipped(
                            cells,
                            () -> surface.stroke(hatching(area), new Pen(Theme.mix(theme.paper, colour, 0.55), 1)));
                }
            });
            label(canvas, panel);
        });
        axes().drawDot(canvas, panel);
    }

    private MapAxes axes() {
        return new MapAxes(map.x(), map.y(), setting);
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
            List<String> lines = lines(canvas.surface, regime.nameIn(setting), style, room - 8).stream()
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
            Point2D dot = axes().dot(panel);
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
        return axes().at(panel, pageX, pageY, map::shown);
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        Outcome outcome = at(panel, pageX, pageY);
        return outcome == null
                ? List.of()
                : List.of(
                        axes().words(panel, pageX, pageY),
                        outcome.regime().nameIn(setting)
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
