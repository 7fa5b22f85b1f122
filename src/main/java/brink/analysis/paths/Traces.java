package brink.analysis.paths;

import brink.analysis.flow.Field;
import brink.analysis.theory.Prediction;
import brink.engine.event.Event;
import brink.engine.stats.Track;
import brink.expr.Expr;
import brink.model.Recipe;
import java.util.List;
import java.util.Map;

/**
 * A chunk of the path under the slider, with the verdict that goes with it.
 *
 * @param others the paths after the first, where several are shown
 * @param from the left end of the time axis, which moves on in a live run
 */
public record Traces(
        Recipe recipe,
        Prediction prediction,
        Field.Later field,
        Track path,
        List<Track> others,
        List<Event> events,
        Map<Overlay, Track> overlays,
        double from,
        double to,
        List<String> warnings) {

    /** A relative of the path, drawn over it. */
    public enum Overlay {
        NOISE_FREE,
        SECOND_START,
        HALF_STEP
    }

    /** Which overlays are wanted. {@code secondStart} is empty for none. */
    public record Wanted(
            boolean noiseFree, Map<String, Expr> secondStart, boolean halfStep, boolean averages, int paths) {
        public static final Wanted NONE = new Wanted(false, Map.of(), false, false, 1);
    }

    public boolean isFinished() {
        return path.end() >= to;
    }
}
