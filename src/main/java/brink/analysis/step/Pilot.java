package brink.analysis.step;

import brink.analysis.Rules;
import brink.analysis.scale.Scales;
import brink.engine.Run;
import brink.engine.Simulation;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.engine.time.Cuts;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Recipe;
import brink.model.RunSettings;
import brink.model.Scheme;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The bias of a step, from a short run beside a much finer one on the same Brownian paths and events. The finer one
 * also follows every sharp coefficient, which both might otherwise step over.
 *
 * @param bias the worst relative bias found; infinite where paths are lost by the step alone
 * @param doubt twice its standard error
 * @param where the quantity that has it
 */
record Pilot(double bias, double doubt, String where) {
    private static final int FEWEST_PATHS = 64;
    private static final int MOST_PATHS = 1024;

    /** Path-steps for a first try: this many, or this share of the run's own if that is more. */
    private static final double WORK = 3e6;

    private static final double SHARE_OF_RUN = 0.1;

    /** How far that may be passed, to cover a season or some of the model's own times. */
    private static final double STRETCH = 16;

    private static final double OWN_TIMES = 40;
    private static final double TAIL = 3;

    /** What has all but gone is judged against this share of where it started. */
    private static final double FADED = 1e-3;

    /** Adds paths until it is clear on which side of {@code limit} the bias lies, or there are no more to add. */
    static Pilot of(Recipe recipe, Scales scales, double limit, Workers workers) {
        boolean noiseless = scales.dynamics().isDeterministic();
        Pilot pilot = run(recipe, scales, noiseless ? 1 : FEWEST_PATHS, workers);
        for (int paths = 4 * FEWEST_PATHS;
                !noiseless
                        && paths <= MOST_PATHS
                        && (pilot.bias > limit / 2 || scales.noiseVaries())
                        && Math.abs(pilot.bias - limit) < pilot.doubt;
                paths *= 4) {
            pilot = run(recipe, scales, paths, workers);
        }
        return pilot;
    }

    /** The weak order that the scheme can be relied on to have here. */
    static double order(Scheme scheme, Scales scales) {
        return scales.noiseVaries()
                ? 0.75
                : scheme == Scheme.SPLITTING
                                && scales.forcing().cuts().isEmpty()
                                && scales.dynamics().equations().triggers().isEmpty()
                        ? 2
                        : 1;
    }

    private static Pilot run(Recipe recipe, Scales scales, int paths, Workers workers) {
        RunSettings given = recipe.run();
        double order = order(given.scheme(), scales);
        int parts = (int) Math.ceil(Math.max(order == 2 ? 2 : 4, given.dt() * scales.fastest() / Rules.SAFE_STEP));
        double work = Math.max(WORK, SHARE_OF_RUN * given.paths() * given.tEnd() / given.dt());
        double affordable = Math.min(work, STRETCH * WORK) / (paths == 1 ? 8 : FEWEST_PATHS) / (parts + 1) * given.dt();
        double wanted = DoubleStream.concat(
                        scales.forcing().cuts().stream().mapToDouble(Cuts::period),
                        DoubleStream.of(OWN_TIMES / scales.fastest()))
                .max()
                .orElseThrow();
        double horizon = Math.min(
                given.tEnd(),
                given.dt() * Math.ceil(Math.clamp(wanted, affordable, STRETCH * affordable) / given.dt()));
        Recipe used = recipe.with(given.withPaths(paths).withTEnd(horizon).withBurnIn(0));
        List<Expr> squares = IntStream.range(0, recipe.model().coordinates().size())
                .mapToObj(c -> square(scales, c))
                .toList();
        List<Run> runs = List.of(
                new Run(
                        used,
                        squares,
                        UnaryOperator.identity(),
                        plan -> plan.refined(parts).guided(scales.guide().divided(4)),
                        workers.single()),
                new Run(used, squares, workers.single()));
        workers.spread(2, (_, k) -> runs.get(k).advanceTo(horizon));
        Simulation fine = runs.get(0).simulation();
        Simulation whole = runs.get(1).simulation();
        if (whole.troubledPaths() > 2 * fine.troubledPaths() + (fine.troubledPaths() == 0 ? 0 : 2)) {
            return new Pilot(Double.POSITIVE_INFINITY, 0, whole.stoppedPaths() > 0 ? "blow up" : "go negative");
        }
        double factor = 1 / (1 - StrictMath.pow(parts, -order));
        return IntStream.range(0, recipe.model().coordinates().size())
                .boxed()
                .flatMap(c -> compare(runs.get(1), runs.get(0), c, scales))
                .map(found -> new Pilot(factor * found.bias, factor * found.doubt, found.where))
                .filter(found -> Double.isFinite(found.bias + found.doubt))
                .max(Comparator.comparingDouble(found -> found.bias - found.doubt))
                .orElse(new Pilot(0, 0, "the averages"));
    }

    /** A coordinate's square, which turns linear far above its size so that no heavy tail can drown the comparison. */
    private static Expr square(Scales scales, int c) {
        Expr x = new Expr.Name(scales.dynamics().coordinates().get(c).name());
        return Algebra.div(
                Algebra.mul(x, x),
                Algebra.add(Algebra.ONE, Algebra.div(Algebra.apply(Op.ABS, x), Algebra.num(TAIL * scales.size(c)))));
    }

    /** A coordinate's time average, its spread over time and paths, and its final mean. */
    private static Stream<Pilot> compare(Run whole, Run fine, int c, Scales scales) {
        int paths = whole.simulation().paths();
        Coordinate coordinate = scales.dynamics().coordinates().get(c);
        String name = Names.pretty(coordinate.name());
        double[] a = whole.averages(c, new double[paths]);
        double[] b = fine.averages(c, new double[paths]);
        double[] aa = whole.averages(whole.coordinates() + c, new double[paths]);
        double[] bb = fine.averages(whole.coordinates() + c, new double[paths]);
        double[] lastA = whole.simulation().values(c, new double[paths]);
        double[] lastB = fine.simulation().values(c, new double[paths]);
        double last = Math.abs(Estimate.of(lastB).mean());
        double mean = Estimate.of(b).mean();
        double other = Estimate.of(a).mean();
        Expr square = square(scales, c);
        double slope = Algebra.derivative(square, coordinate.name()).evaluate(_ -> (mean + other) / 2);
        double size = Math.max(
                coordinate.isSpecies() ? Math.abs(mean) : Math.max(Math.abs(mean), scales.size(c)),
                FADED * Math.abs(coordinate.initial().constant()));
        double variance = Math.max(
                Estimate.of(bb).mean() - square.evaluate(_ -> mean), Rules.STEP_BIAS * square.evaluate(_ -> size));
        return Stream.of(
                gap(paths, p -> (a[p] - b[p]) / size, "the average of " + name),
                gap(paths, p -> (aa[p] - bb[p] - slope * (a[p] - b[p])) / (2 * variance), "the spread of " + name),
                gap(paths, p -> (lastA[p] - lastB[p]) / Math.max(size, last), "the final value of " + name));
    }

    private static Pilot gap(int paths, IntToDoubleFunction change, String where) {
        Estimate gap = Estimate.of(IntStream.range(0, paths).mapToDouble(change).toArray());
        return new Pilot(Math.abs(gap.mean()), paths == 1 ? 0 : 2 * gap.stderr(), where);
    }

    /** Whether the bias is beyond a limit, and no mere chance. */
    boolean exceeds(double limit) {
        return bias > limit && bias > Rules.CHANCE * doubt;
    }

    String describe() {
        return Double.isInfinite(bias)
                ? "it makes paths " + where
                : "it biases " + where + " by "
                        + (bias > 1 ? "more than 100" : "about " + Numbers.rounded(100 * bias, 2)) + "%";
    }
}
