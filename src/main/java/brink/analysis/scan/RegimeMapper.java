package brink.analysis.scan;

import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Budget;
import brink.engine.state.Workers;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fills in a regime map, coarse to fine. */
final class RegimeMapper {
    /** A map with a shorter side has every cell computed: a few of them would be too coarse to draw borders from. */
    private static final int MIN_SIDE_TO_OUTLINE = 64;

    /** A picture looks at every cell of the lattice of this spacing, and at finer ones only along the borders. */
    private static final int EVERYWHERE = 8;

    /** Between estimated cells this far apart, a border is placed where an invasion rate passes zero. */
    private static final int INTERPOLATED = 4;

    private static final int SNAPSHOTS_OF_EVERY_CELL = 100;
    private static final int SNAPSHOTS_OF_A_PASS = 3;

    private final Setting base;
    private final Lattice lattice;
    private final Workers workers;
    private final Consumer<RegimeMap> progress;
    private final Map<Outcome, Outcome> interned = new ConcurrentHashMap<>();

    /** What the theorems say. It is null where a cell lies outside the shard, or has not been reached. */
    private final @Nullable Outcome[] proved;

    private final BitSet inferred = new BitSet();
    private final Map<Integer, Outcome> estimates = new HashMap<>();
    private final Map<Integer, Map<String, Double>> rates = new HashMap<>();
    private final Budget budget;

    RegimeMapper(Setting base, Lattice lattice, Budget budget, Workers workers, Consumer<RegimeMap> progress) {
        this.base = base;
        this.lattice = lattice;
        this.budget = budget;
        this.workers = workers;
        this.progress = progress;
        proved = new Outcome[lattice.size()];
    }

    RegimeMap everyCell(RegimeMap.Shard shard) {
        int[] cells = lattice.coarseToFine(shard);
        prove(cells);
        progress.accept(snapshot(Arrays.stream(cells).anyMatch(this::isPending) ? 0 : 1));
        estimate(Arrays.stream(cells).filter(this::isPending), budget, 0, 1, SNAPSHOTS_OF_EVERY_CELL);
        return snapshot(1);
    }

    RegimeMap outlines() {
        if (Math.min(lattice.x().count(), lattice.y().count()) < MIN_SIDE_TO_OUTLINE) {
            return everyCell(RegimeMap.Shard.WHOLE);
        }
        Budget rough = budget.with(budget.seed(), Math.min(budget.pathSteps(), Budget.ROUGH));
        proveDownTo(EVERYWHERE);
        progress.accept(snapshot(0));
        estimate(pendingAt(Lattice.COARSEST_STRIDE), rough, 0, 0.15, 1);
        proveDownTo(1);
        followProvedBorders();
        estimate(pendingAt(EVERYWHERE), rough, 0.15, 0.5, SNAPSHOTS_OF_A_PASS);
        // What the rough budget has left open on the coarse lattice would show as a wide patch.
        estimate(IntStream.range(0, proved.length).filter(this::isOpenDespiteRates), budget, 0.5, 0.6, 1);
        estimate(pendingAt(INTERPOLATED).filter(this::isOnABorder), rough, 0.6, 0.85, SNAPSHOTS_OF_A_PASS);
        estimate(pendingAt(2).filter(this::isOnABorderThatNoRatePlaces), rough, 0.85, 0.95, 1);
        estimate(pendingAt(1).filter(this::isBetweenProvedCells), rough, 0.95, 1, 1);
        return snapshot(1);
    }

    /** Looks at the cells down to some spacing, unless those around them agree. The rest take after a coarser cell. */
    private void proveDownTo(int finest) {
        for (int stride = Lattice.COARSEST_STRIDE; stride >= 1; stride /= 2) {
            int[] cells = lattice.cellsAt(stride)
                    .filter(cell -> proved[cell] == null || inferred.get(cell))
                    .toArray();
            IntPredicate isWanted =
                    stride >= EVERYWHERE ? _ -> true : stride < finest ? _ -> false : this::splitsTheorems;
            int[] wanted = Arrays.stream(cells).filter(isWanted).toArray();
            for (int cell : stride < EVERYWHERE ? cells : new int[0]) {
                proved[cell] = proved[lattice.parents(cell)[0]];
                inferred.set(cell);
            }
            prove(wanted);
        }
    }

    private boolean splitsTheorems(int cell) {
        return Arrays.stream(lattice.parents(cell))
                        .mapToObj(this::provedAt)
                        .distinct()
                        .count()
                > 1;
    }

    /** A thin region may slip between the coarser cells. Once it is seen anywhere, it is followed to its ends. */
    private void followProvedBorders() {
        int[] doubtful;
        do {
            doubtful = inferred.stream()
                    .filter(cell -> lattice.neighbours(cell)
                            .anyMatch(other -> !provedAt(other).equals(provedAt(cell))))
                    .toArray();
            prove(doubtful);
        } while (doubtful.length > 0);
    }

    private void prove(int[] cells) {
        workers.runInParallel(cells.length, (_, k) -> {
            workers.checkpoint();
            proved[cells[k]] = intern(Outcome.proved(lattice.settingAt(base, cells[k])));
        });
        Arrays.stream(cells).forEach(inferred::clear);
    }

    private Outcome intern(Outcome outcome) {
        return interned.computeIfAbsent(outcome, same -> same);
    }

    private Outcome provedAt(int cell) {
        return requireNonNull(proved[cell]);
    }

    private boolean isProved(int cell) {
        return provedAt(cell).source() == Outcome.Basis.THEOREM;
    }

    private boolean isPending(int cell) {
        return proved[cell] != null && !isProved(cell) && !estimates.containsKey(cell);
    }

    /** A sliver between proved regions may have no coarser cell of its own. */
    private boolean isBetweenProvedCells(int cell) {
        return Arrays.stream(lattice.parents(cell)).allMatch(this::isProved);
    }

    private boolean isOnABorder(int cell) {
        return differ(lattice.parents(cell)) || isBetweenProvedCells(cell);
    }

    /** A theorem places its own borders, and a cell that has rates but no verdict lies on one that they place. */
    private boolean isOnABorderThatNoRatePlaces(int cell) {
        int[] estimated = Arrays.stream(lattice.parents(cell))
                .filter(estimates::containsKey)
                .filter(parent -> !regimeAt(parent).isOpen() || ratesAt(parent).isEmpty())
                .toArray();
        List<Map<String, Double>> around =
                Arrays.stream(estimated).mapToObj(this::ratesAt).toList();
        boolean isPlaced = around.stream()
                .flatMap(some -> some.entrySet().stream())
                .anyMatch(rate -> rate.getValue() > 0
                        && around.stream().anyMatch(other -> other.getOrDefault(rate.getKey(), 1.0) < 0));
        return (differ(estimated) && !isPlaced) || isBetweenProvedCells(cell);
    }

    private boolean differ(int[] cells) {
        return Arrays.stream(cells).mapToObj(this::regimeAt).distinct().count() > 1;
    }

    private Regime regimeAt(int cell) {
        return estimates.getOrDefault(cell, provedAt(cell)).regime();
    }

    private Map<String, Double> ratesAt(int cell) {
        return rates.getOrDefault(cell, Map.of());
    }

    private IntStream pendingAt(int stride) {
        return lattice.cellsAt(stride).filter(this::isPending);
    }

    private boolean isOpenDespiteRates(int cell) {
        return !ratesAt(cell).isEmpty() && regimeAt(cell).isOpen();
    }

    /** Estimates some cells, which takes the work done from one share to another. */
    private void estimate(IntStream among, Budget each, double from, double to, int snapshots) {
        int[] cells = among.toArray();
        int interval = Math.ceilDiv(cells.length, snapshots);
        AtomicInteger finished = new AtomicInteger();
        workers.runInParallel(cells.length, (_, k) -> {
            Setting setting = lattice.settingAt(base, cells[k]);
            Outcome byTheorems = inferred.get(cells[k]) ? Outcome.proved(setting) : provedAt(cells[k]);
            Optional<Invasion> found = byTheorems.signs(setting, each, workers.single());
            synchronized (this) {
                estimates.put(
                        cells[k],
                        intern(found.map(invasion -> byTheorems.filled(base.model(), invasion.fates()))
                                .orElse(byTheorems)));
                rates.put(cells[k], found.map(RegimeMapper::ratesByName).orElse(Map.of()));
                int done = finished.incrementAndGet();
                if (done % interval == 0 || done == cells.length) {
                    progress.accept(snapshot(from + (to - from) * done / (cells.length + 1)));
                }
            }
        });
    }

    private static Map<String, Double> ratesByName(Invasion invasion) {
        Map<String, Double> byName = new HashMap<>();
        invasion.rates().stream()
                .filter(rate -> Double.isFinite(rate.growth().value()))
                .forEach(rate -> byName.putIfAbsent(
                        rate.invaders() + " among " + rate.residents(),
                        rate.growth().value()));
        return byName;
    }

    private RegimeMap snapshot(double share) {
        List<@Nullable Outcome> cells = new ArrayList<>();
        BitSet pending = new BitSet();
        for (int cell = 0; cell < proved.length; cell++) {
            cells.add(estimates.containsKey(cell) ? estimates.get(cell) : proved[cell]);
            pending.set(cell, isPending(cell));
        }
        BitSet unseen = (BitSet) inferred.clone();
        estimates.keySet().forEach(unseen::clear);
        return new RegimeMap(
                lattice.x(),
                lattice.y(),
                Collections.unmodifiableList(cells),
                Map.copyOf(rates),
                pending,
                unseen,
                share);
    }
}
