package brink.analysis.step;

import brink.analysis.Rules;
import brink.analysis.scale.Scales;
import brink.engine.Run;
import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.expr.Numbers;
import brink.model.Dynamics;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.Zeros;
import brink.model.input.Limits;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * Whether the step of a run is small enough, and if not, which would be.
 *
 * @param step the step that was judged
 * @param better one that would do, if this one does not and one was found
 */
public record StepCheck(double step, boolean serves, OptionalDouble better, String message) {
    /** Beyond this product of step and fastest rate, nothing need be tried to know that a step is too coarse. */
    private static final double HOPELESS = 100;

    /** Path-steps that take about half a minute. */
    private static final double LONG_RUN = 2e9;

    private static final int TRIES = 8;

    /** A path that is lost is tried again with a step so many times finer. */
    private static final int CURE = 20;

    /** A run's step, chosen here if none was given, and a warning if it still does not serve. */
    public record Choice(Recipe recipe, StepCheck check) {}

    /** Tries the step, even where the model's rates say that it must serve. */
    public static StepCheck measured(Recipe recipe, Workers workers) {
        return Zeros.of(Dynamics.of(recipe.setting())).isExact()
                ? exact(recipe.run())
                : of(recipe, scales(recipe), true, workers);
    }

    /** Keeps a given step. Otherwise it takes the default where that serves, and else one that does. */
    public static Choice choose(Recipe recipe, Workers workers) {
        RunSettings run = recipe.run();
        if (Zeros.of(Dynamics.of(recipe.setting())).isExact()) {
            // There is no step, but samples are taken at its multiples, and must be many.
            double fine =
                    Math.max(run.tEnd() / Limits.ROWS, Math.min(RunSettings.DEFAULT.dt(), round(run.tEnd() / 1e4)));
            return new Choice(run.isStepGiven() ? recipe : recipe.with(run.withChosenDt(round(fine))), exact(run));
        }
        Scales scales = scales(recipe);
        if (run.isStepGiven()) {
            return new Choice(recipe, of(recipe, scales, false, workers));
        }
        double usual = RunSettings.DEFAULT.dt();
        double roomy = round(Math.min(
                Math.min(
                        Rules.SAFE_STEP / scales.fastest() / 2, scales.forcing().step() / 4),
                run.tEnd() / 1e4));
        // A run in slow units would take needless minutes.
        Recipe first = recipe.with(run.withChosenDt(work(run, usual) > LONG_RUN && roomy > usual ? roomy : usual));
        StepCheck check = of(first, scales, false, workers);
        if (check.better.isEmpty()) {
            return new Choice(first, check);
        }
        // What the rates themselves call for is never skimped, but a last percent is not worth minutes unasked.
        double affordable = Math.min(
                first.run().dt(), Math.min(round(Rules.SAFE_STEP / scales.fastest()), round(work(run, 1) / LONG_RUN)));
        Recipe chosen = recipe.with(run.withChosenDt(Math.max(check.better.getAsDouble(), affordable)));
        double step = chosen.run().dt();
        return new Choice(
                chosen, step == check.better.getAsDouble() ? fine(step, "") : of(chosen, scales, false, workers));
    }

    /**
     * What to add to the warnings of a finished run, if a smaller step would have saved the first path that it lost.
     */
    public static Optional<String> cure(Recipe recipe, Simulation simulation, Workers workers) {
        return simulation
                .firstStop()
                .filter(_ -> !simulation.isExact())
                .filter(lost -> {
                    Run again = new Run(
                            recipe,
                            List.of(),
                            UnaryOperator.identity(),
                            plan -> plan.paths(lost.path(), 1).refined(CURE),
                            workers.single());
                    again.advanceTo(1.5 * lost.time() + 10 * recipe.run().dt());
                    return again.simulation().stoppedPaths() == 0;
                })
                .map(_ -> "that is the step's doing, not the model's: a smaller step, "
                        + Numbers.exact(round(recipe.run().dt() / CURE)) + ", cures it on that path");
    }

    private static Scales scales(Recipe recipe) {
        return Scales.of(Dynamics.of(recipe.setting()), recipe.run().tEnd());
    }

    private static double work(RunSettings run, double step) {
        return run.tEnd() / step * Math.max(32, run.paths());
    }

    private static StepCheck of(Recipe recipe, Scales scales, boolean measure, Workers workers) {
        double step = recipe.run().dt();
        double enough = recipe.run().tEnd() / Rules.STEPS_TO_ZERO;
        if (step > enough * (recipe.run().isStepGiven() ? 4 : 1)
                && !Zeros.of(scales.dynamics()).linear().isEmpty()) {
            double finer = round(enough);
            double better = of(recipe.with(recipe.run().withDt(finer)), scales, false, workers)
                    .better
                    .orElse(finer);
            return new StepCheck(
                    step,
                    false,
                    OptionalDouble.of(better),
                    "the step " + Numbers.exact(step)
                            + " is too coarse: so few steps misjudge the chance of reaching zero; a step of "
                            + Numbers.exact(better) + " would do");
        }
        if (!measure && isSafe(recipe, scales)) {
            return fine(step, "");
        }
        boolean hopeless = step * scales.fastest() > HOPELESS;
        Pilot pilot = hopeless ? new Pilot(1, 0, "") : Pilot.of(recipe, scales, Rules.STEP_BIAS, workers);
        if (!pilot.exceeds(Rules.STEP_BIAS)) {
            return fine(
                    step,
                    pilot.bias() > Rules.STEP_BIAS
                            ? ", as far as chance lets one tell"
                            : ": at worst " + pilot.describe());
        }
        OptionalDouble better = search(recipe, scales, pilot, workers);
        return new StepCheck(
                step,
                false,
                better,
                "the step " + Numbers.exact(step) + " is too coarse: "
                        + (hopeless
                                ? "the model changes within " + Numbers.rounded(1 / scales.fastest(), 1)
                                : pilot.describe())
                        + (better.isPresent()
                                ? "; a step of " + Numbers.exact(better.getAsDouble()) + " would do"
                                : "; no smaller step that was tried would do"));
    }

    private static StepCheck exact(RunSettings run) {
        return new StepCheck(
                run.dt(), true, OptionalDouble.empty(), "This model is simulated event by event, with no step.");
    }

    private static StepCheck fine(double step, String detail) {
        return new StepCheck(
                step,
                true,
                OptionalDouble.empty(),
                "The step " + Numbers.exact(step) + " is small enough" + detail + ".");
    }

    private static boolean isSafe(Recipe recipe, Scales scales) {
        double step = recipe.run().dt();
        return recipe.run().scheme() == Scheme.SPLITTING
                && !scales.noiseVaries()
                && scales.dynamics().equations().delays().isEmpty()
                && scales.dynamics().equations().triggers().isEmpty()
                && step <= scales.forcing().finest()
                && step * scales.events() <= 1
                // Heun's method swells an undamped cycle by (ωh)⁴/8 a step.
                && StrictMath.pow(step * scales.turning(), 4) / 8 * recipe.run().tEnd() / step <= Rules.CHOSEN_STEP_BIAS
                && step * Math.max(scales.fastest(), scales.fastestAtTheStart()) <= Rules.SAFE_STEP;
    }

    private static OptionalDouble search(Recipe recipe, Scales scales, Pilot first, Workers workers) {
        double order = Pilot.order(recipe.run().scheme(), scales);
        double step = recipe.run().dt();
        Pilot pilot = first;
        for (int k = 0; k < TRIES; k++) {
            step = round(Math.min(
                    Rules.STEP / scales.fastest(),
                    step * Math.clamp(StrictMath.pow(Rules.CHOSEN_STEP_BIAS / pilot.bias(), 1 / order), 0.1, 0.5)));
            Recipe finer = recipe.with(recipe.run().withDt(step));
            if (isSafe(finer, scales)) {
                return OptionalDouble.of(step);
            }
            pilot = Pilot.of(finer, scales, Rules.CHOSEN_STEP_BIAS, workers);
            if (!pilot.exceeds(Rules.CHOSEN_STEP_BIAS)) {
                return OptionalDouble.of(step);
            }
        }
        return OptionalDouble.empty();
    }

    /** Down to 1, 2 or 5 times a power of ten. */
    public static double round(double step) {
        int power = (int) Math.floor(StrictMath.log10(step * (1 + Rules.FLOOR)));
        double digits = step * (1 + Rules.FLOOR) / StrictMath.pow(10, power);
        return Double.parseDouble((digits >= 5 ? 5 : digits >= 2 ? 2 : 1) + "e" + power);
    }

    /** The warning, if there is cause for one. */
    public List<String> warnings() {
        return serves ? List.of() : List.of(message);
    }
}
