package brink.analysis.scan;

import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Budget;
import brink.engine.state.Workers;
import brink.model.Setting;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The outcome on a grid of two parameters. A cell depends only on its own values and the seed, so shards and threads
 * give the same rows as one whole run.
 *
 * @param cells row by row, x fastest; null outside the shard
 * @param invasionRates of the cells that have been estimated, by invader and residents
 * @param pending the cells that no theorem decides, and that have not been estimated
 * @param inferred the cells that were given what the theorems say around them, without being looked at
 * @param fractionDone how much of the work is done, from 0 to 1
 */
public record RegimeMap(
        ParameterGrid x,
        ParameterGrid y,
        List<@Nullable Outcome> cells,
        Map<Integer, Map<String, Double>> invasionRates,
        BitSet pending,
        BitSet inferred,
        double fractionDone) {
    /** Part {@code index} of {@code count}, from 1. Cells are dealt out in turn, so that shards cost alike. */
    public record Shard(int index, int count) {
        public static final Shard WHOLE = new Shard(1, 1);
    }

    /** Every cell's own verdict. {@code progress} gets the proved regions first, then snapshots as gaps fill. */
    public static RegimeMap of(
            Setting base,
            ParameterGrid x,
            ParameterGrid y,
            Shard shard,
            Budget budget,
            Workers workers,
            Consumer<RegimeMap> progress) {
        return new RegimeMapper(base, new Lattice(x, y), budget, workers, progress).everyCell(shard);
    }

    /** Only the cells that a {@link RegionPartition} needs to draw it. Each snapshot is of the whole map. */
    public static RegimeMap forPicture(
            Setting base,
            ParameterGrid x,
            ParameterGrid y,
            Budget budget,
            Workers workers,
            Consumer<RegimeMap> progress) {
        return new RegimeMapper(base, new Lattice(x, y), budget, workers, progress).outlines();
    }

    /** Whether a cell holds a verdict of its own. */
    public boolean isComputed(int cell) {
        return cells.get(cell) != null && !pending.get(cell) && !inferred.get(cell);
    }

    public boolean isFinished() {
        return fractionDone == 1;
    }
}
