package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RiskMap;
import brink.engine.stats.QuasiExtinction;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Setting;
import brink.plot.contour.RegionOutlines;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import brink.plot.text.TextStyle;
import brink.plot.view.ViewSettings;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The risk by the horizon over two parameters, in tenths. With several species it shows the highest risk among those
 * that are switched on.
 *
 * @param regimes for the table; null where only the picture is wanted
 */
public record RiskMapChart(RiskMap map, @Nullable RegimeMap regimes, Setting setting, ViewSettings view)
        implements Chart {
    private static final int SHADES = 10;

    /** From no risk to certain loss. Lightness falls all the way, so the order survives a grey print. */
    private static final List<Integer> COLOUR_RAMP =
            List.of(0xFFFDF6E3, 0xFFF9C66B, 0xFFE8703A, 0xFFB02A45, 0xFF4D1046);

    @Override
    public String title() {
        return "Risk map";
    }

    @Override
    public String caption() {
        return (shownSpecies().length > 1 ? "highest quasi-extinction risk by t = " : "quasi-extinction risk by t = ")
                + Numbers.exact(map.horizon())
                + (warnings().isEmpty() ? "" : "; blank: no answer");
    }

    @Override
    public List<LegendEntry> legend(Theme theme) {
        return setting.model().species().stream()
                .map(s -> new LegendEntry(s.label(), Marker.NOTE, new Pen(0, 0), s.name()))
                .toList();
    }

    @Override
    public List<String> warnings() {
        return map.warnings();
    }

    private int[] shownSpecies() {
        return IntStream.range(0, setting.model().species().size())
                .filter(s -> view.shows(setting.model().species().get(s)))
                .toArray();
    }

    private MapAxes axes() {
        return new MapAxes(map.x(), map.y(), setting);
    }

    private static int colour(int shade) {
        double along = shade / (SHADES - 1.0) * (COLOUR_RAMP.size() - 1);
        int from = Math.min(COLOUR_RAMP.size() - 2, (int) along);
        return Theme.mix(COLOUR_RAMP.get(from), COLOUR_RAMP.get(from + 1), along - from);
    }

    /** The width that the colour bar takes with its gaps, besides its labels. */
    private static final double COLOUR_BAR_ROOM = 21;

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        TextStyle style = canvas.textStyle(canvas.theme.foreground);
        List<LegendEntry> keys =
                new ArrayList<>(List.of(LegendEntry.note(caption()), MapAxes.currentSettingEntry(canvas.theme)));
        if (!map.isFinished()) {
            keys.add(MapAxes.PROVISIONAL);
        }
        PlotPanel panel = canvas.drawFrame(
                        bounds,
                        keys,
                        axes().axisSpec(map.x()),
                        List.of(axes().axisSpec(map.y())),
                        COLOUR_BAR_ROOM + canvas.surface.width("100%", style))
                .getFirst();
        Rectangle2D area = panel.area();
        canvas.surface.clipped(area, () -> drawFilledContours(canvas, panel));
        if (!map.isFinished()) {
            canvas.surface.fill(area, Theme.withOpacity(canvas.theme.background, 0.55));
            Marker.hatch(canvas.surface, area, canvas.theme.background);
        }
        axes().drawCurrentPoint(canvas, panel);
        drawColourBar(canvas, area, style);
    }

    private static void drawColourBar(ChartCanvas canvas, Rectangle2D area, TextStyle style) {
        double height = area.getHeight() / SHADES;
        for (int shade = 0; shade <= SHADES; shade++) {
            double y = area.getMaxY() - shade * height;
            if (shade < SHADES) {
                canvas.surface.fillCells(
                        new Rectangle2D.Double(area.getMaxX() + 7, y - height, 9, height), colour(shade));
            }
            if (shade % (SHADES / 2) == 0) {
                canvas.surface.text(
                        100 * shade / SHADES + "%",
                        area.getMaxX() + 19,
                        y + (shade == 0 ? 0 : 0.35 * style.size()),
                        style,
                        0);
            }
        }
    }

    /** Each tenth is painted over the one below, out to where the risk between two cells reaches it. */
    private void drawFilledContours(ChartCanvas canvas, PlotPanel panel) {
        int columns = map.x().count();
        List<double[]> shown =
                Arrays.stream(shownSpecies()).mapToObj(map::interpolated).toList();
        // A cell that has no answer is NaN, and is left blank.
        double[] risks = new double[map.cells().size()];
        Arrays.setAll(
                risks,
                cell -> shown.stream().mapToDouble(one -> one[cell]).max().orElse(Double.NaN));
        if (!MapAxes.isTwoDimensional(map.x(), map.y())) {
            axes().<Integer>cellShapes(
                            panel,
                            (column, row) -> Double.isNaN(risks[row * columns + column])
                                    ? null
                                    : Math.min(SHADES - 1, (int) (SHADES * risks[row * columns + column])))
                    .forEach((shade, cells) -> canvas.surface.fillCells(cells, colour(shade)));
            return;
        }
        for (int shade = 0; shade < SHADES; shade++) {
            double least = (double) shade / SHADES;
            Path2D above = RegionOutlines.of(
                            columns,
                            Arrays.stream(risks)
                                    .mapToInt(risk -> risk >= least ? 1 : 0)
                                    .toArray(),
                            (from, to) -> {
                                double share = (least - risks[from]) / (risks[to] - risks[from]);
                                return new RegionOutlines.EdgeCrossing(
                                        Double.isNaN(share) ? 0.5 : share, !Double.isNaN(share));
                            })
                    .get(1);
            if (above != null) {
                canvas.surface.fill(axes().toPage(panel).createTransformedShape(above), colour(shade));
            }
        }
    }

    @Override
    public Optional<Point2D> currentValues() {
        return Optional.of(axes().currentValues());
    }

    @Override
    public List<String> tooltip(PlotPanel panel, double pageX, double pageY) {
        Integer cell =
                axes().at(panel, pageX, pageY, (column, row) -> row * map.x().count() + column);
        if (cell == null) {
            return List.of();
        }
        List<QuasiExtinction> own = map.cells().get(cell);
        List<String> lines = new ArrayList<>(List.of(axes().coordinatesText(panel, pageX, pageY)));
        for (int s : shownSpecies()) {
            String name =
                    "risk for " + Names.pretty(setting.model().species().get(s).name());
            double risk = map.interpolated(s)[cell];
            if (own != null) {
                lines.add(name + " = "
                        + Numbers.withStandardError(risk, own.get(s).stderr()));
            } else if (!Double.isNaN(risk)) {
                lines.add(name + " ≈ " + Numbers.pretty(risk, 2)
                        + (map.isFinished() ? ", interpolated" : ", provisional"));
            }
        }
        return lines;
    }

    /** The regime map's table, and then each species' risk. */
    @Override
    public ChartTable table() {
        ChartTable fates = RegimeMapChart.table(requireNonNull(regimes), setting);
        List<List<QuasiExtinction>> own =
                map.cells().stream().flatMap(Stream::ofNullable).toList();
        return new ChartTable(
                Stream.concat(
                                fates.header().stream(),
                                setting.model().species().stream().map(s -> "risk_" + s.name()))
                        .toList(),
                fates.size(),
                k -> Stream.concat(
                                fates.row().apply(k).stream(),
                                own.get(k).stream().map(QuasiExtinction::probability))
                        .toList());
    }
}
