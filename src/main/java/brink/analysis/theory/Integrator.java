package brink.analysis.theory;

import brink.expr.Algebra;
import brink.expr.Edges;
import brink.expr.Expr;
import brink.expr.Integral;
import brink.expr.Op;
import brink.expr.Parser;
import brink.expr.Quadrature;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Integrals in thresholds. Each half of the range is taken along the log of the distance from its end, so that one rule
 * serves every unit, an infinite range and a singular end.
 */
final class Integrator {
    /** Along that log, panels have this width as far as {@link #NEAR}, and then grow until {@link #FAR}. */
    private static final double PANEL = 0.5;

    private static final double NEAR = 30;
    private static final double FAR = 690;
    private static final double TOLERANCE = 1e-11;

    /** Nearer to an end than this share of it, rounding would spoil the distance. */
    private static final double NEAREST = 1e-8;

    /** What may be left beyond the last panel, or of the error, as a share of the whole. */
    private static final double LEFT_OVER = 1e-6;

    private static final Value FAILS =
            Value.undefined("its integral diverges, or its integrand is undefined or too sharp to follow");

    /** The variables of the integrals that are open, outermost first. */
    private final double[] at = new double[Parser.MAX_DEPTH];

    private long budget = 30_000_000;

    private Integrator() {}

    static Value of(Expr.Apply integral) {
        return new Integrator().integral(integral, List.of()).get();
    }

    private Supplier<Value> integral(Expr.Apply written, List<String> outer) {
        Integral integral = Integral.of(written);
        DoubleSupplier body = function(
                integral.body(),
                Stream.concat(outer.stream(), Stream.of(integral.variable().name()))
                        .toList());
        DoubleSupplier from = function(integral.from(), outer);
        DoubleSupplier to = function(integral.to(), outer);
        boolean leaps = integral.body()
                .contains(part -> part instanceof Expr.Apply a && a.op().leaps() && a.uses(integral.variable()));
        DoubleUnaryOperator f = z -> {
            at[outer.size()] = z;
            return --budget < 0 ? Double.NaN : body.getAsDouble();
        };
        return () -> {
            Value value = integral.body().is(0)
                    ? Value.exact(0)
                    : !leaps
                            ? between(f, from.getAsDouble(), to.getAsDouble(), !outer.isEmpty())
                            : outer.isEmpty() ? piecewise(integral, f, from.getAsDouble(), to.getAsDouble()) : FAILS;
            return budget < 0 ? FAILS : value;
        };
    }

    /** From edge to edge, since no rule can be trusted to find a short season. */
    private static Value piecewise(Integral integral, DoubleUnaryOperator f, double from, double to) {
        double low = Math.max(-1e30, Math.min(from, to));
        double high = Math.min(1e30, Math.max(from, to));
        Optional<double[]> edges = Edges.between(
                Edges.levels(List.of(
                        integral.body().substitute(Map.of(integral.variable().name(), Algebra.TIME)))),
                low,
                high,
                1e-45 * (high - low));
        if (edges.isEmpty()) {
            return FAILS;
        }
        double[] ends = DoubleStream.concat(DoubleStream.of(from, to), Arrays.stream(edges.get()))
                .sorted()
                .toArray();
        Value sum = Value.exact(0);
        for (int k = 1; k < ends.length; k++) {
            // Between an end and the edge that rounding puts next to it there is nothing.
            boolean isSliver = ends[k] - ends[k - 1]
                    < 1e-12 * Math.min(Math.abs(ends[k - 1]), Math.abs(ends[k])) + 1e-44 * (high - low);
            sum = isSliver
                    ? sum
                    : Value.apply(from < to ? Op.ADD : Op.SUB, sum, between(f, ends[k - 1], ends[k], true));
        }
        return sum;
    }

    private DoubleSupplier function(Expr e, List<String> variables) {
        return switch (e) {
            case Expr.Num(double value) -> () -> value;
            case Expr.Name(String name) -> {
                int index = variables.lastIndexOf(name);
                yield () -> at[index];
            }
            case Expr.Apply a
            when a.op() == Op.INTEGRAL -> {
                Supplier<Value> inner = integral(a, variables);
                yield () -> inner.get().number();
            }
            case Expr.Apply a -> {
                DoubleSupplier left = function(a.left(), variables);
                DoubleSupplier right = a.args().size() == 1 ? () -> 0 : function(a.right(), variables);
                yield () -> a.op().apply(left.getAsDouble(), right.getAsDouble());
            }
        };
    }

    /** An inner integral is taken thousands of times, so it tries a plain rule first. */
    private static Value between(DoubleUnaryOperator f, double from, double to, boolean isInner) {
        if (!(from < to)) {
            return from == to
                    ? Value.exact(0)
                    : from > to ? Value.apply(Op.NEG, between(f, to, from, isInner), Value.exact(0)) : FAILS;
        }
        if (isInner && from > 0 && Double.isFinite(to) && to < 1e6 * from) {
            Quadrature.Result plain = Quadrature.integrate(
                    s -> f.applyAsDouble(StrictMath.exp(s)) * StrictMath.exp(s),
                    StrictMath.log(from),
                    StrictMath.log(to),
                    2,
                    TOLERANCE);
            return Double.isFinite(plain.value()) ? Value.of(plain.value(), plain.error()) : FAILS;
        }
        // A peak so narrow that the first nodes all read 0 needs more of them.
        for (double panel = PANEL; ; panel /= 16) {
            double half = (to - from) / 2;
            Quadrature.Result a = Double.isInfinite(from) && Double.isInfinite(to)
                    ? side(f, 0, -1, half, panel)
                    : side(f, Double.isInfinite(from) ? to : from, Double.isInfinite(from) ? -1 : 1, half, panel);
            Quadrature.Result b = Double.isInfinite(from) && Double.isInfinite(to)
                    ? side(f, 0, 1, half, panel)
                    : Double.isFinite(half) ? side(f, to, -1, half, panel) : new Quadrature.Result(0, 0, 0);
            double size = a.size() + b.size();
            if (size != 0 || isInner || panel < PANEL / 100) {
                return Double.isFinite(a.value() + b.value()) && a.error() + b.error() <= LEFT_OVER * size
                        ? Value.of(a.value() + b.value(), a.error() + b.error())
                        : FAILS;
            }
        }
    }

    /** From an end, in a direction, as far as {@code reach}. */
    private static Quadrature.Result side(
            DoubleUnaryOperator f, double end, int direction, double reach, double panel) {
        DoubleUnaryOperator g = s -> f.applyAsDouble(end + direction * StrictMath.exp(s)) * StrictMath.exp(s);
        double top = Math.min(FAR, StrictMath.log(reach));
        double bottom = Math.min(top - 1, Math.max(-FAR, StrictMath.log(NEAREST * Math.abs(end))));
        double centre = Double.isFinite(reach) ? top : Math.max(0, bottom);
        DoubleStream.Builder cuts = DoubleStream.builder().add(bottom).add(top);
        for (double d = 0; d < 2 * FAR; d += d < NEAR ? panel : d / NEAR * 4 * PANEL) {
            DoubleStream.of(centre - d, centre + d)
                    .filter(s -> s > bottom && s < top)
                    .forEach(cuts::add);
        }
        IntStream.range(1, Double.isFinite(reach) ? 32 : 0)
                .mapToDouble(k -> StrictMath.log(reach * k / 32))
                .filter(s -> s > bottom && s < top)
                .forEach(cuts::add);
        double[] all = cuts.build().sorted().distinct().toArray();
        double[] heights =
                Arrays.stream(all).map(s -> Math.abs(g.applyAsDouble(s))).toArray();
        double peak = Arrays.stream(heights).filter(Double::isFinite).max().orElse(Double.NaN);
        // Far out, a power may overflow where the product has long been nothing.
        int[] felt = IntStream.range(0, all.length)
                .filter(k -> Double.isFinite(heights[k]) && heights[k] >= 1e-18 * peak)
                .toArray();
        if (!(peak > 0)) {
            double nothing = Arrays.stream(heights).filter(Double::isFinite).count() > NEAR ? 0 : Double.NaN;
            return new Quadrature.Result(nothing, 0, nothing);
        }
        int first = Math.max(0, felt[0] - 2);
        int last = Math.min(all.length - 1, felt[felt.length - 1] + 2);
        Quadrature.Result result = Quadrature.integrate(
                g,
                graded(Arrays.copyOfRange(all, first, last + 1), felt.length == 1 ? all[felt[0]] : Double.NaN),
                TOLERANCE);
        // What lies nearer to the end than the first node is summed as a power of the distance, and that is tried
        // twice.
        double head = first > 0 ? 0 : head(g, all[0], 1);
        double doubt = (first > 0 ? heights[first] : Math.abs(head - head(g, all[0], 2)))
                + (Double.isFinite(reach) ? 0 : 10 * heights[last]);
        return new Quadrature.Result(result.value() + head, result.error() + doubt, result.size() + Math.abs(head));
    }

    /** Where one point alone felt a peak, more close in on it by halves. */
    private static double[] graded(double[] points, double peak) {
        return DoubleStream.concat(
                        Arrays.stream(points),
                        DoubleStream.iterate(PANEL / 2, gap -> gap > 1e-7, gap -> gap / 2)
                                .flatMap(gap -> DoubleStream.of(peak - gap, peak + gap)))
                .filter(s -> s >= points[0] && s <= points[points.length - 1])
                .sorted()
                .distinct()
                .toArray();
    }

    private static double head(DoubleUnaryOperator g, double from, double stride) {
        double height = g.applyAsDouble(from);
        double power = StrictMath.log(g.applyAsDouble(from + stride) / height) / stride;
        return height == 0 ? 0 : power > 1e-3 ? height / power : Double.NaN;
    }
}
