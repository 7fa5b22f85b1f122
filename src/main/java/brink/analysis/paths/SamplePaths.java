package brink.analysis.paths;

import brink.analysis.flow.VectorField;
import brink.analysis.theory.Prediction;
import brink.engine.event.PathEvent;
import brink.engine.stats.TimeSeries;
import brink.expr.Expr;
import brink.model.recipe.Recipe;
import java.util.List;
import java.util.Map;

/**
 * The sample paths that are drawn, as far as they have got, with the theorems' prediction for their setting.
 *
 * @param otherPaths the paths after the first, where several are shown
 * @param from the left end of the time axis, which moves on in a live run
 */
public record SamplePaths(
        Recipe recipe,
        Prediction prediction,
        VectorField.LazyVectorField vectorField,
        TimeSeries path,
        List<TimeSeries> otherPaths,
        List<PathEvent> events,
        Map<Overlay, TimeSeries> overlays,
        double from,
        double to,
        List<String> warnings) {

    /** A variant of the first path that is drawn over it. */
    public enum Overlay {
        NOISE_FREE,
        SECOND_START,
        HALF_STEP
    }

    /** Which overlays are wanted. {@code secondStart} is empty for none. */
    public record PathSelection(
            boolean noiseFree, Map<String, Expr> secondStart, boolean halfStep, boolean runningAverages, int paths) {
        public static final PathSelection NONE = new PathSelection(false, Map.of(), false, false, 1);
    }

    public SamplePaths with(VectorField.LazyVectorField field) {
        return new SamplePaths(recipe, prediction, field, path, otherPaths, events, overlays, from, to, warnings);
    }

    public boolean isFinished() {
        return path.end() >= to;
    }
}
