package brink.engine.record;

import brink.engine.Run;
import brink.engine.Simulation;
import brink.engine.event.PathEvent;
import brink.engine.state.Workers;
import brink.engine.stats.TimeSeries;
import brink.model.dynamics.Dynamics;
import brink.model.recipe.Recipe;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Records a few paths finely. Column c of each one's track is coordinate c, and column n + c, where that was asked
 * for, is its running time average.
 */
public final class PathRecorder {
    /** More marks than this cannot be told apart on a chart. */
    private static final int MAX_EVENTS = 4000;

    private final Run run;
    private final int coordinates;
    private final boolean averaged;
    private final List<TimeSeries.Builder> tracks;
    private final Deque<PathEvent> events = new ArrayDeque<>();
    private final double[] buffer;

    /** Traces the first path of a recipe, or of a variant of it. */
    public PathRecorder(
            Recipe recipe, UnaryOperator<Dynamics> variant, int refinement, boolean averaged, Workers workers) {
        this(
                new Run(
                        recipe.with(recipe.run().withPaths(1)),
                        List.of(),
                        variant,
                        plan -> plan.refined(refinement),
                        workers),
                averaged);
    }

    public PathRecorder(Run run, boolean averaged) {
        this.run = run;
        this.averaged = averaged;
        coordinates = run.coordinates();
        buffer = new double[run.simulation().paths()];
        tracks = Stream.generate(() -> new TimeSeries.Builder((averaged ? 2 : 1) * coordinates))
                .limit(buffer.length)
                .toList();
        run.simulation().onEvent(event -> {
            if (events.size() < MAX_EVENTS) {
                events.add(event);
            }
        });
    }

    public Run run() {
        return run;
    }

    public void sample(double time) {
        run.advanceTo(time);
        Simulation simulation = run.simulation();
        for (int path = 0; path < buffer.length; path++) {
            TimeSeries.Builder track = tracks.get(path);
            track.addRow(time);
            for (int c = 0; c < coordinates; c++) {
                double raw = simulation.rawOfPath(c, path);
                track.set(c, simulation.valueOfRaw(c, raw), simulation.logOfRaw(c, raw));
                if (averaged) {
                    double average = run.averages(c, buffer)[path];
                    track.set(coordinates + c, average, StrictMath.log(average));
                }
            }
        }
    }

    /** The same for some times in order. A single path that has been computed ahead is read without being advanced. */
    public void sample(double[] times) {
        double[][] raw = new double[coordinates][times.length];
        for (int row = 0; row < times.length; ) {
            sample(times[row++]);
            int end = averaged ? row : run.peek(times, row, raw);
            if (end > row) {
                tracks.getFirst().addRows(times, row, end);
                for (int c = 0; c < coordinates; c++) {
                    tracks.getFirst()
                            .setLastRows(c, raw[c], row, end, run.simulation().isLogged(c));
                }
            }
            row = end;
        }
    }

    /** Makes room for so many samples at once. */
    public void reserve(int samples) {
        tracks.forEach(track -> track.reserve(samples));
    }

    public void dropBefore(double time) {
        tracks.forEach(track -> track.dropBefore(time));
        events.removeIf(event -> event.time() < time);
    }

    public List<TimeSeries> tracks() {
        return tracks.stream().map(TimeSeries.Builder::snapshot).toList();
    }

    public TimeSeries track() {
        return tracks.getFirst().snapshot();
    }

    public List<PathEvent> events() {
        return List.copyOf(events);
    }
}
