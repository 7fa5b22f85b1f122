package brink.analysis.longrun;

import brink.analysis.Truth;
import brink.engine.Run;
import brink.engine.state.Workers;
import brink.engine.stats.Estimate;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Recipe;
import brink.model.Scheme;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Whether halving the step, on the same Brownian paths and events, changes the answer. It compares each species' time
 * average and that of its square, where a scheme's bias shows first.
 *
 * @param bias the largest relative bias of the full step that is found
 */
public record StepCheck(Truth smallEnough, double bias, String message) {
    /** The relative bias that a step may have. */
    public static final double TOLERANCE = 0.01;

    public static StepCheck of(Recipe recipe, Workers workers) {
        Recipe used = recipe.with(recipe.run().withPaths(Math.clamp(recipe.run().paths(), 256, 1024)));
        List<Coordinate> species = recipe.model().species();
        List<Expr> squares = species.stream()
                .map(s -> Algebra.apply(Op.POW, new Expr.Name(s.name()), Algebra.num(2)))
                .toList();
        Run whole = new Run(used, squares, workers);
        Run half = new Run(used, squares, UnaryOperator.identity(), plan -> plan.refined(2), workers);
        whole.advanceTo(used.run().tEnd());
        half.advanceTo(used.run().tEnd());
        String step = "The step " + Numbers.exact(used.run().dt());
        if (!whole.simulation().warnings().isEmpty()) {
            return new StepCheck(
                    Truth.FALSE,
                    Double.NaN,
                    step + " cannot be trusted: "
                            + whole.simulation().warnings().getFirst() + ".");
        }
        // The full step's bias is the change times 2^p / (2^p - 1) at order p.
        double factor = used.run().scheme() == Scheme.SPLITTING ? 4.0 / 3 : 2;
        Truth enough = Truth.TRUE;
        double worst = 0;
        String where = "the averages";
        for (int k = 0; k < 2 * species.size(); k++) {
            int s = k / 2;
            int index = k % 2 == 0 ? s : whole.coordinates() + s;
            double[] a = whole.averages(index, new double[used.run().paths()]);
            double[] b = half.averages(index, new double[a.length]);
            Estimate change = Estimate.of(
                    IntStream.range(0, a.length).mapToDouble(p -> a[p] - b[p]).toArray());
            // A species that has all but gone is judged against where it started.
            double scale = Math.max(
                    Estimate.of(b).mean(),
                    Math.pow(1e-3 * used.setting().start(species.get(s).name()), 1 + k % 2));
            double bias = change.mean() == 0 ? 0 : factor * Math.abs(change.mean()) / scale;
            double doubt = change.mean() == 0 ? 0 : 2 * factor * change.stderr() / scale;
            enough = enough.and(
                    bias + doubt <= TOLERANCE ? Truth.TRUE : bias - doubt > TOLERANCE ? Truth.FALSE : Truth.UNKNOWN);
            if (bias > worst) {
                worst = bias;
                where = "the average of " + Names.pretty(species.get(s).name()) + (k % 2 == 0 ? "" : "²");
            }
        }
        String finding = " biases " + where + " by about " + Numbers.rounded(100 * worst, 2) + "%";
        return new StepCheck(
                enough,
                worst,
                step
                        + switch (enough) {
                            case TRUE -> " is small enough: at most it" + finding + ".";
                            case FALSE -> " is too large: it" + finding + ". Use a smaller one.";
                            case UNKNOWN -> " may be too large: it" + finding + ", too near 1% to tell from noise.";
                        });
    }
}
