package brink.analysis.fit;

import java.util.Arrays;

/** Climbs a smooth likelihood within bounds, by the quasi-Newton method BFGS (Nocedal and Wright 2006) on differences. */
final class Ascent {
    private static final double DIFFERENCE = 1e-5;
    private static final double LONGEST = 2;

    /** Slopes miss a plateau, and the saddle that a noise of 0 is. Looks this far along each axis do not. */
    private static final double[] LOOKS = {0.05, -0.05, 0.4, -0.4, 1.5, -1.5};

    private final Climber climber;
    private final int[] moving;
    private final double tolerance;
    private Climber.Peak here;

    private Ascent(Climber climber, Climber.Peak start, int[] moving, double tolerance) {
        this.climber = climber;
        this.moving = moving;
        this.tolerance = tolerance;
        here = start;
    }

    static Climber.Peak from(Climber climber, Climber.Peak start, int[] moving, double tolerance) {
        Ascent ascent = new Ascent(climber, start, moving, tolerance);
        for (int round = 0; round < 12; round++) {
            double before = ascent.here.height();
            boolean arrived = Double.isFinite(before) && ascent.follow();
            double reached = ascent.here.height();
            ascent.look();
            if (!(ascent.here.height() - (arrived ? reached : before) > tolerance)) {
                break;
            }
        }
        return ascent.here;
    }

    private void look() {
        for (int k : moving) {
            for (double distance : LOOKS) {
                Climber.Peak there = shifted(k, distance);
                here = there.height() > here.height() + tolerance ? there : here;
            }
        }
    }

    private Climber.Peak shifted(int k, double distance) {
        double[] place = here.place().clone();
        place[k] = Math.clamp(place[k] + distance, climber.edge(k, -1), climber.edge(k, 1));
        return place[k] == here.place()[k] ? here : climber.at(place);
    }

    /** Says whether it ended on level ground. */
    private boolean follow() {
        int d = moving.length;
        double[] curvature = curvature();
        double[] slope = slope(curvature);
        double[][] inverse = new double[d][d];
        for (int k = 0; k < d; k++) {
            inverse[k][k] = 1 / Math.max(Math.abs(curvature[k]), Math.max(1e-3, Math.abs(slope[k])));
        }
        // A narrow ridge gives little until its direction has been learnt, so one small gain does not end the climb.
        for (int count = 0, idle = 0; count < 40 + 10 * d; count++) {
            Climber.Peak before = here;
            double[] direction = times(inverse, slope);
            double promise = dot(direction, slope);
            if (!(promise > tolerance / 1000) || !search(direction, promise)) {
                return !(promise > tolerance);
            }
            idle = here.height() - before.height() < tolerance ? idle + 1 : 0;
            if (idle > 2) {
                return true;
            }
            double[] next = slope(curvature);
            double[] step = new double[d];
            double[] change = new double[d];
            for (int k = 0; k < d; k++) {
                step[k] = here.place()[moving[k]] - before.place()[moving[k]];
                change[k] = step[k] == 0 ? 0 : slope[k] - next[k];
                // What a bound holds must not steer the others.
                for (int other = 0; other < d && next[k] == 0; other++) {
                    inverse[k][other] = other == k ? inverse[k][k] : 0;
                    inverse[other][k] = inverse[k][other];
                }
            }
            learn(inverse, step, change);
            slope = next;
        }
        return false;
    }

    private double[] curvature() {
        double reach = 100 * DIFFERENCE;
        return Arrays.stream(moving)
                .mapToDouble(k -> Math.min(here.place()[k] - climber.edge(k, -1), climber.edge(k, 1) - here.place()[k])
                                < reach
                        ? 0
                        : (shifted(k, reach).height() + shifted(k, -reach).height() - 2 * here.height())
                                / (reach * reach))
                .map(value -> Double.isFinite(value) ? value : 0)
                .toArray();
    }

    /** 0 where it points out of bounds. The difference is short enough for the curvature not to matter. */
    private double[] slope(double[] curvature) {
        double[] slope = new double[moving.length];
        for (int i = 0; i < slope.length; i++) {
            int k = moving[i];
            double at = here.place()[k];
            double h = DIFFERENCE / Math.max(1, Math.sqrt(Math.abs(curvature[i])));
            h = at + h > climber.edge(k, 1) ? -h : h;
            double rise = (shifted(k, h).height() - here.height()) / h;
            slope[i] = !Double.isFinite(rise) || at == climber.edge(k, rise < 0 ? -1 : 1) ? 0 : rise;
        }
        return slope;
    }

    /** Moves along a direction: less far until that gains, or further while the ground is as steep as it was. */
    private boolean search(double[] direction, double promise) {
        Climber.Peak from = here;
        double most = LONGEST / Arrays.stream(direction).map(Math::abs).max().orElseThrow();
        double reach = Math.min(1, most);
        for (int attempt = 0; attempt < 14; attempt++) {
            double[] place = from.place().clone();
            for (int k = 0; k < direction.length; k++) {
                place[moving[k]] += reach * direction[k];
            }
            Climber.Peak there = climber.at(climber.inside(place));
            double share = (there.height() - from.height()) / (reach * promise);
            boolean better = there.height() > here.height();
            here = better ? there : here;
            if (here.height() > from.height() && (!better || share < 0.8 || reach == most)) {
                break;
            }
            reach = better ? Math.min(3 * reach, most) : reach * Math.max(0.1, 0.5 / (1 - share));
        }
        return here.height() > from.height();
    }

    private static void learn(double[][] inverse, double[] step, double[] change) {
        double bend = dot(step, change);
        double[] turned = times(inverse, change);
        double weight = 1 + dot(change, turned) / bend;
        for (int i = 0; i < step.length && bend > 0; i++) {
            for (int j = 0; j < step.length; j++) {
                inverse[i][j] += (weight * step[i] * step[j] - step[i] * turned[j] - turned[i] * step[j]) / bend;
            }
        }
    }

    private static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[vector.length];
        Arrays.setAll(product, k -> dot(matrix[k], vector));
        return product;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
