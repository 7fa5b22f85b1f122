package brink.analysis.invasion;

import brink.analysis.Rules;
import brink.analysis.Truth;
import brink.analysis.longrun.Budget;
import brink.analysis.longrun.ControlVariates;
import brink.analysis.longrun.LongRun;
import brink.analysis.longrun.LongRunEstimate;
import brink.analysis.scale.Scales;
import brink.analysis.structure.SpeciesSet;
import brink.analysis.witness.PathGroup;
import brink.engine.state.Workers;
import brink.expr.Expr;
import brink.expr.text.Numbers;
import brink.model.dynamics.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A long run of some residents, from which invasion rates are read with their errors. */
final class RateRun {
    /** Digits are sought to this share of the invader's own scale of rates… */
    private static final double PRECISION = 5e-4;

    /** …and to this share of the rate itself. */
    private static final double RELATIVE_PRECISION = 0.1;

    private static final int PATHS_FOR_SIGNS = 64;
    private static final int PATHS_FOR_DIGITS = 256;

    /** Compiling the loops of a new run takes about as long as this many path-steps for each coordinate. */
    private static final double SET_UP = 6e5;

    private final Scales scales;
    private final Budget budget;
    private final boolean digits;
    private final SpeciesSet copy;
    private final List<Expr> integrands;
    private final Map<Integer, Integer> drifts = new LinkedHashMap<>();
    private final List<Integer> flows = new ArrayList<>();
    private final LongRun run;
    private Optional<String> fault = Optional.empty();
    private boolean tooCoarse;

    /**
     * A rate as it stands at one horizon.
     *
     * @param isDone whether a longer run has nothing to add
     * @param isUnanimous whether every path gives it the same sign
     */
    record RateProgress(GrowthRate rate, boolean isDone, boolean isUnanimous) {}

    /**
     * @param simulated the equations of {@code scales}, with any copy of an invader scaled back
     * @param copy the positions of that copy's compartments
     * @param targets the expressions whose time averages are wanted
     */
    RateRun(
            Dynamics simulated,
            Scales scales,
            SpeciesSet copy,
            List<Expr> targets,
            List<double[]> starts,
            boolean digits,
            Budget budget,
            Workers workers) {
        this.scales = scales;
        this.budget = budget;
        this.digits = digits;
        this.copy = copy;
        integrands = new ArrayList<>(PathGroup.integrands(scales));
        targets.forEach(this::integrand);
        if (!targets.isEmpty()) {
            for (int c = 0; c < simulated.coordinates().size(); c++) {
                Optional<Expr> drift = ControlVariates.driftOf(
                        simulated, simulated.coordinates().get(c));
                if (drift.isPresent() && !targets.contains(drift.get())) {
                    drifts.put(c, integrand(drift.get()));
                }
            }
            ControlVariates.chainFlows(simulated).forEach(flow -> flows.add(integrand(flow)));
        }
        int paths = digits && !targets.isEmpty() ? PATHS_FOR_DIGITS : PATHS_FOR_SIGNS;
        run = new LongRun(
                new LongRun.RunDesign(simulated, scales, integrands, starts, paths, !targets.isEmpty()),
                budget,
                workers);
    }

    private int integrand(Expr e) {
        if (!integrands.contains(e)) {
            integrands.add(e);
        }
        return integrands.indexOf(e);
    }

    /** Goes on to the next horizon that can be read, at a finer step if the last reading asked for one. */
    boolean advance() {
        if (tooCoarse) {
            run.refine();
            tooCoarse = false;
        }
        while (run.extendToReading()) {
            if (!run.lostPaths()) {
                return true;
            }
            if (!(run.lostPathsByTheStep() && run.refine())) {
                fault = Optional.of("the residents could not be simulated: " + run.whyStopped());
                return false;
            }
        }
        return false;
    }

    /** What stands for a rate that was never read, or whose paths were stopped. */
    GrowthRate failure() {
        return GrowthRate.unknown(fault.orElse("its slowest process is too slow beside its fastest for the budget"));
    }

    /** Its work so far in path-steps, with that of compiling its loops. */
    double work() {
        return run.spent() + SET_UP * scales.dynamics().coordinates().size();
    }

    boolean hasFailed() {
        return fault.isPresent();
    }

    boolean hasSettled(double times) {
        return run.hasReached(times * scales.settlingTime());
    }

    /** Whether it has lasted, or can go no further. */
    boolean isLongEnough() {
        return run.hasReached(scales.persistenceTime()) || !run.canExtend();
    }

    PathGroup paths() {
        return PathGroup.of(run, scales);
    }

    /** The rate if the residents last, so that their log growth averages zero. If they do not, it is not needed. */
    RateProgress read(Expr target, PathGroup paths) {
        LongRunEstimate raw = paths.select(run.average(integrand(target)));
        double scale = scales.termMagnitude(target);
        if (!copy.isEmpty()) {
            LongRunEstimate growth = paths.select(run.slope(copy.toArray()));
            if (!Double.isFinite(growth.mean())) {
                return new RateProgress(emptied(), true, true);
            }
            raw = raw.minus(growth, -1);
            scale = copy.stream().mapToDouble(scales::rate).min().orElseThrow();
        }
        List<LongRunEstimate> controls = controls(paths);
        Optional<LongRunEstimate> identity = ControlVariates.solveIdentity(raw, controls);
        LongRunEstimate reading = identity.isPresent() ? identity.get() : ControlVariates.regressOut(raw, controls);
        boolean settled =
                identity.isPresent() || paths.species().minus(copy).stream().allMatch(paths::isStill);

        double rate = reading.mean();
        double floor = Rules.ACCURACY * scale;
        double error = StrictMath.hypot(reading.error(), floor);
        double margin = Rules.Z_CLEAR_SIGN * (reading.stepError() + floor);
        // Paths from high and low starts lie on both sides of where the residents are heading.
        boolean unanimous = Arrays.stream(reading.late()).allMatch(own -> own * Math.signum(rate) > margin)
                && Arrays.stream(reading.early()).allMatch(own -> own * Math.signum(rate) > margin);
        boolean apart = isApart(reading, scale);
        boolean clear = run.isSettled()
                && !run.isStepTooCoarse()
                && (Math.abs(rate) > Rules.Z_CLEAR_SIGN * error ? settled || unanimous : apart && unanimous);
        double wanted = digits
                ? Math.min(PRECISION * scale, RELATIVE_PRECISION * Math.abs(rate))
                : Math.abs(rate) / Rules.Z_CLEAR_SIGN;
        tooCoarse |= settled && reading.isLimitedByStep(Math.max(Rules.STEP_SHARE * wanted, floor));

        boolean reached = clear && error <= wanted;
        boolean zero = identity.isPresent() && reading.error() < floor && Math.abs(rate) <= Rules.Z_CLEAR_SIGN * error;
        GrowthRate found = new GrowthRate(
                rate,
                error,
                clear ? Truth.of(rate > 0) : Truth.UNKNOWN,
                reached ? Optional.empty() : Optional.of(shortfall(zero, apart, settled)));
        return new RateProgress(found, reached || zero || apart || run.isStepTooCoarse(), unanimous);
    }

    private GrowthRate emptied() {
        return scales.dynamics().equations().delays().isEmpty()
                ? GrowthRate.exact(Double.NEGATIVE_INFINITY)
                : GrowthRate.unknown("a delayed term takes a rare copy to zero, which says nothing of other histories");
    }

    /** A resident's drift averages zero, and so does the noise of a copy, which is its slope less its drift. */
    private List<LongRunEstimate> controls(PathGroup paths) {
        List<LongRunEstimate> controls = new ArrayList<>();
        drifts.forEach((c, drift) -> {
            if (copy.has(c)) {
                controls.add(run.slope(c).minus(run.average(drift), 1));
            } else {
                controls.add(run.average(drift));
            }
        });
        flows.forEach(flow -> controls.add(run.average(flow)));
        return controls.stream().map(paths::select).toList();
    }

    /** With no noise, paths that have come to rest apart will stay apart, and each has a rate of its own. */
    private boolean isApart(LongRunEstimate reading, double scale) {
        for (int p = 0; p < reading.paths(); p++) {
            if (Math.abs(reading.late()[p] - reading.early()[p]) > Rules.ACCURACY * scale) {
                return false;
            }
        }
        return reading.noiseless() && run.hasReached(scales.persistenceTime()) && reading.spread() > PRECISION * scale;
    }

    private String shortfall(boolean zero, boolean apart, boolean settled) {
        if (zero) {
            return "it is zero, as far as can be told";
        } else if (apart) {
            return "it depends on where the residents start";
        } else if (run.isStepTooCoarse()) {
            return "the given time step is too coarse; " + Numbers.rounded(scales.longRunStep() / 4, 1) + " would do";
        } else if (budget.fixed().tEnd().isPresent()) {
            return "the given horizon is too short for the precision sought";
        }
        return settled ? "its budget was spent" : "the residents had not settled when its budget was spent";
    }
}
