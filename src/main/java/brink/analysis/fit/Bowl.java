package brink.analysis.fit;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Climbs a noisy likelihood near its peak, by Newton steps on differences that are wide enough to drown the noise (implicit
 * filtering, Kelley 2011). Unlike a simplex it does not settle on a lucky value.
 *
 * @param axes as columns; along each, the log-likelihood falls by about ½
 */
record Bowl(Climber.Peak centre, RealMatrix axes) {
    private static final double REACH = 1.4;
    private static final double LONGEST = 2.5;

    /** Gains below this are noise. */
    private static final double NOISE = 0.2;

    /** With the coordinate {@code held} fixed, or none if that is −1. There must be another. */
    static Bowl of(Climber.Peak centre, RealMatrix covariance, int held) {
        int d = covariance.getRowDimension();
        RealMatrix rest = held < 0
                ? covariance
                : covariance.subtract(covariance
                        .getColumnVector(held)
                        .outerProduct(covariance.getColumnVector(held))
                        .scalarMultiply(1 / covariance.getEntry(held, held)));
        RealMatrix axes = MatrixUtils.createRealMatrix(d, held < 0 ? d : d - 1);
        // The factor of Cholesky, with no column for what is held.
        for (int k = 0, column = 0; k < d; k++) {
            if (k != held) {
                RealVector axis = rest.getColumnVector(k)
                        .mapDivide(Math.sqrt(Math.max(rest.getEntry(k, k), 1e-12 * covariance.getEntry(k, k))));
                rest = rest.subtract(axis.outerProduct(axis));
                if (held >= 0) {
                    axis.setEntry(held, 0);
                }
                axes.setColumnVector(column++, axis);
            }
        }
        return new Bowl(centre, axes);
    }

    RealMatrix covariance() {
        return axes.multiply(axes.transpose());
    }

    /** Its shape is measured at least {@code least} times, and for as long as a step promises a gain. */
    Bowl climbed(Climber climber, int least) {
        Bowl bowl = this;
        for (int round = 0; round < least + 5 && Double.isFinite(bowl.centre.height()); round++) {
            Bowl next = bowl.next(climber, round < least);
            boolean stalled = next.centre.height() < bowl.centre.height() + NOISE / 2;
            bowl = next;
            if (stalled && round >= least - 1) {
                break;
            }
        }
        return bowl;
    }

    private Bowl next(Climber climber, boolean measures) {
        int m = axes.getColumnDimension();
        Climber.Peak[] best = {centre};
        ToDoubleFunction<RealVector> fall = way -> {
            Climber.Peak there = moved(climber, way.mapMultiply(REACH));
            best[0] = there.height() > best[0].height() ? there : best[0];
            return Math.min(8, centre.height() - there.height());
        };
        RealVector slope = MatrixUtils.createRealVector(new double[m]);
        RealMatrix curvature = MatrixUtils.createRealMatrix(m, m);
        ToDoubleFunction<RealVector> bend =
                way -> (fall.applyAsDouble(way) + fall.applyAsDouble(way.mapMultiply(-1))) / (REACH * REACH);
        for (int i = 0; i < m; i++) {
            double ahead = fall.applyAsDouble(axes.getColumnVector(i));
            double behind = fall.applyAsDouble(axes.getColumnVector(i).mapMultiply(-1));
            slope.setEntry(i, (behind - ahead) / (2 * REACH));
            curvature.setEntry(i, i, (ahead + behind) / (REACH * REACH));
        }
        double promise = IntStream.range(0, m)
                .mapToDouble(i -> slope.getEntry(i) * slope.getEntry(i) / 2 / Math.max(0.3, curvature.getEntry(i, i)))
                .sum();
        boolean settled = !measures && promise < NOISE && best[0].height() < centre.height() + 2 * NOISE;
        if (settled) {
            return new Bowl(new Climber.Peak(centre.place(), centre.height() + promise / 3), axes);
        }
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < i; j++) {
                double both = 2
                        * bend.applyAsDouble(axes.getColumnVector(i)
                                .add(axes.getColumnVector(j))
                                .mapDivide(Math.sqrt(2)));
                curvature.setEntry(i, j, (both - curvature.getEntry(i, i) - curvature.getEntry(j, j)) / 2);
                curvature.setEntry(j, i, curvature.getEntry(i, j));
            }
        }
        EigenDecomposition parts = new EigenDecomposition(curvature);
        RealMatrix turn = parts.getV()
                .multiply(MatrixUtils.createRealDiagonalMatrix(Arrays.stream(parts.getRealEigenvalues())
                        .map(value -> 1 / Math.sqrt(Math.max(0.3, value)))
                        .toArray()));
        RealVector step = turn.preMultiply(slope);
        RealMatrix turned = axes.multiply(turn);
        for (int i = 0; i < m; i++) {
            // Along level ground an axis would grow without end.
            turned.setColumnVector(
                    i,
                    turned.getColumnVector(i)
                            .mapDivide(Math.max(1, turned.getColumnVector(i).getLInfNorm())));
        }
        Climber.Peak reached = moved(climber, turned.operate(step.mapDivide(Math.max(1, step.getNorm() / LONGEST))));
        return new Bowl(reached.height() > best[0].height() - 2 * NOISE ? reached : best[0], turned);
    }

    private Climber.Peak moved(Climber climber, RealVector by) {
        return climber.at(climber.folded(
                by.add(MatrixUtils.createRealVector(centre.place())).toArray()));
    }
}
