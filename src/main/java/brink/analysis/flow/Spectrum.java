package brink.analysis.flow;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The growth rates of small departures from an equilibrium. */
final class Spectrum {
    /** Beyond this product of rate and lag, the roots that matter are too many to find. */
    private static final double REACH = 40;

    private Spectrum() {}

    /** The Jacobian by the state one lag ago; a lag of 0 is the present. */
    record Term(double lag, RealMatrix matrix) {}

    /**
     * A matrix with the leading roots of det(λ − Σ A·e^(−λτ)) among its eigenvalues. With delays it is the generator on
     * Chebyshev points of the past (Breda, Maset and Vermiglio 2005). Empty where that would be too large.
     */
    static Optional<RealMatrix> generator(List<Term> terms) {
        double longest = terms.stream().mapToDouble(Term::lag).max().orElseThrow();
        if (longest == 0) {
            return Optional.of(terms.getFirst().matrix);
        }
        int n = terms.getFirst().matrix.getRowDimension();
        double reach = longest * bound(terms);
        int points = 9 + (int) Math.min(reach, REACH);
        if (!(reach <= REACH) || n * points > 200) {
            return Optional.empty();
        }
        double[] times = IntStream.range(0, points)
                .mapToDouble(k -> longest * (StrictMath.cos(Math.PI * k / (points - 1)) - 1) / 2)
                .toArray();
        double[] weights = IntStream.range(0, points)
                .mapToDouble(k -> (k % 2 == 0 ? 1 : -1) * (k == 0 || k == points - 1 ? 0.5 : 1))
                .toArray();
        RealMatrix generator = MatrixUtils.createRealMatrix(n * points, n * points);
        for (int k = 0; k < points; k++) {
            for (Term term : terms) {
                double share = lagrange(times, k, -term.lag);
                for (int cell = 0; cell < n * n; cell++) {
                    generator.addToEntry(cell / n, k * n + cell % n, share * term.matrix.getEntry(cell / n, cell % n));
                }
            }
            for (int row = n; row < n * points; row++) {
                double slope = row / n == k ? 0 : weights[k] / weights[row / n] / (times[row / n] - times[k]);
                generator.addToEntry(row, k * n + row % n, slope);
                generator.addToEntry(row, row, -slope);
            }
        }
        return Optional.of(generator);
    }

    /** Whether the determinant is negative at λ = 0. It is positive far out, so some real root then grows, whatever the lags. */
    static boolean surelyGrows(List<Term> terms) {
        return new LUDecomposition(terms.stream()
                                .map(Term::matrix)
                                .reduce(RealMatrix::add)
                                .orElseThrow()
                                .scalarMultiply(-1 / bound(terms)))
                        .getDeterminant()
                < 0;
    }

    /** No root with a positive real part is larger than this. */
    private static double bound(List<Term> terms) {
        return terms.stream().mapToDouble(term -> term.matrix.getNorm()).sum();
    }

    private static double lagrange(double[] times, int k, double time) {
        return IntStream.range(0, times.length)
                .filter(j -> j != k)
                .mapToDouble(j -> (time - times[j]) / (times[k] - times[j]))
                .reduce(1, (a, b) -> a * b);
    }
}
