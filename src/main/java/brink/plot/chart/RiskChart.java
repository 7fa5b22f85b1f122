package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RiskMap;
import brink.engine.stats.Falls;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Setting;
import brink.plot.frame.Cells;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.surface.Style;
import brink.plot.surface.Theme;
import brink.plot.view.View;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The risk by the horizon over two parameters, in tenths. With several species it shows the highest risk among those
 * that are switched on.
 *
 * @param regimes for the table; null until the risks are done
 */
public record RiskChart(RiskMap map, @Nullable RegimeMap regimes, Setting setting, View view) implements Chart {
    private static final int SHADES = 10;
    private static final double KEY_WIDTH = 34;

    /** From safe to lost. Lightness falls all the way, so the order survives a grey print. */
    private static final List<Integer> RAMP = List.of(0xFFFDF6E3, 0xFFF9C66B, 0xFFE8703A, 0xFFB02A45, 0xFF4D1046);

    @Override
    public String title() {
        return "Risk map";
    }

    @Override
    public String caption() {
        return (shown().length > 1
                        ? "highest chance, among the species shown, of loss by t = "
                        : "chance of loss by t = ")
                + Numbers.exact(map.horizon())
                + (warnings().isEmpty() ? "" : " · blank: no answer");
    }

    @Override
    public String shortCaption() {
        return (shown().length > 1 ? "highest, by t = " : "by t = ") + Numbers.exact(map.horizon());
    }

    @Override
    public List<Key> legend(Theme theme) {
        return Key.species(setting.model(), theme);
    }

    @Override
    public List<String> warnings() {
        return map.warnings();
    }

    private int[] shown() {
        return IntStream.range(0, setting.model().species().size())
                .filter(s -> view.shows(setting.model().species().get(s)))
                .toArray();
    }

    private MapAxes axes() {
        return new MapAxes(map.x(), map.y(), setting);
    }

    private static int colour(int shade) {
        double along = shade / (SHADES - 1.0) * (RAMP.size() - 1);
        int from = Math.min(RAMP.size() - 2, (int) along);
        return Theme.mix(RAMP.get(from), RAMP.get(from + 1), along - from);
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Rectangle2D all = ChartCanvas.inset(bounds);
        Panel panel = axes().frame(
                        canvas,
                        new Rectangle2D.Double(all.getX(), all.getY(), all.getWidth() - KEY_WIDTH, all.getHeight()));
        int[] shown = shown();
        Cells.Grid<Integer> shades = (column, row) -> {
            List<Falls> falls = map.shown(column, row);
            double risk = falls == null
                    ? Double.NaN
                    : Arrays.stream(shown)
                            .mapToDouble(s -> falls.get(s).probability())
                            .max()
                            .orElse(Double.NaN);
            return Double.isNaN(risk) ? null : Math.min(SHADES - 1, (int) (risk * SHADES));
        };
        Rectangle2D area = panel.area();
        canvas.surface.clipped(
                area,
                () -> axes().group(panel, shades)
                        .forEach((shade, cells) -> canvas.surface.fillCells(cells, colour(shade))));
        axes().drawDot(canvas, panel);
        double height = area.getHeight() / SHADES;
        for (int shade = 0; shade <= SHADES; shade++) {
            double y = area.getMaxY() - shade * height;
            if (shade < SHADES) {
                canvas.surface.fillCells(
                        new Rectangle2D.Double(area.getMaxX() + 10, y - height, 9, height), colour(shade));
            }
            if (shade % (SHADES / 2) == 0) {
                canvas.surface.text(
                        100 * shade / SHADES + "%", area.getMaxX() + 22, y + 4, new Style(11, canvas.theme.muted), 0);
            }
        }
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        List<Falls> falls = axes().at(panel, pageX, pageY, map::shown);
        return falls == null
                ? List.of()
                : Stream.concat(
                                Stream.of(axes().words(panel, pageX, pageY)),
                                Arrays.stream(shown())
                                        .mapToObj(s -> "risk for "
                                                + Names.pretty(setting.model()
                                                        .species()
                                                        .get(s)
                                                        .name()) + " = "
                                                + Numbers.estimate(
                                                        falls.get(s).probability(),
                                                        falls.get(s).stderr())))
                        .toList();
    }

    /** The regime map's table, and then each species' risk. */
    @Override
    public Table table() {
        Table fates = new MapChart(requireNonNull(regimes), setting).table();
        List<List<Falls>> own = map.cells().stream().flatMap(Stream::ofNullable).toList();
        return new Table(
                Stream.concat(
                                fates.header().stream(),
                                setting.model().species().stream().map(s -> "risk_" + s.name()))
                        .toList(),
                fates.size(),
                k -> Stream.concat(
                                fates.row().apply(k).stream(),
                                own.get(k).stream().map(Falls::probability))
                        .toList());
    }
}
