package brink.analysis.scale;

import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Evaluates a model's expressions at chosen states, over a few moments of its seasons and the states of its chain. */
final class Probe {
    private static final int MOMENTS = 8;
    private static final double GOLDEN = 0.6180339887498949;

    final Dynamics dynamics;
    private final List<String> arguments = new ArrayList<>();
    private final double span;

    /** A function of the coordinates. */
    interface Formula {
        double mean(double[] state);
    }

    /** The moments are spread over {@code span}. */
    Probe(Dynamics dynamics, double span) {
        this.dynamics = dynamics;
        this.span = span;
        arguments.addAll(dynamics.equations().names());
        arguments.addAll(dynamics.equations().states());
        arguments.add(Algebra.TIME.name());
    }

    /** The mean of an expression over the moments and the chain's states, each with the same weight. */
    Formula of(Expr e) {
        Expr known = dynamics.known(e);
        if (known instanceof Expr.Num(double value)) {
            return _ -> value;
        }
        ToDoubleFunction<double[]> f = Algebra.function(known, arguments);
        int coordinates = dynamics.coordinates().size();
        int moments = known.uses(Algebra.TIME) ? MOMENTS : 1;
        int states = known.usesAny(dynamics.equations().states()) ? arguments.size() - 1 - coordinates : 0;
        return state -> {
            double[] at = Arrays.copyOf(state, arguments.size());
            double sum = 0;
            for (int k = 0; k < moments * Math.max(1, states); k++) {
                at[at.length - 1] = span * ((0.1 + GOLDEN * (k % moments)) % 1);
                if (states > 0) {
                    Arrays.fill(at, coordinates, coordinates + states, 0);
                    at[coordinates + k / moments] = 1;
                }
                sum += f.applyAsDouble(at);
            }
            return sum / (moments * Math.max(1, states));
        };
    }

    /** The size of an expression, whatever its sign at each moment; 0 where it has no finite one. */
    Formula size(Expr e) {
        Formula size = of(Algebra.apply(Op.ABS, e));
        return state -> {
            double value = size.mean(state);
            return Double.isFinite(value) ? value : 0;
        };
    }

    /** A species' mean log growth without its inflow, or a variable's drift. */
    Expr rate(Coordinate c) {
        return c.isSpecies() ? dynamics.logDrift(c) : dynamics.meanDrift(c);
    }
}
