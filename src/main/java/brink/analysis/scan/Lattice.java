package brink.analysis.scan;

import brink.model.Setting;
import brink.model.input.InputException;
import brink.model.input.InputLimits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The cells of a map, row by row with x fastest, as nested lattices whose spacing halves down to one cell. */
record Lattice(ParameterGrid x, ParameterGrid y) {
    static final int COARSEST_STRIDE = 16;

    /** Refuses a grid that repeats a parameter or is too large. */
    Lattice {
        if (x.parameter().equals(y.parameter())) {
            throw new InputException("a map needs two different parameters");
        }
        InputLimits.requireAtMost((double) x.count() * y.count(), InputLimits.MAP_CELLS, "cells in a map");
    }

    int size() {
        return x.count() * y.count();
    }

    Setting settingAt(Setting base, int cell) {
        return base.withSliderAt(x.parameter(), x.value(cell % x.count()))
                .withSliderAt(y.parameter(), y.value(cell / x.count()));
    }

    /** The cells of a shard, the coarsest first. */
    int[] coarseToFine(RegimeMap.Shard shard) {
        return IntStream.range(0, size())
                .filter(cell -> cell % shard.count() == shard.index() - 1)
                .boxed()
                .sorted(Comparator.comparingInt(cell -> -stride(cell)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The cells that lie on the lattice of this spacing, and on no coarser one. */
    IntStream cellsAt(int stride) {
        return IntStream.range(0, size()).filter(cell -> stride(cell) == stride);
    }

    /** The spacing of the coarsest lattice that a cell lies on. The last row and column lie on all. */
    int stride(int cell) {
        int column = cell % x.count();
        int row = cell / x.count();
        return Integer.lowestOneBit(
                (column == x.count() - 1 ? 0 : column) | (row == y.count() - 1 ? 0 : row) | COARSEST_STRIDE);
    }

    /** The two or four cells of the next coarser lattice that a cell lies between. The coarsest have none. */
    int[] parents(int cell) {
        int stride = stride(cell);
        if (stride == COARSEST_STRIDE) {
            return new int[0];
        }
        int[] columns = around(cell % x.count(), x.count(), stride);
        int[] rows = around(cell / x.count(), y.count(), stride);
        int[] parents = new int[rows.length * columns.length];
        Arrays.setAll(parents, k -> rows[k / columns.length] * x.count() + columns[k % columns.length]);
        return parents;
    }

    private static int[] around(int index, int count, int stride) {
        return index == count - 1 || index % (2 * stride) == 0
                ? new int[] {index}
                : new int[] {index - stride, Math.min(index + stride, count - 1)};
    }

    /** The cells that share a side with one. */
    IntStream neighbours(int cell) {
        int column = cell % x.count();
        return IntStream.of(
                        column > 0 ? cell - 1 : -1,
                        column < x.count() - 1 ? cell + 1 : -1,
                        cell - x.count(),
                        cell + x.count())
                .filter(other -> other >= 0 && other < size());
    }
}
