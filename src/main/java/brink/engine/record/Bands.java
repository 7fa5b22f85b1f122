package brink.engine.record;

import brink.engine.Run;
import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.engine.stats.Quantiles;
import brink.engine.stats.Track;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Records an ensemble's mean and exact quantiles over time, and a thinned cloud of its states. */
public final class Bands {
    /** The columns of each coordinate, in the order of the CSV. */
    public static final List<String> SUFFIXES = List.of("", "_mean", "_q05", "_median", "_q95");

    public static final int FIRST = 0;
    public static final int MEAN = 1;
    public static final int LOW = 2;
    public static final int MEDIAN = 3;
    public static final int HIGH = 4;

    private static final int CLOUD_PATHS = 512;

    private final Run run;
    private final Workers workers;
    private final Track.Builder track;
    private final Deque<Slice> cloud = new ArrayDeque<>();
    private final double[][] buffers;

    /** Some paths' states at one time, by coordinate and then by path. */
    public record Slice(double time, float[][] states) {}

    public Bands(Run run, Workers workers) {
        this.run = run;
        // Below this, starting threads costs more than they save.
        this.workers = run.simulation().paths() < 8192 || workers.threads() < 2
                ? workers.single()
                : Workers.of(2, workers::checkpoint);
        track = new Track.Builder(SUFFIXES.size() * run.coordinates());
        buffers = new double[this.workers.threads()][run.simulation().paths()];
    }

    public static int column(int coordinate, int statistic) {
        return SUFFIXES.size() * coordinate + statistic;
    }

    public Run run() {
        return run;
    }

    public void sample(double time) {
        run.advanceTo(time);
        track.addRow(time);
        workers.spread(run.coordinates(), (worker, c) -> summarise(c, buffers[worker]));
    }

    private void summarise(int c, double[] buffer) {
        Simulation simulation = run.simulation();
        double mean = Estimate.of(simulation.roughValues(c, buffer)).mean();
        mean = mean > 1e-230 || !simulation.isLogged(c)
                ? mean
                : Estimate.of(simulation.values(c, buffer)).mean();
        boolean tiny = simulation.isLogged(c) && mean < Double.MIN_NORMAL;
        track.set(column(c, MEAN), mean, tiny ? logOfMean(simulation.logs(c, buffer)) : StrictMath.log(mean));
        double first = simulation.raw(c, buffer)[0];
        track.set(column(c, FIRST), simulation.valueOfRaw(c, first), simulation.logOfRaw(c, first));
        int statistic = LOW;
        for (Quantiles.Bracket bracket : Quantiles.of(buffer, 0.05, 0.5, 0.95)) {
            double value = bracket.map(raw -> simulation.valueOfRaw(c, raw));
            track.set(
                    column(c, statistic++),
                    value,
                    simulation.isLogged(c) && value < Double.MIN_NORMAL
                            ? bracket.logOfMap(raw -> simulation.logOfRaw(c, raw))
                            : StrictMath.log(value));
        }
    }

    private static double logOfMean(double[] logs) {
        double top = Arrays.stream(logs).filter(log -> !Double.isNaN(log)).max().orElse(Double.NaN);
        return Double.isInfinite(top)
                ? top
                : top
                        + StrictMath.log(Estimate.of(Arrays.stream(logs)
                                        .map(log -> StrictMath.exp(log - top))
                                        .toArray())
                                .mean());
    }

    /** Adds the present states to the cloud. */
    public void scatter() {
        float[][] states = new float[run.coordinates()][Math.min(CLOUD_PATHS, buffers[0].length)];
        for (int c = 0; c < states.length; c++) {
            double[] values = run.simulation().roughValues(c, buffers[0]);
            for (int path = 0; path < states[c].length; path++) {
                states[c][path] = (float) values[path];
            }
        }
        cloud.add(new Slice(run.simulation().time(), states));
    }

    public void dropBefore(double time) {
        track.dropBefore(time);
        cloud.removeIf(slice -> slice.time() < time);
    }

    public Track track() {
        return track.snapshot();
    }

    public List<Slice> cloud() {
        return List.copyOf(cloud);
    }
}
