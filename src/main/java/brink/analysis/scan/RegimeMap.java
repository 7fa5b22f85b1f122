package brink.analysis.scan;

import static java.util.Objects.requireNonNull;

import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Effort;
import brink.engine.state.Workers;
import brink.model.Setting;
import brink.model.input.InputException;
import brink.model.input.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome on a grid of two parameters. A cell depends only on its own values and the seed, so shards and threads
 * give the same rows as one whole run.
 *
 * @param cells row by row, x fastest; null outside the shard
 * @param pending the cells that still wait for their invasion rates
 */
public record RegimeMap(Span x, Span y, List<@Nullable Outcome> cells, BitSet pending, int gaps) {
    private static final int COARSEST = 8;

    /** Part {@code index} of {@code count}, from 1. Cells are dealt out in turn, so that shards cost alike. */
    public record Shard(int index, int count) {
        public static final Shard WHOLE = new Shard(1, 1);
    }

    /**
     * Computes the map. {@code progress} gets the proved regions first, then snapshots as gaps fill, coarse to fine.
     */
    public static RegimeMap of(
            Setting base, Span x, Span y, Shard shard, Effort effort, Workers workers, Consumer<RegimeMap> progress) {
        int[] own = cellsOf(x, y, shard);
        IntFunction<Setting> at = cell ->
                base.moved(x.parameter(), x.value(cell % x.count())).moved(y.parameter(), y.value(cell / x.count()));
        @Nullable Outcome[] cells = new Outcome[x.count() * y.count()];

        Map<Outcome, Outcome> shared = new ConcurrentHashMap<>();
        workers.spread(own.length, (_, k) -> {
            workers.checkpoint();
            cells[own[k]] = shared.computeIfAbsent(Outcome.proved(at.apply(own[k])), outcome -> outcome);
        });
        List<Integer> gaps = Arrays.stream(own)
                .filter(cell -> requireNonNull(cells[cell]).source() != Outcome.Source.THEOREM)
                .boxed()
                .sorted(Comparator.comparingInt(
                        cell -> -Integer.lowestOneBit(cell % x.count() | cell / x.count() | COARSEST)))
                .toList();
        BitSet pending = new BitSet();
        gaps.forEach(pending::set);
        Supplier<RegimeMap> snapshot = () -> new RegimeMap(
                x,
                y,
                Collections.unmodifiableList(Arrays.asList(cells.clone())),
                (BitSet) pending.clone(),
                gaps.size());
        progress.accept(snapshot.get());
        int stride = Math.max(1, gaps.size() / 100);
        workers.spread(gaps.size(), (_, k) -> {
            int cell = gaps.get(k);
            Outcome outcome = requireNonNull(cells[cell]).estimated(at.apply(cell), effort, workers.single());
            synchronized (pending) {
                cells[cell] = shared.computeIfAbsent(outcome, same -> same);
                pending.clear(cell);
                if (k % stride == 0) {
                    progress.accept(snapshot.get());
                }
            }
        });
        return snapshot.get();
    }

    /** The cells of a shard. Refuses a grid that is no map. */
    static int[] cellsOf(Span x, Span y, Shard shard) {
        if (x.parameter().equals(y.parameter())) {
            throw new InputException("a map needs two different parameters");
        }
        Limits.require((double) x.count() * y.count(), Limits.MAP_CELLS, "cells in a map");
        return IntStream.range(0, x.count() * y.count())
                .filter(cell -> cell % shard.count() == shard.index() - 1)
                .toArray();
    }

    public double share() {
        return gaps == 0 ? 1 : 1 - (double) pending.cardinality() / gaps;
    }

    public boolean isFinished() {
        return pending.isEmpty();
    }

    /** What to draw in a cell: while it waits, the estimate at the nearest coarser point that has one. */
    public @Nullable Outcome shown(int column, int row) {
        int cell = row * x.count() + column;
        for (int size = 2; pending.get(cell) && size <= COARSEST; size *= 2) {
            int corner = (row - row % size) * x.count() + column - column % size;
            Outcome coarse = cells.get(corner);
            if (coarse != null && coarse.source() == Outcome.Source.INVASION) {
                return coarse;
            }
        }
        return cells.get(cell);
    }
}
