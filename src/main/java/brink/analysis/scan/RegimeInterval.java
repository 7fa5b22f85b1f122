package brink.analysis.scan;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Budget;
import brink.engine.state.Workers;
import brink.model.Parameter;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** A part of a slider's track over which the regime is the same. */
public record RegimeInterval(double from, double to, Outcome outcome) {

    /**
     * The intervals of the first scan by theorems. A narrower regime is found only if it lies between two that differ.
     */
    private static final int PROVED_POINTS = 48;

    /** Bisection then locates each boundary to this share of the track, enough to print it as a threshold. */
    private static final double PROVED_RESOLUTION = 1e-6;

    public Regime regime() {
        return outcome.regime();
    }

    public Outcome.Basis source() {
        return outcome.source();
    }

    /** The track by theorems alone. */
    public static List<RegimeInterval> proved(Setting setting, Parameter parameter, Workers workers) {
        double resolution = PROVED_RESOLUTION * (parameter.max() - parameter.min());
        return scan(parameter.min(), parameter.max(), PROVED_POINTS, resolution, value -> {
            workers.checkpoint();
            return Outcome.proved(setting.withSliderAt(parameter.name(), value));
        });
    }

    /** The intervals of a scan by invasion rates, over a whole track. Each point costs simulations. */
    private static final int ESTIMATED_POINTS = 8;

    /** An estimated boundary is located to one part in this many of the track, about a pixel. */
    private static final int ESTIMATED_DIVISIONS = 100;

    /**
     * The ends of an undecided segment are thresholds, where no sign is clear, so it is sampled one part in this many
     * inside them.
     */
    private static final int INSET_DIVISIONS = 50;

    /** Fills the undecided segments of a track from invasion rates. */
    public static List<RegimeInterval> estimated(
            List<RegimeInterval> proved, Setting setting, Parameter parameter, Budget budget, Workers workers) {
        double length = parameter.max() - parameter.min();
        List<RegimeInterval> track = new ArrayList<>();
        for (RegimeInterval segment : proved) {
            if (segment.source() == Outcome.Basis.THEOREM) {
                track.add(segment);
                continue;
            }
            double inset = (segment.to - segment.from) / INSET_DIVISIONS;
            int points = (int) Math.ceil(ESTIMATED_POINTS * (segment.to - segment.from) / length);
            track.addAll(scan(segment.from, segment.to, points, length / ESTIMATED_DIVISIONS, value -> {
                Setting moved = setting.withSliderAt(
                        parameter.name(), Math.clamp(value, segment.from + inset, segment.to - inset));
                return Outcome.proved(moved).estimated(moved, budget, workers);
            }));
        }
        return List.copyOf(track);
    }

    /**
     * A threshold itself is often a regime of its own, one point wide. A segment narrower than this many resolutions is
     * taken for one, and shared between its neighbours.
     */
    private static final double MIN_WIDTH = 1.5;

    private static List<RegimeInterval> scan(
            double from, double to, int intervals, double resolution, DoubleFunction<Outcome> outcome) {
        List<RegimeInterval> points = new ArrayList<>(List.of(point(from, outcome)));
        for (int k = 1; k <= intervals; k++) {
            bisect(point(from + (to - from) * k / intervals, outcome), resolution, outcome, points);
        }
        List<RegimeInterval> track = new ArrayList<>();
        double start = from;
        for (int k = 0; k < points.size(); k++) {
            RegimeInterval here = points.get(k);
            boolean last = k == points.size() - 1;
            if (last || !here.hasSameOutcome(points.get(k + 1))) {
                double end = last ? to : (here.to + points.get(k + 1).from) / 2;
                if (end - start > MIN_WIDTH * resolution || (last && track.isEmpty())) {
                    double begin = track.isEmpty() ? from : (track.getLast().to + start) / 2;
                    append(track, new RegimeInterval(begin, end, here.outcome));
                }
                start = end;
            }
        }
        RegimeInterval last = track.removeLast();
        track.add(new RegimeInterval(last.from, to, last.outcome));
        return List.copyOf(track);
    }

    /** A segment of no width. */
    private static RegimeInterval point(double value, DoubleFunction<Outcome> outcome) {
        return new RegimeInterval(value, value, outcome.apply(value));
    }

    private static void append(List<RegimeInterval> track, RegimeInterval next) {
        if (track.isEmpty()) {
            track.add(next);
            return;
        }
        RegimeInterval before = track.removeLast();
        if (before.hasSameOutcome(next)) {
            track.add(new RegimeInterval(before.from, next.to, next.outcome));
        } else {
            track.addAll(List.of(new RegimeInterval(before.from, next.from, before.outcome), next));
        }
    }

    /** Appends {@code right} to the points, after those that locate each change of regime before it. */
    private static void bisect(
            RegimeInterval right, double resolution, DoubleFunction<Outcome> outcome, List<RegimeInterval> points) {
        RegimeInterval left = points.getLast();
        double middle = (left.from + right.from) / 2;
        if (left.hasSameOutcome(right)
                || right.from - left.from <= resolution
                || middle == left.from
                || middle == right.from) {
            points.add(right);
        } else {
            bisect(point(middle, outcome), resolution, outcome, points);
            bisect(right, resolution, outcome, points);
        }
    }

    private boolean hasSameOutcome(RegimeInterval other) {
        return outcome.equals(other.outcome);
    }
}
