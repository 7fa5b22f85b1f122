package brink.analysis.check;

import brink.analysis.longrun.LongRun;
import brink.analysis.longrun.LongRun.Reading;
import brink.engine.stats.Estimate;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Fate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What one round of a long run shows. Everything here leans towards {@code UNCLEAR}: a statement is opposed only when
 * the run has visibly settled and the invasion rates, worked out apart, tell the same story as the paths.
 */
final class Evidence {
    /** An equality is confirmed to within this share of its value, so a claim that is 3% off never agrees. */
    private static final double RESOLUTION = 0.02;

    /** Gaps below this share of the value are not held against a claim. */
    private static final double SLACK = 0.003;

    private final LongRun run;
    private final List<Coordinate> species;
    private final Supplier<Map<String, Fate>> invasion;

    /** Integrand s of the run is species s. {@code invasion} is empty where there are too many populations. */
    Evidence(LongRun run, List<Coordinate> species, Supplier<Map<String, Fate>> invasion) {
        this.run = run;
        this.species = species;
        this.invasion = invasion;
    }

    Verdict claim(Reading reading, Op relation, double bound, boolean isPremise) {
        double gap = reading.mean() - bound;
        double violation = relation == Op.LE ? gap : relation == Op.GE ? -gap : Math.abs(gap);
        if (Double.isInfinite(violation)) {
            return violation < 0 ? Verdict.AGREES : Verdict.UNCLEAR;
        }
        double scale = Math.abs(bound) > 1e-9 ? Math.abs(bound) : 0.05;
        double se = reading.stderr();
        double bias = reading.clearDrift() + reading.stepBias();
        boolean inside = violation + 3 * se + 3 * reading.drift() + bias < 0;
        boolean onTheMark =
                violation <= 3 * se + bias + SLACK * scale && violation + 2 * se + 2 * bias <= RESOLUTION * scale;
        if (inside || onTheMark) {
            return Verdict.AGREES;
        }
        // A transient that fades like 1/√t moves the average by a third of itself between the windows.
        double doubt = 5 * se + 3 * (reading.drift() + reading.driftError()) + 4 * reading.stepBias() + SLACK * scale;
        boolean settled = reading.clearDrift() <= 0.002 * violation;
        return violation > doubt && settled && (isPremise || isSettled()) ? Verdict.CONTRADICTS : Verdict.UNCLEAR;
    }

    Verdict fate(int s, Fate stated) {
        boolean lives = lives(s);
        if (!lives && !dies(s)) {
            return Verdict.UNCLEAR;
        }
        Fate expected = expected(s);
        if (lives == stated.survives()) {
            return expected == (lives ? Fate.EXTINCT : Fate.PERSISTENT) ? Verdict.UNCLEAR : Verdict.AGREES;
        }
        return isSettled(s) ? Verdict.CONTRADICTS : Verdict.UNCLEAR;
    }

    /** ln X falls at a steady rate. Near a threshold it falls like √t instead, whichever side it is on. */
    private boolean dies(int s) {
        Reading slope = run.slope(s);
        double fall = -slope.mean();
        if (fall == Double.POSITIVE_INFINITY) {
            return true;
        }
        boolean steady = slope.drift() + 2 * slope.driftError() < 0.25 * fall
                || Estimate.of(slope.trend()).mean() < -5 * slope.driftError();
        return fall > 6 * slope.stderr() + 4 * slope.stepBias() && fall * run.horizon() > 10 && steady;
    }

    /** The average is well above zero and holds still, and so does ln X. */
    private boolean lives(int s) {
        Reading average = run.average(s);
        Reading slope = run.slope(s);
        return average.mean() > 1e-200
                && average.drift() + 2 * average.driftError() < 0.15 * average.mean()
                && Math.abs(slope.mean()) <= 4 * slope.stderr() + amplitude(slope) / run.horizon();
    }

    /** Without noise ln X may cycle, and then differs by a bounded amount between the ends of any window. */
    private double amplitude(Reading slope) {
        return slope.average().length == 1 && run.round() >= 4 ? 10 : 0.02;
    }

    private Fate expected(int s) {
        return invasion.get().getOrDefault(species.get(s).name(), Fate.CONTINGENT);
    }

    private boolean isSettled() {
        return IntStream.range(0, species.size()).allMatch(this::isSettled);
    }

    private boolean isSettled(int s) {
        if (!lives(s) && !dies(s)) {
            return false;
        }
        return switch (expected(s)) {
            case PERSISTENT -> lives(s);
            case EXTINCT -> dies(s) && run.average(s).mean() <= 1e-4 * typicalDensity();
            case CONTINGENT -> true;
            default -> false;
        };
    }

    private double typicalDensity() {
        return IntStream.range(0, species.size())
                .mapToDouble(s ->
                        Math.max(run.average(s).mean(), species.get(s).initial().constant()))
                .max()
                .orElse(1);
    }
}
