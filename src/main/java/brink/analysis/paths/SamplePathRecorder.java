package brink.analysis.paths;

import brink.analysis.flow.VectorField;
import brink.analysis.theory.Prediction;
import brink.engine.Run;
import brink.engine.record.PathRecorder;
import brink.engine.state.Workers;
import brink.engine.stats.TimeSeries;
import brink.engine.time.SampleTimes;
import brink.model.dynamics.Dynamics;
import brink.model.recipe.Recipe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Advances the first path and its overlays together. */
public final class SamplePathRecorder {
    /** Every step of an ordinary run, and a dozen samples a pixel of a long one. */
    private static final int INTERVALS = 10_000;

    /** A run that takes less than this is delivered whole. */
    private static final long FIRST_CHUNK_NANOS = 120_000_000;

    /** Later partial results come at 30 frames a second. */
    private static final long CHUNK_NANOS = 33_000_000;

    /** Enough to spread the cost of each call, and few enough for a slow run to stream in. */
    private static final int SAMPLES_AT_ONCE = 64;

    private final PathRecorder path;
    private final @Nullable PathRecorder otherPaths;
    private final Map<SamplePaths.Overlay, PathRecorder> overlays = new EnumMap<>(SamplePaths.Overlay.class);
    private final List<PathRecorder> tracers = new ArrayList<>();
    private Recipe recipe;
    private Prediction prediction;
    private VectorField.LazyVectorField vectorField;

    public SamplePathRecorder(Recipe recipe, SamplePaths.PathSelection wanted, Workers workers) {

        this.recipe = recipe;
        prediction = Prediction.of(recipe.latestSetting());
        vectorField = new VectorField.LazyVectorField(recipe.latestSetting());
        UnaryOperator<Dynamics> same = UnaryOperator.identity();
        path = new PathRecorder(recipe, same, 1, wanted.runningAverages(), workers);
        int more = Math.min(wanted.paths(), recipe.run().paths()) - 1;
        otherPaths = more == 0
                ? null
                : new PathRecorder(new Run(recipe, List.of(), same, plan -> plan.paths(1, more), workers), false);
        if (wanted.noiseFree()) {
            overlays.put(
                    SamplePaths.Overlay.NOISE_FREE, new PathRecorder(recipe, Dynamics::noiseFree, 1, false, workers));
        }
        if (wanted.halfStep()) {
            overlays.put(SamplePaths.Overlay.HALF_STEP, new PathRecorder(recipe, same, 2, false, workers));
        }
        if (!wanted.secondStart().isEmpty()) {
            overlays.put(
                    SamplePaths.Overlay.SECOND_START,
                    new PathRecorder(
                            recipe.with(recipe.setting().with(wanted.secondStart())), same, 1, false, workers));
        }
        tracers.add(path);
        if (otherPaths != null) {
            tracers.add(otherPaths);
        }
        tracers.addAll(overlays.values());
    }

    /** A short run comes in one chunk, so that it never flickers; a long one streams in from the left. */
    public static SamplePaths recordWholeRun(
            Recipe recipe, SamplePaths.PathSelection wanted, Workers workers, Consumer<SamplePaths> chunks) {
        long due = System.nanoTime() + FIRST_CHUNK_NANOS;
        SamplePathRecorder recorder = new SamplePathRecorder(recipe, wanted, workers);
        SampleTimes sampling = SampleTimes.atMost(INTERVALS, recipe.run());
        long count = sampling.count();
        recorder.tracers.forEach(tracer -> tracer.reserve((int) count));
        for (long first = 0; first < count; first += SAMPLES_AT_ONCE) {
            double[] times = sampling.times(first, Math.min(count, first + SAMPLES_AT_ONCE));
            recorder.tracers.forEach(tracer -> tracer.sample(times));
            if (System.nanoTime() - due > 0) {
                chunks.accept(recorder.snapshot(0, recipe.run().tEnd()));
                due = System.nanoTime() + CHUNK_NANOS;
            }
        }
        return recorder.snapshot(0, recipe.run().tEnd());
    }

    public void sample(double time) {
        for (PathRecorder tracer : tracers) {
            tracer.sample(time);
        }
    }

    public void expectChanges() {
        tracers.forEach(tracer -> tracer.run().reserveDelayHistory());
    }

    public void applyChanges(List<Recipe.ParameterChange> changes) {
        tracers.forEach(tracer -> changes.forEach(tracer.run()::add));
        recipe = recipe.withChanges(
                Stream.concat(recipe.changes().stream(), changes.stream()).toList());
        prediction = Prediction.of(recipe.latestSetting());
        vectorField = new VectorField.LazyVectorField(recipe.latestSetting());
    }

    public void dropBefore(double time) {
        tracers.forEach(tracer -> tracer.dropBefore(time));
    }

    public SamplePaths snapshot(double from, double to) {
        Map<SamplePaths.Overlay, TimeSeries> tracks = new EnumMap<>(SamplePaths.Overlay.class);
        overlays.forEach((overlay, tracer) -> tracks.put(overlay, tracer.track()));
        return new SamplePaths(
                recipe,
                prediction,
                vectorField,
                path.track(),
                otherPaths == null ? List.of() : otherPaths.tracks(),
                path.events(),
                Collections.unmodifiableMap(tracks),
                from,
                to,
                path.run().simulation().warnings());
    }
}
