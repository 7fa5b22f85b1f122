package brink.analysis.paths;

import brink.analysis.step.StepCheck;
import brink.engine.Run;
import brink.engine.RunSummary;
import brink.engine.record.BandRecorder;
import brink.engine.record.StationaryDensities;
import brink.engine.state.Workers;
import brink.engine.stats.QuasiExtinction;
import brink.engine.stats.TimeSeries;
import brink.engine.time.SampleTimes;
import brink.expr.Expr;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.recipe.Recipe;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The result of simulating all paths, as far as they have got.
 *
 * @param bands the mean and quantiles over time
 * @param cloud every path's state at some times after the burn-in, for the phase plane
 * @param quasiExtinctions each species' quasi-extinction statistics, if levels were given
 * @param summary null until the run is finished
 */
public record Ensemble(
        Recipe recipe,
        TimeSeries bands,
        List<BandRecorder.CloudSlice> cloud,
        List<QuasiExtinction> quasiExtinctions,
        List<String> warnings,
        @Nullable RunSummary summary) {
    /** The rows of a band, and of a CSV with no interval given. */
    public static final int INTERVALS = 1000;

    /** About this many sample times go into the cloud, which bounds its memory. */
    private static final int CLOUD_SLICES = 250;

    /** A run that takes less than this is delivered whole, so that it does not flicker. */
    private static final long FIRST_CHUNK_NANOS = 1_000_000_000;

    /** The time between later partial results. */
    private static final long CHUNK_NANOS = 100_000_000;

    public static Ensemble of(Recipe recipe, List<Double> levels, Workers workers, Consumer<Ensemble> chunks) {
        return of(recipe, List.of(), levels, SampleTimes.atMost(INTERVALS, recipe.run()), workers, chunks);
    }

    public static Ensemble of(
            Recipe recipe,
            List<Expr> averages,
            List<Double> levels,
            SampleTimes sampling,
            Workers workers,
            Consumer<Ensemble> chunks) {
        long due = System.nanoTime() + FIRST_CHUNK_NANOS;
        BandRecorder bands = new BandRecorder(Run.withFirstPassage(recipe, averages, levels, workers), workers);
        long stride = Math.max(1, sampling.count() / CLOUD_SLICES);
        for (long k = 0; k < sampling.count(); ) {
            long first = k;
            double[] times = sampling.times(k, Math.min(sampling.count(), k + bands.batchSize()));
            bands.sample(
                    times,
                    row -> (first + row) % stride == 0 && times[row] >= StationaryDensities.burnIn(recipe.run()));
            k += times.length;
            if (System.nanoTime() - due > 0) {
                chunks.accept(snapshot(recipe, bands));
                due = System.nanoTime() + CHUNK_NANOS;
            }
        }
        RunSummary summary = bands.run()
                .summary()
                .withWarning(StepCheck.retryStoppedPath(recipe, bands.run().simulation(), workers));
        return new Ensemble(
                recipe,
                bands.track(),
                bands.cloud(),
                bands.run().simulation().quasiExtinctions(),
                summary.warnings(),
                summary);
    }

    /** Enough paths for a rough 5–95% band. */
    private static final int SKETCH_PATHS = 32;

    /** Enough sample times for its outline. */
    private static final int SKETCH_INTERVALS = 50;

    /** A sketch of a longer run takes longer steps, up to a limit. At order 2 their bias is far below its scatter. */
    private static final double SKETCH_STEPS = 12_500;

    private static final int SKETCH_MAX_COARSENING = 4;

    /** With more steps than this, even those few paths would lag behind a slider. */
    private static final int SKETCH_MAX_STEPS = 400_000;

    /** A rough band from a few paths, quick enough to follow a slider. Empty if even that would be slow. */
    public static Optional<Ensemble> sketch(Recipe whole, Workers workers) {
        RunSettings run = whole.run();
        double steps = run.tEnd() / run.dt();
        if (run.paths() == 1 || steps > SKETCH_MAX_STEPS) {
            return Optional.empty();
        }
        if (run.scheme() == Scheme.SPLITTING
                && whole.model().equations().delays().isEmpty()) {
            run = run.withDt(run.dt() * Math.clamp(Math.floor(steps / SKETCH_STEPS), 1, SKETCH_MAX_COARSENING));
        }
        Recipe recipe = whole.with(run.withPaths(Math.min(run.paths(), SKETCH_PATHS)));
        BandRecorder bands = new BandRecorder(new Run(recipe, List.of(), workers.single()), workers.single());
        SampleTimes sampling = SampleTimes.atMost(SKETCH_INTERVALS, run);
        for (long k = 0; k < sampling.count(); k++) {
            bands.sample(new double[] {sampling.time(k)}, _ -> false);
        }
        return Optional.of(snapshot(recipe, bands));
    }

    public static Ensemble snapshot(Recipe recipe, BandRecorder bands) {
        return new Ensemble(
                recipe,
                bands.track(),
                bands.cloud(),
                bands.run().simulation().quasiExtinctions(),
                bands.run().simulation().warnings(),
                null);
    }
}
