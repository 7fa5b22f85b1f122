package brink.engine;

import brink.engine.state.RegisterLayout;
import brink.engine.state.SimulationPlan;
import brink.engine.state.Workers;
import brink.engine.stats.Quantiles;
import brink.engine.stats.SampleMean;
import brink.engine.time.SampleTimes;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.numeric.Interval;
import brink.expr.text.ExprPrinter;
import brink.expr.text.Numbers;
import brink.model.Parameter;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.model.equations.Coordinate;
import brink.model.recipe.Recipe;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A recipe being simulated: its burn-in and its changes happen on time as the run is advanced. */
public final class Run {
    private final Recipe recipe;
    private final List<Expr> averaged;
    private final UnaryOperator<Dynamics> variant;
    private final Simulation simulation;
    private final Deque<Recipe.ParameterChange> changes;
    private Setting setting;

    public Run(Recipe recipe, List<Expr> extraAverages, Workers workers) {
        this(recipe, extraAverages, UnaryOperator.identity(), UnaryOperator.identity(), workers);
    }

    /** A run that also records when each species first reaches its quasi-extinction level. */
    public static Run withFirstPassage(Recipe recipe, List<Expr> extraAverages, List<Double> levels, Workers workers) {
        return new Run(recipe, extraAverages, UnaryOperator.identity(), plan -> plan.withLevels(levels), workers);
    }

    /**
     * {@code variant} and {@code options} modify what the recipe asks for: without noise, with a finer step, and so
     * on.
     */
    public Run(
            Recipe recipe,
            List<Expr> extraAverages,
            UnaryOperator<Dynamics> variant,
            UnaryOperator<SimulationPlan> options,
            Workers workers) {
        this.recipe = recipe;
        this.variant = variant;
        setting = recipe.setting();
        averaged = Stream.concat(
                        recipe.model().equations().names().stream().<Expr>map(Expr.Name::new), extraAverages.stream())
                .toList();
        changes = new ArrayDeque<>(recipe.changes());
        SimulationPlan plan = SimulationPlan.of(variant.apply(Dynamics.of(setting)), recipe.run())
                .withIntegrands(integrands());
        simulation = new Simulation(options.apply(plan), workers);
        if (!changes.isEmpty()) {
            reserveDelayHistory();
        }
    }

    /** Remembers enough of the past for the longest lag that the sliders can give, even if a lag is now 0. */
    public void reserveDelayHistory() {
        Dynamics dynamics = simulation.plan().dynamics();
        List<Expr.Apply> delays = Delays.findAll(Stream.concat(
                        recipe.model().equations().map(setting::expand).expressions().stream(), integrands().stream())
                .toList());
        delays.stream()
                .mapToDouble(delay -> Interval.of(delay.right(), name -> {
                            Parameter slider = recipe.model().parameter(name);
                            double now = dynamics.substituteConstants(new Expr.Name(name))
                                    .constantValue();
                            return new Interval(Math.min(now, slider.min()), Math.max(now, slider.max()));
                        })
                        .high())
                .map(lag -> Double.isFinite(lag) ? lag : 0)
                .max()
                .ifPresent(span -> simulation.keepHistory(delays, span));
    }

    private List<Expr> integrands() {
        return averaged.stream().map(setting::expand).toList();
    }

    public Simulation simulation() {
        return simulation;
    }

    public int coordinates() {
        return recipe.model().coordinates().size();
    }

    /** Adds a change that lies no earlier than the run's present and all changes so far. */
    public void add(Recipe.ParameterChange change) {
        changes.add(change);
    }

    public void advanceTo(double time) {
        while (!changes.isEmpty() && changes.getFirst().time() < time) {
            Recipe.ParameterChange change = changes.removeFirst();
            advancePastBurnIn(change.time());
            setting = setting.with(change.name(), change.value());
            simulation.change(variant.apply(Dynamics.of(setting)), integrands());
        }
        advancePastBurnIn(time);
    }

    /**
     * Reads a single path's raw values at later times without advancing, as far as they are known already. They go to
     * the rows of those times, from {@code first} on. Returns the first row that is left.
     */
    public int peek(double[] times, int first, double[][] raw) {
        return changes.isEmpty() ? simulation.peek(times, first, raw) : first;
    }

    /** Advances through some times in order, and notes the state at each. */
    public void advanceThrough(double[] times, List<EnsembleState> into) {
        for (int from = 0; from < times.length; ) {
            // Up to the next change or the end of the burn-in, nothing needs the paths to be in step.
            double burnIn = simulation.snapToStep(recipe.run().burnIn());
            int to = from;
            while (to < times.length
                    && (changes.isEmpty() || changes.getFirst().time() >= times[to])
                    && (simulation.time() >= burnIn || simulation.snapToStep(times[to]) < burnIn)) {
                to++;
            }
            if (to == from) {
                advanceTo(times[to++]);
            }
            simulation.advanceThrough(Arrays.copyOfRange(times, from, to), into.subList(from, to));
            from = to;
        }
    }

    private void advancePastBurnIn(double time) {
        double burnIn = simulation.snapToStep(recipe.run().burnIn());
        if (simulation.time() < burnIn && simulation.snapToStep(time) >= burnIn) {
            simulation.advanceTo(burnIn);
            simulation.clearIntegrals();
        }
        simulation.advanceTo(time);
    }

    /** An integral below this comes only from {@link RegisterLayout#LOG_FLOOR}, the floor under a vanished species. */
    private static final double ZERO_INTEGRAL = 1e-240;

    /** Each path's time average since the burn-in: of a coordinate, or of an extra average after the coordinates. */
    public double[] averages(int index, double[] out) {
        double span = simulation.time() - recipe.run().burnIn();
        simulation.integrals(index, out);
        for (int path = 0; path < out.length; path++) {
            if (span <= 0) {
                out[path] = Double.NaN;
            } else {
                out[path] = Math.abs(out[path]) < ZERO_INTEGRAL ? 0 : out[path] / span;
            }
        }
        return out;
    }

    /** Finishes the run. */
    public RunSummary summary() {
        advanceTo(recipe.run().tEnd());
        double[] buffer = new double[simulation.paths()];
        List<String> warnings = new ArrayList<>(simulation.warnings());
        List<RunSummary.CoordinateSummary> states = IntStream.range(0, coordinates())
                .mapToObj(c -> summariseCoordinate(c, buffer))
                .toList();
        List<SampleMean> extras = new ArrayList<>();
        for (int j = coordinates(); j < averaged.size(); j++) {
            SampleMean estimate = SampleMean.of(averages(j, buffer));
            int undefined = simulation.paths() - simulation.stoppedPaths() - estimate.count();
            if (undefined > 0) {
                warnings.add("the average of " + ExprPrinter.plain(averaged.get(j)) + " is undefined on "
                        + Numbers.withThousands(undefined) + " paths, which are left out of it");
            }
            extras.add(estimate);
        }
        long steps = new SampleTimes(recipe.run().dt(), recipe.run().tEnd()).count() - 1;
        return new RunSummary(
                states,
                List.copyOf(extras),
                simulation.quasiExtinctions(),
                simulation.isExact() ? simulation.events() : steps * simulation.paths(),
                simulation.stoppedPaths(),
                List.copyOf(warnings));
    }

    private RunSummary.CoordinateSummary summariseCoordinate(int c, double[] buffer) {
        Coordinate coordinate = simulation.plan().dynamics().coordinates().get(c);
        SampleMean rate = null;
        if (coordinate.isSpecies() && recipe.setting().initialValue(coordinate.name()) > 0) {
            double start = StrictMath.log(recipe.setting().initialValue(coordinate.name()));
            simulation.logs(c, buffer);

            Arrays.setAll(buffer, path -> (buffer[path] - start) / recipe.run().tEnd());
            rate = SampleMean.of(buffer);
        }
        SampleMean average = SampleMean.of(averages(c, buffer));
        SampleMean last = SampleMean.of(simulation.values(c, buffer));
        return new RunSummary.CoordinateSummary(coordinate.name(), average, last, Quantiles.median(buffer), rate);
    }
}
