package brink.model;

import brink.expr.Quadrature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A distribution with no location or scale left in it. Each is written along a line s on which its weight falls off
 * fast at both ends, so that one quadrature serves all, singular ends included.
 */
public sealed interface StandardLaw {

    /** A point of a quadrature rule. */
    record Node(double value, double weight) {}

    double valueAt(double s);

    /** The log of the density along s, up to a constant. */
    double logWeight(double s);

    /** Where along s the weight is largest, roughly. */
    default double centre() {
        return 0;
    }

    /** The whole numbers from 0, each with its probability. It needs no quadrature. */
    record Discrete(List<Double> probabilities) implements StandardLaw {
        /** The number that a uniform one stands for. */
        @Override
        public double valueAt(double s) {
            double left = s;
            for (Node node : nodes()) {
                left -= node.weight();
                if (left < 0) {
                    return node.value();
                }
            }
            return nodes().getLast().value();
        }

        @Override
        public double logWeight(double s) {
            return s >= 0 && s < 1 ? 0 : Double.NEGATIVE_INFINITY;
        }

        @Override
        public double expectation(DoubleUnaryOperator f) {
            return nodes().stream()
                    .mapToDouble(node -> node.weight() * f.applyAsDouble(node.value()))
                    .sum();
        }

        @Override
        public List<Node> nodes() {
            List<Node> nodes = new ArrayList<>();
            for (int k = 0; k < probabilities.size(); k++) {
                if (probabilities.get(k) > 0) {
                    nodes.add(new Node(k, probabilities.get(k)));
                }
            }
            return nodes;
        }
    }

    /** The standard normal. */
    record Normal() implements StandardLaw {
        @Override
        public double valueAt(double s) {
            return s;
        }

        @Override
        public double logWeight(double s) {
            return -s * s / 2;
        }
    }

    /** The exponential with mean 1. */
    record Exponential() implements StandardLaw {
        @Override
        public double valueAt(double s) {
            return StrictMath.exp(s - StrictMath.exp(-s));
        }

        @Override
        public double logWeight(double s) {
            return s - StrictMath.exp(-s) - valueAt(s) + StrictMath.log1p(StrictMath.exp(-s));
        }
    }

    /** The beta distribution, and so the uniform, under the tanh-sinh substitution of Takahasi and Mori (1974). */
    record Beta(double a, double b) implements StandardLaw {
        @Override
        public double valueAt(double s) {
            return Math.clamp(1 / (1 + StrictMath.exp(-StrictMath.sinh(s))), Double.MIN_NORMAL, Math.nextDown(1.0));
        }

        @Override
        public double logWeight(double s) {
            double z = StrictMath.sinh(s);
            double shared = StrictMath.log1p(StrictMath.exp(-Math.abs(z)));
            return -a * (Math.max(-z, 0) + shared) - b * (Math.max(z, 0) + shared) + StrictMath.log(StrictMath.cosh(s));
        }

        @Override
        public double centre() {
            double z = StrictMath.log(a / b);
            return StrictMath.log(z + Math.sqrt(z * z + 1));
        }
    }

    /** E[f], to about twelve digits; infinite where the integral diverges. */
    default double expectation(DoubleUnaryOperator f) {
        double top = logWeight(centre());
        DoubleUnaryOperator weight = s -> StrictMath.exp(logWeight(s) - top);
        DoubleUnaryOperator integrand = s -> {
            double w = weight.applyAsDouble(s);
            double value = f.applyAsDouble(valueAt(s));
            // ln(1 + u) ten deviations below the mean of a normal mark is no reason to call the average undefined.
            return Double.isFinite(value) || w > 1e-9 ? w * value : 0;
        };
        double from = edge(-1, 300);
        double to = edge(1, 300);
        Quadrature.Result total = Quadrature.integrate(integrand, from, to, 24, 1e-12);
        double tails = integrand.applyAsDouble(from) + integrand.applyAsDouble(to);
        if (Math.abs(tails) > 1e-6 * total.size()) {
            return tails * Double.POSITIVE_INFINITY;
        }
        return total.value() / Quadrature.integrate(weight, from, to, 24, 1e-12).value();
    }

    /** A fixed rule, for expectations that change with time or the state. It spans all but 1e-9 of the law. */
    default List<Node> nodes() {
        int count = 49;
        double from = edge(-1, 21);
        double step = (edge(1, 21) - from) / (count - 1);
        double top = logWeight(centre());
        double[] weights = IntStream.range(0, count)
                .mapToDouble(i -> StrictMath.exp(logWeight(from + i * step) - top))
                .toArray();
        double total = Arrays.stream(weights).sum();
        return IntStream.range(0, count)
                .mapToObj(i -> new Node(valueAt(from + i * step), weights[i] / total))
                .toList();
    }

    /** Where, on one side, the log weight has fallen by {@code drop}. */
    private double edge(int side, double drop) {
        double level = logWeight(centre()) - drop;
        double inside = 0;
        double outside = 40;
        for (int i = 0; i < 40; i++) {
            double middle = (inside + outside) / 2;
            if (logWeight(centre() + side * middle) > level) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        return centre() + side * outside;
    }
}
