package brink.analysis.scan;

import brink.analysis.Regime;
import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Effort;
import brink.engine.state.Workers;
import brink.model.Parameter;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** A part of a slider's track over which the regime is the same. */
public record TrackSegment(double from, double to, Regime regime, Outcome.Source source) {
    private static final int PROVED_POINTS = 48;
    private static final int ESTIMATED_POINTS = 10;

    /** The track by theorems alone, with tipping points to a millionth of its length. */
    public static List<TrackSegment> proved(Setting setting, Parameter parameter, Workers workers) {
        return scan(
                parameter.min(), parameter.max(), PROVED_POINTS, 1e-6 * (parameter.max() - parameter.min()), value -> {
                    workers.checkpoint();
                    return Outcome.proved(setting.moved(parameter.name(), value));
                });
    }

    /** Fills the open segments of a track from invasion rates, with boundaries to about a pixel. */
    public static List<TrackSegment> estimated(
            List<TrackSegment> proved, Setting setting, Parameter parameter, Effort effort, Workers workers) {
        double length = parameter.max() - parameter.min();
        List<TrackSegment> track = new ArrayList<>();
        for (TrackSegment segment : proved) {
            if (segment.source == Outcome.Source.THEOREM) {
                track.add(segment);
                continue;
            }
            double inset = (segment.to - segment.from) / 50;
            int points = (int) Math.ceil(ESTIMATED_POINTS * (segment.to - segment.from) / length);
            track.addAll(scan(segment.from, segment.to, points, length / 100, value -> {
                // The ends of a gap are thresholds, where no sign is clear.
                Setting moved =
                        setting.moved(parameter.name(), Math.clamp(value, segment.from + inset, segment.to - inset));
                return Outcome.proved(moved).estimated(moved, effort, workers);
            }));
        }
        return List.copyOf(track);
    }

    private static List<TrackSegment> scan(
            double from, double to, int intervals, double resolution, DoubleFunction<Outcome> outcome) {
        DoubleFunction<TrackSegment> point = value -> {
            Outcome found = outcome.apply(value);
            return new TrackSegment(value, value, found.regime(), found.source());
        };
        List<TrackSegment> points = new ArrayList<>(List.of(point.apply(from)));
        for (int k = 1; k <= intervals; k++) {
            bisect(point.apply(from + (to - from) * k / intervals), resolution, point, points);
        }
        List<TrackSegment> track = new ArrayList<>();
        double start = from;
        for (int k = 0; k < points.size(); k++) {
            TrackSegment here = points.get(k);
            boolean last = k == points.size() - 1;
            if (last || !here.isLike(points.get(k + 1))) {
                double end = last ? to : (here.to + points.get(k + 1).from) / 2;
                // A threshold itself is often a regime of its own, one point wide: its neighbours share it.
                if (end - start > 1.5 * resolution || (last && track.isEmpty())) {
                    append(
                            track,
                            new TrackSegment(
                                    track.isEmpty() ? from : (track.getLast().to + start) / 2,
                                    end,
                                    here.regime,
                                    here.source));
                }
                start = end;
            }
        }
        TrackSegment last = track.removeLast();
        track.add(new TrackSegment(last.from, to, last.regime, last.source));
        return List.copyOf(track);
    }

    private static void append(List<TrackSegment> track, TrackSegment next) {
        if (track.isEmpty()) {
            track.add(next);
            return;
        }
        TrackSegment before = track.removeLast();
        if (before.isLike(next)) {
            track.add(new TrackSegment(before.from, next.to, next.regime, next.source));
        } else {
            track.addAll(List.of(new TrackSegment(before.from, next.from, before.regime, before.source), next));
        }
    }

    private static void bisect(
            TrackSegment right, double resolution, DoubleFunction<TrackSegment> point, List<TrackSegment> points) {
        TrackSegment left = points.getLast();
        double middle = (left.from + right.from) / 2;
        if (left.isLike(right) || right.from - left.from <= resolution || middle == left.from || middle == right.from) {
            points.add(right);
        } else {
            bisect(point.apply(middle), resolution, point, points);
            bisect(right, resolution, point, points);
        }
    }

    private boolean isLike(TrackSegment other) {
        return regime.equals(other.regime) && source == other.source;
    }
}
