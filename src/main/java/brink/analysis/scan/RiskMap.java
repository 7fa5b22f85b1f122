package brink.analysis.scan;

import brink.engine.state.Workers;
import brink.engine.stats.QuasiExtinction;
import brink.model.Setting;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The risk on a grid of two parameters. Every cell has the same seed, so shards and threads give the same rows.
 *
 * @param cells row by row, x fastest; null where a cell has not been computed
 * @param isShard whether it is one part of a map, whose other cells stay blank
 * @param fractionDone how much of the work is done, from 0 to 1
 */
public record RiskMap(
        ParameterGrid x,
        ParameterGrid y,
        List<@Nullable List<QuasiExtinction>> cells,
        double horizon,
        boolean isShard,
        double fractionDone) {
    /** About this many partial maps are given to {@code progress} while every cell is computed. */
    private static final int SNAPSHOTS = 100;

    /** A picture has every cell of the lattice of this spacing. */
    private static final int EVERYWHERE = 4;

    /** It has a finer one where the risks around that differ by more than this: two of its shades. */
    private static final double STEEP = 0.2;

    /** A map with a shorter side is drawn from every cell. */
    private static final int MIN_SIDE_TO_INTERPOLATE = 17;

    /** Computes every cell of a shard, coarse to fine, and gives {@code progress} snapshots. */
    public static RiskMap of(
            Setting base,
            ParameterGrid x,
            ParameterGrid y,
            RegimeMap.Shard shard,
            RiskEstimator risk,
            Workers workers,
            Consumer<RiskMap> progress) {
        Computation work = new Computation(
                base, new Lattice(x, y), shard.count() > 1, risk, workers, progress, new ConcurrentHashMap<>());
        work.compute(work.lattice.coarseToFine(shard), 0, 1, SNAPSHOTS);
        return work.snapshot(1);
    }

    /** Computes only the cells that a picture needs. Common noise makes the risk smooth enough to interpolate the rest. */
    public static RiskMap forPicture(
            Setting base,
            ParameterGrid x,
            ParameterGrid y,
            RiskEstimator risk,
            Workers workers,
            Consumer<RiskMap> progress) {
        if (Math.min(x.count(), y.count()) < MIN_SIDE_TO_INTERPOLATE) {
            return of(base, x, y, RegimeMap.Shard.WHOLE, risk, workers, progress);
        }
        Lattice lattice = new Lattice(x, y);
        Computation work = new Computation(base, lattice, false, risk, workers, progress, new ConcurrentHashMap<>());
        double done = 0;
        for (int stride = Lattice.COARSEST_STRIDE; stride >= 1; stride /= 2, done += 0.2) {
            RiskMap coarser = work.snapshot(done);
            List<double[]> risks = IntStream.range(0, base.model().species().size())
                    .mapToObj(coarser::interpolated)
                    .toList();
            int[] cells = lattice.cellsAt(stride)
                    .filter(cell -> lattice.stride(cell) >= EVERYWHERE
                            || risks.stream().anyMatch(one -> isSteep(one, lattice.parents(cell))))
                    .toArray();
            work.compute(cells, done, done + 0.2, 1);
        }
        return work.snapshot(1);
    }

    /** The edge of the cells that have no answer counts as steep. */
    private static boolean isSteep(double[] risks, int[] cells) {
        DoubleSummaryStatistics known = Arrays.stream(cells)
                .mapToDouble(cell -> risks[cell])
                .filter(Double::isFinite)
                .summaryStatistics();
        return known.getCount() > 0 && (known.getCount() < cells.length || known.getMax() - known.getMin() > STEEP);
    }

    private record Computation(
            Setting base,
            Lattice lattice,
            boolean isShard,
            RiskEstimator risk,
            Workers workers,
            Consumer<RiskMap> progress,
            Map<Integer, List<QuasiExtinction>> done) {
        void compute(int[] cells, double from, double to, int snapshots) {
            int interval = Math.ceilDiv(cells.length, snapshots);
            int before = done.size();
            workers.runInParallel(cells.length, (_, k) -> {
                List<QuasiExtinction> falls = risk.at(lattice.settingAt(base, cells[k]), workers.single());
                synchronized (done) {
                    done.put(cells[k], falls);
                    int count = done.size() - before;
                    if (count % interval == 0) {
                        progress.accept(snapshot(from + (to - from) * count / (cells.length + 1)));
                    }
                }
            });
        }

        RiskMap snapshot(double share) {
            return new RiskMap(
                    lattice.x(),
                    lattice.y(),
                    IntStream.range(0, lattice.size())
                            .<@Nullable List<QuasiExtinction>>mapToObj(done::get)
                            .toList(),
                    risk.run().tEnd(),
                    isShard,
                    share);
        }
    }

    /** A species' risk in every cell: its own, or the mean of the coarser cells around it. NaN where neither is known. */
    public double[] interpolated(int species) {
        Lattice lattice = new Lattice(x, y);
        double[] risks = new double[lattice.size()];
        for (int cell : lattice.coarseToFine(RegimeMap.Shard.WHOLE)) {
            List<QuasiExtinction> own = cells.get(cell);
            risks[cell] = own != null
                    ? own.get(species).probability()
                    : Arrays.stream(isShard ? new int[0] : lattice.parents(cell))
                            .mapToDouble(parent -> risks[parent])
                            .average()
                            .orElse(Double.NaN);
        }
        return risks;
    }

    public boolean isFinished() {
        return fractionDone == 1;
    }

    public List<String> warnings() {
        return RiskEstimator.missingValueWarnings(cells.stream().flatMap(Stream::ofNullable), "cells");
    }
}
