package brink.engine.record;

import brink.engine.Run;
import brink.engine.Simulation;
import brink.engine.event.Event;
import brink.engine.state.Workers;
import brink.engine.stats.Track;
import brink.model.Dynamics;
import brink.model.Recipe;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;

/** Records one path finely. Column c of its track is coordinate c, and column n + c is its running time average. */
public final class Tracer {
    /** More marks than this cannot be told apart on a chart. */
    private static final int MAX_EVENTS = 4000;

    private final Run run;
    private final Track.Builder track;
    private final Deque<Event> events = new ArrayDeque<>();
    private final double[] one = new double[1];

    /** The first path of a recipe, or of a relative of it. */
    public Tracer(Recipe recipe, UnaryOperator<Dynamics> variant, int refinement, Workers workers) {
        run = new Run(
                recipe.with(recipe.run().withPaths(1)), List.of(), variant, plan -> plan.refined(refinement), workers);
        track = new Track.Builder(2 * run.coordinates());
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
        track.addRow(time);
        for (int c = 0; c < run.coordinates(); c++) {
            double raw = simulation.firstRaw(c);
            track.set(c, simulation.valueOfRaw(c, raw), simulation.logOfRaw(c, raw));
            double average = run.averages(c, one)[0];
            track.set(run.coordinates() + c, average, StrictMath.log(average));
        }
    }

    public void dropBefore(double time) {
        track.dropBefore(time);
        events.removeIf(event -> event.time() < time);
    }

    public Track track() {
        return track.snapshot();
    }

    public List<Event> events() {
        return List.copyOf(events);
    }
}
