package brink.analysis.scan;

import brink.analysis.Rules;
import brink.analysis.flow.Branches;
import brink.analysis.scale.Scales;
import brink.analysis.theory.Prediction;
import brink.engine.Run;
import brink.engine.Summary;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.engine.stats.Falls;
import brink.expr.Op;
import brink.model.Parameter;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.Setting;
import brink.model.Validation;
import brink.model.input.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Each species' long-run average along one parameter: simulated at some values, and by the theorems at many.
 *
 * @param simulated one entry for each value of {@code span} reached so far, each with one estimate a species
 * @param risks the same for the risk by the {@code horizon}, if that was asked for
 */
public record Sweep(
        Span span,
        List<List<Estimate>> simulated,
        Span fine,
        List<List<Range>> theory,
        RunSettings run,
        List<List<Falls>> risks,
        OptionalDouble horizon,
        Branches branches) {
    private static final int STEPS = 40_000;
    private static final int POINTS = 25;
    private static final int FINE_POINTS = 241;

    /** What the theorems allow; NaN where they give no bound. */
    public record Range(double low, double high) {}

    public static Sweep of(
            Recipe recipe, Parameter parameter, Optional<Risk> risk, Workers workers, Consumer<Sweep> progress) {
        Setting base = recipe.latest();
        Span span = Span.of(parameter, POINTS);
        Span fine = Span.of(parameter, FINE_POINTS);
        List<List<Range>> theory = IntStream.range(0, FINE_POINTS)
                .mapToObj(k -> {
                    workers.checkpoint();
                    return ranges(Prediction.of(base.moved(parameter.name(), fine.value(k))));
                })
                .toList();
        double dt = 2 * recipe.run().dt();
        double horizon = Math.max(recipe.run().tEnd(), STEPS * dt);
        RunSettings run =
                new RunSettings(horizon, dt, horizon / 4, 128, recipe.run().seed(), Scheme.SPLITTING);
        List<List<Estimate>> simulated = new ArrayList<>();
        List<List<Falls>> risks = new ArrayList<>();
        OptionalDouble by =
                risk.stream().mapToDouble(asked -> asked.run().tEnd()).findFirst();
        Branches branches = risk.isPresent() ? Branches.NONE : branches(recipe, parameter, workers);
        Supplier<Sweep> snapshot =
                () -> new Sweep(span, List.copyOf(simulated), fine, theory, run, List.copyOf(risks), by, branches);
        for (int k = 0; k < POINTS && risk.isPresent(); k++) {
            progress.accept(snapshot.get());
            risks.add(risk.get().at(base.moved(parameter.name(), span.value(k)), workers));
        }
        for (int k = 0; k < POINTS; k++) {
            progress.accept(snapshot.get());
            simulated.add(averages(base.moved(parameter.name(), span.value(k)), run, workers));
        }
        return snapshot.get();
    }

    /** The equilibria of the model without its noise. */
    public static Branches branches(Recipe recipe, Parameter parameter, Workers workers) {
        Span fine = Span.of(parameter, FINE_POINTS);
        return Branches.of(
                IntStream.range(0, FINE_POINTS).mapToDouble(fine::value).toArray(),
                value -> {
                    try {
                        return Optional.of(
                                Validation.check(recipe.latest().moved(parameter.name(), value), recipe.run()));
                    } catch (InputException _) {
                        return Optional.empty();
                    }
                },
                workers);
    }

    public List<String> warnings(boolean ofRisks) {
        long blank = simulated.stream()
                .filter(point -> point.stream().anyMatch(one -> Double.isNaN(one.mean())))
                .count();
        return ofRisks
                ? Risk.blanks(risks.stream(), "values")
                : blank == 0
                        ? List.of()
                        : List.of("no average is given for " + blank
                                + " of the values: paths were stopped there, or the values make no model");
    }

    /** The settings as they are where they suit this value's own rates, and else from those rates. */
    private static RunSettings suited(Scales scales, RunSettings run) {

        if (run.dt()
                        <= Math.min(
                                Rules.WILD_STEP / scales.fastest(),
                                scales.forcing().finest())
                && 2 * run.tEnd() >= scales.settling()) {
            return run;
        }
        double dt = scales.step() / 2;
        double horizon = Math.clamp(4 * scales.settling(), STEPS * dt / 4, 8 * STEPS * dt);
        return run.withDt(dt).withTEnd(horizon).withBurnIn(horizon / 4);
    }

    private static List<Estimate> averages(Setting setting, RunSettings run, Workers workers) {
        int species = setting.model().species().size();
        try {
            Scales scales = Scales.of(Validation.check(setting, run));
            RunSettings own = suited(scales, run);
            Plan.Guide guide = own.equals(run) ? Plan.Guide.NONE : scales.guide();
            Summary summary = new Run(
                            new Recipe(setting, "", own, List.of()).checked(),
                            List.of(),
                            UnaryOperator.identity(),
                            plan -> plan.guided(guide),
                            workers)
                    .summary();
            if (summary.stoppedPaths() == 0) {
                return summary.states().stream()
                        .limit(species)
                        .map(Summary.State::timeAverage)
                        .toList();
            }
        } catch (InputException _) {
            // This value makes no model, and gets no point.
        }
        return Collections.nCopies(species, new Estimate(Double.NaN, Double.NaN, 0));
    }

    /** The tightest bounds on each species' average, within the source's assumptions. */
    public static List<Range> ranges(Prediction prediction) {
        return prediction.fates().entrySet().stream()
                .map(entry -> {
                    if (!prediction.assumptionsHold()) {
                        return new Range(Double.NaN, Double.NaN);
                    }
                    if (!entry.getValue().isOpen() && !entry.getValue().survives()) {
                        return new Range(0, 0);
                    }
                    Function<Op, DoubleStream> without = side -> prediction.bounds().stream()
                            .filter(bound ->
                                    bound.isOn(entry.getKey()) && bound.claim().relation() != side)
                            .mapToDouble(bound -> bound.value().number())
                            .filter(Double::isFinite);
                    return new Range(
                            without.apply(Op.LE).max().orElse(Double.NaN),
                            without.apply(Op.GE).min().orElse(Double.NaN));
                })
                .toList();
    }

    public boolean isFinished() {
        return simulated.size() == span.count();
    }

    public double share() {
        return (double) (risks.size() + simulated.size()) / (span.count() * (horizon.isPresent() ? 2 : 1));
    }
}
