package brink.analysis.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One end of a 95% profile interval: where the best that the other parameters can do has fallen 1.92 below the peak. */
record Profile(Climber.Peak end, Kind kind, Climber.Peak highest) {
    /** Half the 95% point of χ² with one degree of freedom. */
    static final double DROP = 1.9207294;

    private static final double SLACK = 2e-4;

    /** A profile that stays level over this much of the climber's scale, a factor of 30, is taken to stay so. */
    private static final double PLATEAU = 3.4;

    /** Why the interval ends there. */
    enum Kind {
        CROSSING,
        BOUND,
        OPEN,
        /** The particle filter is too noisy there to tell. */
        UNSURE
    }

    /** {@code peaks} are those within the drop, highest first. The interval spans them all. */
    static Profile of(Climber climber, List<Climber.Peak> peaks, int k, int side) {
        double precision = climber.filter.precision();
        double top = peaks.getFirst().height();
        Climber.Peak highest = peaks.getFirst();
        Climber.Peak inner = peaks.stream()
                .max(Comparator.comparingDouble(peak -> side * peak.place()[k]))
                .orElseThrow();
        Climber.Peak outer = null;
        Climber.Peak previous = new Climber.Peak(climber.beside(inner, k), Double.NaN);
        Climber.Peak level = inner;
        double edge = climber.edge(k, side);
        double stride = previous.place()[k] - inner.place()[k];
        for (int round = 0; round < 50; round++) {
            double from = inner.place()[k];
            if (from == edge) {
                return new Profile(inner, Math.abs(edge) == Climber.FAR ? Kind.OPEN : Kind.BOUND, highest);
            }
            // The root of the fall is nearly linear in the parameter.
            double share = outer == null || Double.isInfinite(outer.height())
                    ? 0.5
                    : (Math.sqrt(DROP) - root(top, inner)) / (root(top, outer) - root(top, inner));
            double to = outer == null
                    ? side * Math.min(side * edge, side * from + stride)
                    : from + Math.clamp(share, 0.05, 0.95) * (outer.place()[k] - from);
            Climber.Peak guide = outer == null || Double.isInfinite(outer.height()) ? previous : outer;
            Climber.Peak here = climber.climb(along(inner, guide, k, to), k, SLACK);
            for (int p = 0;
                    p < peaks.size()
                            && here.height() < top - DROP
                            && (peaks.size() > 1 || (outer == null && round > 0 && climber.filter.isSmooth()));
                    p++) {
                Climber.Peak other = climber.climb(along(peaks.get(p), peaks.get(p), k, to), k, SLACK);
                here = other.height() > here.height() ? other : here;
            }
            highest = here.height() > highest.height() ? here : highest;
            // Where another parameter has run off the scale, it is that which ends the ridge.
            Climber.Peak last = here;
            if (IntStream.range(0, climber.dimension).anyMatch(j -> j != k && Math.abs(last.place()[j]) == Climber.FAR)
                    && here.height() <= top - DROP + 1e-3) {
                return new Profile(inner, Kind.OPEN, highest);
            }
            if (Math.abs(here.height() - top + DROP) < (climber.filter.isSmooth() ? 1e-3 : 0.45)) {
                double rest = (Math.sqrt(DROP) - root(top, here)) / Math.max(0.5, root(top, here) - root(top, inner));
                return new Profile(
                        new Climber.Peak(climber.inside(along(here, inner, k, to + rest * (to - from))), top - DROP),
                        Kind.CROSSING,
                        highest);
            }
            if (here.height() > top - DROP) {
                previous = inner;
                inner = here;
                stride = Math.min(2 * stride, 2);
                level = Math.abs(here.height() - level.height()) < Math.max(0.01, 20 * precision) ? level : here;
                if (Math.abs(edge) == Climber.FAR
                        && side * level.place()[k] >= 0
                        && Math.abs(to - level.place()[k]) > PLATEAU) {
                    return new Profile(level, Kind.OPEN, highest);
                }
            } else {
                outer = here;
            }
            if (outer != null
                    && Math.abs(outer.place()[k] - inner.place()[k])
                            < climber.stride(k) * Math.max(1e-4, 5 * precision)) {
                // A cliff is where the model or the filter gives out, which says nothing of the counts.
                return new Profile(inner, inner.height() - outer.height() > 10 ? Kind.OPEN : Kind.CROSSING, highest);
            }
        }
        return new Profile(inner, Kind.OPEN, highest);
    }

    /**
     * Moves a crossing to where a better filter puts it, as on a parabola, and once more if that was far. Too small a fall
     * leaves it unsure.
     *
     * @param fall from the peak to a place, by that filter
     */
    Profile corrected(Peaks peaks, int k, int side, ToDoubleFunction<double[]> fall) {
        double first = Math.sqrt(fall.applyAsDouble(end.place()));
        if (!(first > Math.sqrt(DROP) / 2)) {
            return new Profile(end, Kind.UNSURE, highest);
        }
        double from = end.place()[k];
        // The other parameters may be a little off their best, so a large fall is not taken at its word.
        double shift = (from - peaks.best().place()[k]) * (Math.max(0.9, Math.sqrt(DROP) / first) - 1);
        DoubleFunction<double[]> moved =
                share -> peaks.climber().inside(along(end, peaks.best(), k, from + share * shift));
        double second = first > 0.9 * Math.sqrt(DROP) ? 0 : Math.sqrt(fall.applyAsDouble(moved.apply(1)));
        double[] place =
                moved.apply(second > Math.sqrt(DROP) ? Math.max(0.3, (Math.sqrt(DROP) - first) / (second - first)) : 1);
        return new Profile(
                new Climber.Peak(place, end.height()),
                place[k] == peaks.climber().edge(k, side) ? Kind.BOUND : Kind.CROSSING,
                highest);
    }

    private static double root(double top, Climber.Peak peak) {
        return Math.sqrt(Math.max(0, top - peak.height()));
    }

    /** On the line through two places, where coordinate k has a value. */
    private static double[] along(Climber.Peak from, Climber.Peak other, int k, double to) {
        double gap = other.place()[k] - from.place()[k];
        double share = gap == 0 ? 0 : (to - from.place()[k]) / gap;
        return IntStream.range(0, from.place().length)
                .mapToDouble(j -> j == k ? to : from.place()[j] + share * (other.place()[j] - from.place()[j]))
                .toArray();
    }
}
