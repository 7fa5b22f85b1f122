package brink.analysis.scale;

import brink.analysis.Rules;
import brink.analysis.Totals;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.model.Coordinate;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/**
 * Finds each coordinate's size from the equations, so that it follows the units and not the start. A species' size is
 * the density at which it stops growing, or at which it begins to affect anyone's growth, whichever is more. These are
 * guides for starts and tolerances, good to a factor of a few: no verdict rests on them.
 */
final class Sizes {
    /** Each round lets a size follow those of the others. */
    private static final int ROUNDS = 3;

    /** The search covers this many powers of e on either side of the start, in strides of {@link #STRIDE}. */
    private static final double REACH = 90;

    private static final double STRIDE = 2;
    private static final double RESOLUTION = 0.01;

    /** Where each coordinate usually is. For a species that is its size; a variable's may be 0 or negative. */
    final double[] typical;

    final double[] sizes;
    final Totals totals;

    private final Probe probe;
    private final List<Coordinate> coordinates;
    private final List<Expr> rates;
    private final List<Probe.Formula> values;
    private final List<Probe.Formula> terms;

    Sizes(Probe probe) {
        this.probe = probe;
        totals = Totals.of(probe.dynamics);
        coordinates = probe.dynamics.coordinates();
        rates = coordinates.stream().map(probe::rate).toList();
        values = rates.stream().map(probe::of).toList();
        terms = coordinates.stream()
                .map(c -> probe.of(Algebra.magnitude(probe.dynamics.known(c.drift()))))
                .toList();
        typical = coordinates.stream().mapToDouble(c -> c.initial().constant()).toArray();
        sizes = new double[typical.length];
        for (int round = 0; round < ROUNDS; round++) {
            for (int c = 0; c < sizes.length; c++) {
                double size = coordinates.get(c).isSpecies() ? ofSpecies(c) : ofVariable(c);
                double start = Math.abs(coordinates.get(c).initial().constant());
                sizes[c] = size > 0 && Double.isFinite(size) ? size : start > 0 ? start : 1;
                typical[c] = coordinates.get(c).isSpecies() ? sizes[c] : typical[c];
            }
            share();
        }
    }

    /** The members of a conserved total can only be as large as their shares of it. */
    private void share() {
        List<String> names = probe.dynamics.equations().names();
        for (Totals.Total total : totals.all()) {
            total.weights().forEach((name, weight) -> {
                int c = names.indexOf(name);
                sizes[c] = Math.clamp(sizes[c], Rules.LEVEL * total.value() / weight, total.value() / weight);
                typical[c] = sizes[c];
            });
        }
        double[] kept = totals.kept(names, typical);
        System.arraycopy(kept, 0, typical, 0, kept.length);
    }

    private double ofSpecies(int c) {
        double[] alone = typical.clone();
        Arrays.fill(alone, 0, probe.dynamics.equations().species().size(), 0);
        double centre = typical[c] > 0 ? StrictMath.log(typical[c]) : 0;
        double onset = onset(c, centre);
        // What the others could support at their own sizes is far more than they will, so it comes last.
        double size = DoubleStream.of(
                        ceiling(c, alone, centre), onset > 0 ? onset : ceiling(c, typical, centre), stocking(c))
                .max()
                .orElseThrow();
        double cap = cap(c, centre);
        return size > 0 ? Math.min(size, cap) : Double.isFinite(cap) ? cap : 0;
    }

    /** The lowest density above its start at which a pulse cuts it back, or ∞. */
    private double cap(int c, double centre) {
        double start = StrictMath.log(coordinates.get(c).initial().constant());
        return probe.dynamics.equations().pulses().stream()
                .filter(pulse -> pulse.set().containsKey(coordinates.get(c).name()))
                .flatMap(pulse -> pulse.trigger().stream())
                .map(when -> probe.of(when.margin()))
                .<DoublePredicate>map(margin -> log -> margin.mean(with(typical, c, StrictMath.exp(log))) >= 0)
                .filter(fires -> Double.isFinite(start) && !fires.test(start) && fires.test(centre + REACH))
                .mapToDouble(fires -> bisect(fires, start, centre + REACH))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The highest density at which growth turns negative, or 0. */
    private double ceiling(int c, double[] others, double centre) {
        Probe.Formula inflow = probe.of(coordinates.get(c).inflow());
        DoublePredicate shrinks = log -> {
            double[] state = with(others, c, StrictMath.exp(log));
            return !(values.get(c).mean(state) + inflow.mean(state) / state[c] > 0);
        };
        for (double log = centre + REACH; log > centre - REACH && shrinks.test(log); log -= STRIDE) {
            if (!shrinks.test(log - STRIDE)) {
                return bisect(shrinks, log - STRIDE, log);
            }
        }
        return 0;
    }

    /** The lowest density at which it changes someone's rate by half of that rate's own terms, or 0. */
    private double onset(int c, double centre) {
        double lowest = Double.POSITIVE_INFINITY;
        double[] rare = with(typical, c, StrictMath.exp(centre - REACH));
        double[] empty = rare.clone();
        Arrays.setAll(
                empty, k -> k != c && coordinates.get(k).isSpecies() ? typical[k] * StrictMath.exp(-REACH) : rare[k]);
        for (int other = 0; other < sizes.length; other++) {
            if (rates.get(other).uses(new Expr.Name(coordinates.get(c).name()))) {
                Probe.Formula rate = values.get(other);
                double base = rate.mean(rare);
                // Terms that others bring would let the sizes raise each other without end.
                double own = terms.get(other).mean(empty);
                double half = (own > Rules.FLOOR * terms.get(other).mean(rare) ? own : Math.abs(base)) / 2;
                DoublePredicate felt =
                        log -> !(Math.abs(rate.mean(with(typical, c, StrictMath.exp(log))) - base) < half);
                // A rate that is felt at once, such as a pure power of the density, sets no size.
                if (felt.test(centre + REACH)
                        && !felt.test(centre - REACH / 2)
                        && !felt.test(centre - REACH + STRIDE)) {
                    lowest = Math.min(lowest, bisect(felt, centre - REACH / 2, centre + REACH));
                }
            }
        }
        return Double.isFinite(lowest) ? lowest : 0;
    }

    /** The most that a pulse adds or takes, whatever there was. */
    private double stocking(int c) {
        return probe.dynamics.equations().pulses().stream()
                .mapToDouble(pulse -> probe.size(
                                pulse.set().getOrDefault(coordinates.get(c).name(), Algebra.ZERO))
                        .mean(with(typical, c, 0)))
                .max()
                .orElse(0);
    }

    /** Moves the variable to where its drift vanishes, if it is drawn there, and returns how far it may stray. */
    private double ofVariable(int c) {
        String name = coordinates.get(c).name();
        Probe.Formula slope = probe.of(Algebra.derivative(rates.get(c), name));
        double pull = 0;
        for (int k = 0; k < 8 && slope.mean(typical) < 0; k++) {
            pull = -slope.mean(typical);
            double next = typical[c] + values.get(c).mean(typical) / pull;
            typical[c] = Double.isFinite(next) ? next : typical[c];
        }
        double noise = pull == 0
                ? 0
                : Math.sqrt(
                        probe.size(probe.dynamics.equations().variance(name)).mean(typical) / (2 * pull));
        double pushed = pull == 0 ? 0 : probe.size(rates.get(c)).mean(typical) / pull;
        double size = DoubleStream.of(Math.abs(typical[c]), noise, pushed, stocking(c))
                .max()
                .orElseThrow();
        // What Newton's method leaves of a root at 0 is no size.
        return size > Rules.FLOOR * Math.abs(coordinates.get(c).initial().constant()) ? size : 0;
    }

    /** The density at which a test of its log turns true. */
    private static double bisect(DoublePredicate test, double falseAt, double trueAt) {
        double low = falseAt;
        double high = trueAt;
        while (high - low > RESOLUTION) {
            double middle = (low + high) / 2;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return StrictMath.exp((low + high) / 2);
    }

    static double[] with(double[] state, int c, double value) {
        double[] changed = state.clone();
        changed[c] = value;
        return changed;
    }
}
