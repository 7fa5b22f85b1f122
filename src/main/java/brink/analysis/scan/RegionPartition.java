package brink.analysis.scan;

import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A regime map as regions, with borders between its cells. A border that a theorem gives is found by bisection, and an
 * estimated one lies where an invasion rate changes sign. This is for drawing only: tables keep each cell's own
 * verdict.
 */
public final class RegionPartition {

    private final RegimeMap map;
    private final Lattice lattice;
    private final int columns;
    private final int rows;
    private final Setting base;
    private final Map<List<Integer>, Double> provedBorders;
    private final Region[] regions;
    private final List<Map<String, Double>> rates;

    /** A regime, and whether it is estimated. */
    public record Region(Regime regime, boolean estimated) {
        /** The cell must lie in the map's shard. */
        public static Region of(RegimeMap map, int cell) {
            return map.pending().get(cell) && !map.isFinished()
                    ? new Region(Regime.PENDING, false)
                    : of(requireNonNull(map.cells().get(cell)));
        }

        static Region of(Outcome outcome) {
            return new Region(outcome.regime(), outcome.source() == Outcome.Basis.INVASION);
        }
    }

    /** Where a border crosses the line from one cell to the next, as a share of that line. */
    public record RegionBorder(double share, boolean estimated) {}

    /** The map must have all its cells. {@code provedBorders} caches bisections from one snapshot to the next. */
    public RegionPartition(RegimeMap map, Setting base, Map<List<Integer>, Double> provedBorders) {
        this.map = map;
        this.base = base;
        this.provedBorders = provedBorders;
        columns = map.x().count();
        rows = map.y().count();
        lattice = new Lattice(map.x(), map.y());
        regions = IntStream.range(0, lattice.size())
                .mapToObj(cell -> Region.of(map, cell))
                .toArray(Region[]::new);
        rates = new ArrayList<>(IntStream.range(0, regions.length)
                .mapToObj(cell -> map.invasionRates().getOrDefault(cell, Map.of()))
                .toList());
        // Coarse to fine, since each lattice is interpolated from the one before.
        Arrays.stream(lattice.coarseToFine(RegimeMap.Shard.WHOLE))
                .filter(map.pending()::get)
                .forEach(this::interpolate);
        fillUndecidedStrips();
    }

    public Region region(int cell) {
        return regions[cell];
    }

    /**
     * A cell that was not estimated takes the mean of the rates around it. If at least half of those cells have a
     * regime, it takes the one whose rates have the most similar signs.
     */
    private void interpolate(int cell) {
        int[] parents = Arrays.stream(lattice.parents(cell))
                .filter(parent -> !isProved(parent))
                .toArray();
        rates.set(
                cell,
                Arrays.stream(parents)
                        .mapToObj(rates::get)
                        .flatMap(parentRates -> parentRates.entrySet().stream())
                        .collect(Collectors.groupingBy(
                                Map.Entry::getKey, Collectors.averagingDouble(Map.Entry::getValue))));
        int[] decided = Arrays.stream(parents)
                .filter(parent -> regions[parent].estimated)
                .toArray();
        if (2 * decided.length >= parents.length) {
            mostSimilarRegion(cell, decided).ifPresent(region -> regions[cell] = region);
        } else if (Arrays.stream(parents).noneMatch(parent -> regions[parent].regime.equals(Regime.PENDING))) {
            regions[cell] = Region.of(requireNonNull(map.cells().get(cell)));
        }
    }

    private boolean isProved(int cell) {
        return requireNonNull(map.cells().get(cell)).source() == Outcome.Basis.THEOREM;
    }

    /** The region of the nearest cell among those whose rates differ least in sign. */
    private Optional<Region> mostSimilarRegion(int cell, int[] others) {
        return Arrays.stream(others)
                .boxed()
                .min(Comparator.<Integer>comparingDouble(other -> dissimilarity(cell, other))
                        .thenComparingDouble(other -> distance(cell, other)))
                .map(other -> rates.get(cell).isEmpty() ? regions[other] : new Region(regions[other].regime, true));
    }

    /** A cell with no rates ranks between one whose signs all agree and one that differs in a single sign. */
    private static final double NO_RATES_PENALTY = 0.5;

    private double dissimilarity(int cell, int other) {
        return zeroCrossings(cell, other).count() + (rates.get(other).isEmpty() ? NO_RATES_PENALTY : 0);
    }

    private double distance(int cell, int other) {
        return Math.hypot(columnOf(other) - columnOf(cell), rowOf(other) - rowOf(cell));
    }

    private int columnOf(int cell) {
        return cell % columns;
    }

    private int rowOf(int cell) {
        return cell / columns;
    }

    /** For each rate that changes sign between two cells, the share of the way at which it is zero. */
    private DoubleStream zeroCrossings(int from, int to) {
        DoubleStream.Builder zeros = DoubleStream.builder();
        rates.get(from).forEach((invasion, here) -> {
            double there = rates.get(to).getOrDefault(invasion, here);
            if ((here > 0) != (there > 0)) {
                zeros.add(here / (here - there));
            }
        });
        return zeros.build().filter(Double::isFinite).sorted();
    }

    /** The cells from {@code before} below and left of a cell to {@code after} above and right of it. */
    private IntStream neighbourhood(int cell, int before, int after) {
        int firstRow = Math.max(0, rowOf(cell) - before);
        int lastRow = Math.min(rows - 1, rowOf(cell) + after);
        int firstColumn = Math.max(0, columnOf(cell) - before);
        int lastColumn = Math.min(columns - 1, columnOf(cell) + after);
        return IntStream.rangeClosed(firstRow, lastRow)
                .flatMap(row -> IntStream.rangeClosed(firstColumn, lastColumn).map(column -> row * columns + column));
    }

    /** An undecided strip counts as narrow if the map is at least this many times as wide. */
    private static final int MAP_TO_STRIP_WIDTH_RATIO = 16;

    /**
     * Near a border some rate is too close to zero for its sign to be clear. Such a narrow strip is shared between its
     * two sides. One that is wide, or has no rates, is undecided for another reason, and stays so.
     */
    private void fillUndecidedStrips() {
        int width = Math.min(columns, rows) / MAP_TO_STRIP_WIDTH_RATIO;
        Region[] before = regions.clone();
        BitSet wide = new BitSet();
        for (int cell = 0; cell < regions.length; cell++) {
            boolean fits = columnOf(cell) + width < columns && rowOf(cell) + width < rows;
            if (fits
                    && before[cell].regime.isOpen()
                    && neighbourhood(cell, 0, width).allMatch(near -> before[near].regime.isOpen())) {
                neighbourhood(cell, 0, width).forEach(wide::set);
            }
        }
        Map<Integer, Region> closed = new HashMap<>();
        for (int cell = 0; cell < regions.length; cell++) {
            if (before[cell].regime.isOpen()
                    && !wide.get(cell)
                    && !rates.get(cell).isEmpty()) {
                int[] decided = neighbourhood(cell, width, width)
                        .filter(near -> !before[near].regime.isOpen())
                        .toArray();
                Optional<Region> region = mostSimilarRegion(cell, decided);
                if (region.isPresent()) {
                    closed.put(cell, region.get());
                }
            }
        }
        closed.forEach((cell, region) -> regions[cell] = region);
    }

    /** Between two neighbours that lie in different regions. */
    public RegionBorder border(int from, int to) {
        if ((isProved(from) || isProved(to))
                && !map.inferred().get(from)
                && !map.inferred().get(to)) {
            return new RegionBorder(provedBorders.computeIfAbsent(List.of(from, to), _ -> bisect(from, to)), false);
        }
        return new RegionBorder(zeroCrossings(from, to).average().orElse(0.5), true);
    }

    /** These place a border to 1/32 of a cell, which is less than a pixel. */
    private static final int BISECTIONS = 5;

    private double bisect(int from, int to) {
        int proved = isProved(from) ? from : to;
        double inside = proved == from ? 0 : 1;
        double outside = 1 - inside;
        for (int k = 0; k < BISECTIONS; k++) {
            double share = (inside + outside) / 2;
            Outcome there = Outcome.proved(base.withSliderAt(
                            map.x().parameter(), interpolatedValue(map.x(), columnOf(from), columnOf(to), share))
                    .withSliderAt(map.y().parameter(), interpolatedValue(map.y(), rowOf(from), rowOf(to), share)));
            if (Region.of(there).equals(regions[proved])) {
                inside = share;
            } else {
                outside = share;
            }
        }
        return (inside + outside) / 2;
    }

    private static double interpolatedValue(ParameterGrid span, int from, int to, double share) {
        return span.value(from) + share * (span.value(to) - span.value(from));
    }
}
