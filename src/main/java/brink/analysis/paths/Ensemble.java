package brink.analysis.paths;

import brink.analysis.step.StepCheck;
import brink.engine.Run;
import brink.engine.Summary;
import brink.engine.record.Bands;
import brink.engine.record.Densities;
import brink.engine.state.Workers;
import brink.engine.stats.Falls;
import brink.engine.stats.Track;
import brink.engine.time.Sampling;
import brink.expr.Expr;
import brink.model.Recipe;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A chunk of the ensemble: its bands so far, its cloud of states, and the falls to any levels that it watches. The
 * summary comes with the last chunk.
 */
public record Ensemble(
        Recipe recipe,
        Track bands,
        List<Bands.Slice> cloud,
        List<Falls> falls,
        List<String> warnings,
        @Nullable Summary summary) {
    /** The rows of a band, and of a CSV with no interval given. */
    public static final int INTERVALS = 1000;

    private static final int CLOUD_SLICES = 250;
    private static final long FIRST_CHUNK_NANOS = 250_000_000;
    private static final long CHUNK_NANOS = 100_000_000;

    public static Ensemble of(Recipe recipe, List<Double> levels, Workers workers, Consumer<Ensemble> chunks) {
        return of(recipe, List.of(), levels, Sampling.atMost(INTERVALS, recipe.run()), workers, chunks);
    }

    public static Ensemble of(
            Recipe recipe,
            List<Expr> averages,
            List<Double> levels,
            Sampling sampling,
            Workers workers,
            Consumer<Ensemble> chunks) {
        long due = System.nanoTime() + FIRST_CHUNK_NANOS;
        // Threads are started for each sample, which pays only when there is enough work between two.
        boolean small = recipe.run().paths() * sampling.every() / recipe.run().dt() < 100_000;
        Bands bands = new Bands(Run.watching(recipe, averages, levels, small ? workers.single() : workers), workers);
        long stride = Math.max(1, sampling.count() / CLOUD_SLICES);
        for (long k = 0; k < sampling.count(); k++) {
            bands.sample(sampling.time(k));
            if (k % stride == 0 && sampling.time(k) >= Densities.burnIn(recipe.run())) {
                bands.scatter();
            }
            if (System.nanoTime() - due > 0) {
                chunks.accept(snapshot(recipe, bands));
                due = System.nanoTime() + CHUNK_NANOS;
            }
        }
        Summary summary =
                bands.run().summary().warning(StepCheck.cure(recipe, bands.run().simulation(), workers));
        return new Ensemble(
                recipe, bands.track(), bands.cloud(), bands.run().simulation().falls(), summary.warnings(), summary);
    }

    public static Ensemble snapshot(Recipe recipe, Bands bands) {
        return new Ensemble(
                recipe,
                bands.track(),
                bands.cloud(),
                bands.run().simulation().falls(),
                bands.run().simulation().warnings(),
                null);
    }
}
