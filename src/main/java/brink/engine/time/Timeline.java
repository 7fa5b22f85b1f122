package brink.engine.time;

import brink.model.equations.PulseTiming;
import java.util.List;

/**
 * Walks through time in pieces. A piece is a whole step of dt, or a part of one: steps are cut at each pulse,
 * discontinuity, refinement and sharp change of a coefficient, and at the target.
 */
public final class Timeline {
    private final double dt;
    private final int refinement;
    private final List<PulseTiming> pulses;
    private final Discontinuities discontinuities;
    private final double[] nextPulse;
    private final List<Breakpoints> breakpoints;
    private long step;
    private double nextDiscontinuity;
    private double start;
    private double end;
    private boolean opens;
    private boolean closes;

    /** The parameters in the pulses must have been replaced by their values. */
    public Timeline(
            double dt, int refinement, List<PulseTiming> pulses, Discontinuities leaps, List<Breakpoints> cuts) {
        this.breakpoints = cuts;
        this.dt = dt;
        this.refinement = refinement;
        this.pulses = pulses;
        this.discontinuities = leaps;
        this.nextPulse = new double[pulses.size()];
    }

    /** A share of a step that is too short to matter. */
    private static final double STEP_TOLERANCE = 1e-9;

    /** The rounding error that a few operations on a time can gather, in units of its last place. */
    private static final int ROUNDING_ULPS = 8;

    /** Times this close count as the same, so that 3 × 0.1 is 0.3. */
    public static double tolerance(double time, double dt) {
        return STEP_TOLERANCE * dt + ROUNDING_ULPS * Math.ulp(time);
    }

    /** The multiple of dt that a time stands for, or else the time. */
    public static double snap(double time, double dt) {
        double grid = Math.rint(time / dt) * dt;
        return Math.abs(grid - time) <= tolerance(time, dt) ? grid : time;
    }

    public void startAt(double time) {
        double after = time + tolerance(time, dt);
        step = (long) (after / dt);
        end = time;
        closes = false;
        nextDiscontinuity = discontinuities.after(after);
        for (int p = 0; p < nextPulse.length; p++) {
            nextPulse[p] = pulses.get(p).nextTimeAfter(after);
        }
    }

    /** The first multiple of dt after a time. */
    public double endOfStepAt(double time) {
        return ((long) ((time + tolerance(time, dt)) / dt) + 1) * dt;
    }

    /** How many whole steps follow a multiple of dt, up to a limit, before one that is cut or ends at a pulse or an edge. */
    public int wholeStepsAfter(double time, int limit) {
        startAt(time);
        double stop = nextDiscontinuity;
        for (double pulse : nextPulse) {
            stop = Math.min(stop, pulse);
        }
        return (int) Math.clamp(Math.ceil((stop - 2 * tolerance(time + limit * dt, dt) - time) / dt) - 1, 0, limit);
    }

    /** Moves to the next piece, unless the target is reached. */
    public boolean advance(double target) {
        double tolerance = tolerance(end, dt);
        if (end >= target - tolerance) {
            return false;
        }
        if (closes) {
            step++;
        }
        start = end;
        nextDiscontinuity = nextDiscontinuity <= start + tolerance
                ? discontinuities.after(start + 2 * tolerance)
                : nextDiscontinuity;
        double stop = Math.min(target, nextDiscontinuity);
        for (int p = 0; p < nextPulse.length; p++) {
            if (nextPulse[p] <= start + tolerance) {
                nextPulse[p] = pulses.get(p).nextTimeAfter(start + 2 * tolerance);
            }
            stop = Math.min(stop, nextPulse[p]);
        }
        for (int k = 0; k < breakpoints.size(); k++) {
            stop = Math.min(stop, breakpoints.get(k).after(start + tolerance));
        }
        if (refinement > 1) {
            double part = dt / refinement;
            stop = Math.min(stop, (Math.floor((start + tolerance) / part) + 1) * part);
        }
        opens = start <= step * dt + tolerance;
        closes = stop >= (step + 1) * dt - tolerance;
        end = closes ? (step + 1) * dt : stop;
        return true;
    }

    public double start() {
        return start;
    }

    public double end() {
        return end;
    }

    public double length() {
        return opens && closes ? dt : end - start;
    }

    public double timeLeftInStep() {
        return opens ? dt : (step + 1) * dt - start;
    }

    public boolean opensStep() {
        return opens;
    }

    public boolean closesStep() {
        return closes;
    }

    public long step() {
        return step;
    }

    public boolean endsAtDiscontinuity() {
        return nextDiscontinuity <= end + tolerance(end, dt);
    }

    public boolean endsAtPulse(int pulse) {
        return nextPulse[pulse] <= end + tolerance(end, dt);
    }
}
