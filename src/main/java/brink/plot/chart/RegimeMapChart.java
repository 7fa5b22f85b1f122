package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RegionPartition.Region;
import brink.model.Setting;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import java.awt.Shape;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The regimes over two parameters. Estimated regions are hatched, and the present setting is a dot. */
public record RegimeMapChart(RegionShapes regions, Setting setting) implements Chart {
    public RegimeMap map() {
        return regions.map();
    }

    @Override
    public String title() {
        return ChartKind.MAP.title();
    }

    @Override
    public String caption() {
        return regions.distinctRegions().stream()
                .map(region -> region.regime().nameIn(setting))
                .distinct()
                .collect(Collectors.joining(", "));
    }

    @Override
    public List<LegendEntry> legend(Theme theme) {
        return List.of();
    }

    private MapAxes axes() {
        return new MapAxes(map().x(), map().y(), setting);
    }

    /** What is still being computed is blank, and an unfinished map is paler. */
    private int colour(Region region, Theme theme) {
        double tint = (region.estimated() ? 0.2 : 0.32) * (map().isFinished() ? 1 : 0.55);
        return Theme.mix(
                theme.background, theme.regime(region.regime()), region.regime().equals(Regime.PENDING) ? 0 : tint);
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Surface surface = canvas.surface;
        Theme theme = canvas.theme;
        ChartCanvas.AxisSpec x = axes().axisSpec(map().x());
        ChartCanvas.AxisSpec y = axes().axisSpec(map().y());
        List<Region> kinds = regions.distinctRegions();
        List<LegendEntry> keys = new ArrayList<>(List.of(MapAxes.currentSettingEntry(theme)));
        if (kinds.stream()
                .anyMatch(region -> !region.estimated() && !region.regime().isOpen())) {
            keys.add(new LegendEntry(
                    "by theorems", Marker.SHADE, new Pen(Theme.mix(theme.background, theme.axis, 0.45), 1)));
        }
        if (kinds.stream().anyMatch(Region::estimated)) {
            keys.add(new LegendEntry("estimated", Marker.HATCH, new Pen(theme.muted, 1)));
        }
        if (!map().isFinished()) {
            keys.add(MapAxes.PROVISIONAL);
        }
        // A region too small for its name gets a key instead. That takes room, and may make another too small.
        List<Regime> named =
                new ArrayList<>(kinds.stream().map(Region::regime).distinct().toList());
        Map<Regime, RegionLabelPlacer.RegionLabel> names =
                placeLabels(canvas, canvas.measurePanel(bounds, keys, x, y), named);
        while (names.size() < named.size()) {
            for (Regime regime : List.copyOf(named)) {
                if (!names.containsKey(regime)) {
                    named.remove(regime);
                    keys.add(new LegendEntry(
                            regime.nameIn(setting),
                            Marker.SHADE,
                            new Pen(colour(new Region(regime, false), theme), 1)));
                }
            }
            names = placeLabels(canvas, canvas.measurePanel(bounds, keys, x, y), named);
        }
        PlotPanel panel = canvas.drawFrame(bounds, keys, x, y);
        surface.clipped(
                panel.area(),
                () -> shapes(panel).forEach((region, shape) -> {
                    // Its own outline closes the hairline that antialiasing would leave along a border.
                    surface.stroke(shape, new Pen(colour(region, theme), 1));
                    surface.fill(shape, colour(region, theme));
                    if (region.estimated()) {
                        double ink = map().isFinished() ? 0.45 : 0.25;
                        Marker.hatch(surface, shape, Theme.mix(theme.background, theme.regime(region.regime()), ink));
                    }
                }));
        names.values().forEach(name -> name.draw(canvas));
        axes().drawCurrentPoint(canvas, panel);
    }

    private Map<Region, Shape> shapes(PlotPanel panel) {
        Map<Region, Shape> shapes = new LinkedHashMap<>();
        if (regions.outlines().isEmpty()) {
            shapes.putAll(axes().cellShapes(panel, regions::at));
        }
        regions.outlines()
                .forEach((region, outline) ->
                        shapes.put(region, axes().toPage(panel).createTransformedShape(outline)));
        return shapes;
    }

    /** The names that fit. A regime that is out of view needs none, and is dropped from the list. */
    private Map<Regime, RegionLabelPlacer.RegionLabel> placeLabels(
            ChartCanvas canvas, PlotPanel panel, List<Regime> wanted) {
        RegionLabelPlacer placer = new RegionLabelPlacer(
                canvas,
                panel.area(),
                at -> Optional.ofNullable(axes().at(panel, at.getX(), at.getY(), regions::at))
                        .map(Region::regime));
        wanted.removeIf(regime -> !placer.shows(regime));
        Point2D dot = axes().currentPoint(panel);
        double clearance = MapAxes.markerRadius(canvas) + 2;
        Map<Regime, RegionLabelPlacer.RegionLabel> names = new LinkedHashMap<>();
        for (Regime regime : wanted) {
            placer.place(
                            regime,
                            regime.nameIn(setting),
                            new Rectangle2D.Double(
                                    dot.getX() - clearance, dot.getY() - clearance, 2 * clearance, 2 * clearance))
                    .ifPresent(name -> names.put(regime, name));
        }
        return names;
    }

    @Override
    public Optional<Point2D> currentValues() {
        return Optional.of(axes().currentValues());
    }

    @Override
    public List<String> tooltip(PlotPanel panel, double pageX, double pageY) {
        return shapes(panel).entrySet().stream()
                .filter(entry -> entry.getValue().contains(pageX, pageY))
                .map(Map.Entry::getKey)
                .findFirst()
                .map(region -> List.of(
                        axes().coordinatesText(panel, pageX, pageY),
                        region.regime().nameIn(setting)
                                + sourceSuffix(region)
                                + (map().isFinished() || region.regime().isOpen() ? "" : " (provisional)")))
                .orElse(List.of());
    }

    private static String sourceSuffix(Region region) {
        if (region.estimated()) {
            return ", estimated";
        }
        return region.regime().isOpen() ? "" : ", by a theorem";
    }

    @Override
    public ChartTable table() {
        return table(map(), setting);
    }

    /** The cells that have a verdict of their own. */
    public static ChartTable table(RegimeMap map, Setting setting) {
        List<String> header =
                new ArrayList<>(List.of(map.x().parameter(), map.y().parameter()));
        setting.model().species().forEach(species -> header.add("fate_" + species.name()));
        header.add("source");
        int[] own =
                IntStream.range(0, map.cells().size()).filter(map::isComputed).toArray();
        return new ChartTable(header, own.length, k -> {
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
