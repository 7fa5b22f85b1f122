package brink.analysis.longrun;

import brink.analysis.scale.Scales;
import brink.engine.event.EventClocks;
import brink.model.dynamics.Dynamics;
import brink.model.equations.Equations;
import java.util.Arrays;

/** Foresees the work of a long run, in path-steps of a model of two species, each with a noise and an average. */
final class RunCost {
    /** The work of that model's step, by the count of {@link #work}. */
    private static final double UNIT_WORK = 7;

    /** Each step has a fixed cost, about that of this many paths. */
    private static final int OVERHEAD_PATHS = 32;

    /** A pulse is applied path by path, and costs about as much as this many steps. */
    private static final int PULSE_STEPS = 5;

    private RunCost() {}

    /** {@code fineness} is the number of parts into which the cuts around sharp seasons are divided. */
    static double perUnitTime(LongRun.RunDesign design, double step, int fineness, int[] refinements, int paths) {
        Scales scales = design.scales();
        Dynamics dynamics = scales.dynamics();
        double cuts = scales.forcing().cuts().stream()
                .mapToDouble(cut -> fineness * cut.points().length / cut.period())
                .sum();
        double pulses = dynamics.equations().pulses().stream()
                .flatMap(pulse -> pulse.period().stream())
                .mapToDouble(period -> 1 / dynamics.substituteConstants(period).constantValue())
                .sum();
        int runs = refinements.length;
        int parts = Arrays.stream(refinements).sum();
        double pieces = parts * (1 / step + cuts) + runs * PULSE_STEPS * pulses;
        return pieces * (work(design) / UNIT_WORK) * (paths + OVERHEAD_PATHS)
                + runs * paths * EventClocks.RELATIVE_COST * scales.eventRate();
    }

    private static double work(LongRun.RunDesign design) {
        Equations equations = design.scales().dynamics().equations();
        return 2 * equations.coordinates().size()
                + equations.allBrownians().size()
                + equations.jumps().size()
                + 2 * (equations.delays().size() + equations.triggers().size())
                + design.integrands().size() / 2.0;
    }
}
