package brink.plot.chart;

import brink.analysis.scan.RegimeMap;
import brink.analysis.scan.RegionPartition;
import brink.analysis.scan.RegionPartition.Region;
import brink.model.Setting;
import brink.plot.contour.RegionOutlines;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regime map made ready to draw, once for all the drawings that only move its dot.
 *
 * @param cells the region of each cell; null outside a shard
 * @param outlines in units of the grid's spacing; none for a shard or a single row, which is drawn cell by cell
 */
public record RegionShapes(RegimeMap map, List<@Nullable Region> cells, Map<Region, Path2D> outlines) {
    /** {@code provedBorders} is shared by the snapshots of one map. */
    public static RegionShapes of(RegimeMap map, Setting setting, Map<List<Integer>, Double> provedBorders) {
        if (!MapAxes.isTwoDimensional(map.x(), map.y()) || map.cells().stream().anyMatch(Objects::isNull)) {
            return new RegionShapes(
                    map,
                    IntStream.range(0, map.cells().size())
                            .<@Nullable Region>mapToObj(
                                    cell -> map.cells().get(cell) == null ? null : Region.of(map, cell))
                            .toList(),
                    Map.of());
        }
        RegionPartition atlas = new RegionPartition(map, setting, provedBorders);
        List<Region> cells =
                IntStream.range(0, map.cells().size()).mapToObj(atlas::region).toList();
        List<Region> kinds = cells.stream().distinct().toList();
        Map<Region, Path2D> outlines = new LinkedHashMap<>();
        RegionOutlines.of(
                        map.x().count(), cells.stream().mapToInt(kinds::indexOf).toArray(), (from, to) -> {
                            RegionPartition.RegionBorder border = atlas.border(from, to);
                            return new RegionOutlines.EdgeCrossing(border.share(), border.estimated());
                        })
                .forEach((kind, outline) -> outlines.put(kinds.get(kind), outline));
        return new RegionShapes(map, new ArrayList<@Nullable Region>(cells), outlines);
    }

    @Nullable
    Region at(int column, int row) {
        return cells.get(row * map.x().count() + column);
    }

    List<Region> distinctRegions() {
        return cells.stream().flatMap(Stream::ofNullable).distinct().toList();
    }
}
