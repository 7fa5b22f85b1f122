package brink.engine;

import brink.engine.stats.Estimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statistics of a finished run, over the paths that were not stopped. */
public record Summary(
        List<State> states, List<Estimate> averages, long pathSteps, int stoppedPaths, List<String> warnings) {
    /** One coordinate. Only a species has a log rate, ln(X(T)/X(0))/T. */
    public record State(
            String name,
            Estimate timeAverage,
            Estimate last,
            double median,
            @Nullable Estimate logRate) {}
}
