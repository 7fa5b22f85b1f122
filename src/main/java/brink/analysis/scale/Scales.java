package brink.analysis.scale;

import brink.analysis.Rules;
import brink.analysis.Totals;
import brink.analysis.theory.Waves;
import brink.engine.state.Plan;
import brink.expr.Algebra;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.Numbers;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.MeanFlow;
import brink.model.Zeros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A model's own sizes and rates. They change with its units exactly as densities and rates do. */
public final class Scales {
    /** The share of its size at which a species counts as rare, for finding how fast it then changes. */
    private static final double RARE = 0.01;

    /** With more species than this, only all of them together are made rare. */
    private static final int FEW = 8;

    /** A horizon waits for rare jumps, but only up to this many times its length. */
    private static final double PATIENCE = 25;

    /** Noise that changes this many times faster than anything does in the usual state is followed in shorter steps. */
    private static final double WILD = 4;

    private final Dynamics dynamics;
    private final Forcing forcing;
    private final Probe probe;
    private final Sizes found;
    private final List<Probe.Formula> jacobian = new ArrayList<>();
    private final List<Probe.Formula> variances;
    private final double[] rates;
    private double fastest;

    private Scales(Dynamics dynamics, List<Expr> watched, double horizon) {
        this.dynamics = dynamics;
        forcing = Forcing.of(dynamics, watched, horizon);
        probe = new Probe(MeanFlow.of(dynamics), Math.max(horizon, forcing.period()));
        found = new Sizes(probe);
        List<Coordinate> coordinates = probe.dynamics.coordinates();
        for (Coordinate c : coordinates) {
            Expr flow = dynamics.known(
                    c.isSpecies()
                            ? Algebra.add(Algebra.mul(new Expr.Name(c.name()), probe.rate(c)), c.inflow())
                            : probe.rate(c));
            coordinates.forEach(by -> jacobian.add(probe.size(slope(flow, by.name()))));
        }
        variances = coordinates.stream().map(c -> probe.size(scatter(c))).toList();
        rates = new double[coordinates.size()];
        for (double[] point : points()) {
            double[][] matrix = matrixAt(point);
            fastest = Math.max(fastest, perronRoot(matrix));
            for (int c = 0; c < rates.length; c++) {
                for (int other = 0; other < rates.length; other++) {
                    rates[c] = Math.max(rates[c], Math.sqrt(matrix[c][other]) * Math.sqrt(matrix[other][c]));
                }
            }
        }
    }

    /** Births long ago do not cancel deaths now, so the slopes at each lag add up by size. */
    private static Expr slope(Expr flow, String name) {
        return Algebra.sum(Delays.readings(flow, name).stream()
                .map(reading -> Algebra.apply(Op.ABS, Algebra.partial(flow, reading)))
                .toList());
    }

    /** Of a model whose coefficients have settled. */
    public static Scales of(Dynamics dynamics) {
        return of(dynamics, List.of());
    }

    /** The same, with the seasons of some expressions that are to be averaged. */
    public static Scales of(Dynamics dynamics, List<Expr> watched) {
        return new Scales(dynamics, watched, 0);
    }

    /** Of a run to a horizon, with whatever its coefficients do on the way. */
    public static Scales of(Dynamics dynamics, double horizon) {
        return new Scales(dynamics, List.of(), horizon);
    }

    /** Each coordinate's size alone, which is much cheaper. */
    public static double[] sizesOf(Dynamics dynamics) {
        return new Sizes(new Probe(
                        MeanFlow.of(dynamics),
                        Waves.clocksOf(dynamics, List.of()).stream()
                                .mapToDouble(Waves.Clock::period)
                                .max()
                                .orElse(0)))
                .sizes;
    }

    /** Each species' default extinction level, to two digits: 0 for one that can reach it. */
    public static List<Double> levels(Dynamics dynamics) {
        double[] sizes = sizesOf(dynamics);
        Set<String> mortal = Zeros.of(dynamics).mortal();
        return IntStream.range(0, dynamics.equations().species().size())
                .mapToObj(s -> {
                    double start = dynamics.coordinates().get(s).initial().constant();
                    return mortal.contains(dynamics.coordinates().get(s).name())
                            ? 0.0
                            : Double.parseDouble(Numbers.rounded(
                                    Rules.LEVEL * (start > 0 ? Math.min(start, sizes[s]) : sizes[s]), 2));
                })
                .toList();
    }

    /** How fast noise and jumps spread a species' log, or a variable in proportion to itself. */
    private Expr scatter(Coordinate c) {
        List<Expr> parts = new ArrayList<>();
        for (Equations.Brownian source : probe.dynamics.equations().allBrownians()) {
            Expr loading = source.loading().getOrDefault(c.name(), Algebra.ZERO);
            Expr relative = c.isSpecies() ? loading : Algebra.derivative(loading, c.name());
            parts.add(Algebra.mul(relative, relative));
        }
        for (Equations.Jump jump : probe.dynamics.equations().jumps()) {
            Expr log = Algebra.apply(Op.LN, Algebra.add(Algebra.ONE, jump.size().getOrDefault(c.name(), Algebra.ZERO)));
            // A huge jump is one event, however far it goes.
            parts.add(dynamics.levy(jump, Algebra.apply(Op.TANH, Algebra.mul(log, log))));
        }
        return Algebra.sum(parts);
    }

    /** The usual state; that with the variables astray; with all species rare; and with each. */
    private List<double[]> points() {
        int species = dynamics.equations().species().size();
        double[] astray = found.typical.clone();
        double[] rare = found.typical.clone();
        Arrays.setAll(astray, c -> found.typical[c] + (c < species ? 0 : found.sizes[c]));
        Arrays.setAll(rare, c -> found.typical[c] * (c < species ? RARE : 1));
        List<double[]> points = new ArrayList<>(List.of(found.typical, astray, rare));
        IntStream.range(0, species > FEW ? 0 : species).forEach(s -> points.add(Sizes.with(found.typical, s, rare[s])));
        return points;
    }

    /** The sizes of the Jacobian's entries, in units of the coordinates' sizes, with the noise on the diagonal. */
    private double[][] matrixAt(double[] state) {
        int n = rates.length;
        double[][] matrix = new double[n][n];
        for (int k = 0; k < n * n; k++) {
            matrix[k / n][k % n] = jacobian.get(k).mean(state) * (size(k % n) / size(k / n))
                    + (k / n == k % n ? variances.get(k / n).mean(state) : 0);
        }
        return matrix;
    }

    /** The largest eigenvalue of a matrix with no negative entry, which no choice of units changes. */
    private static double perronRoot(double[][] matrix) {
        int rounds = 40;
        double[] vector = new double[matrix.length];
        Arrays.fill(vector, 1);
        double logGrowth = 0;
        for (int round = 0; round < rounds; round++) {
            double[] next = new double[vector.length];
            for (int k = 0; k < vector.length * vector.length; k++) {
                next[k / vector.length] += matrix[k / vector.length][k % vector.length] * vector[k % vector.length];
            }
            double norm = Arrays.stream(next).max().orElse(0);
            if (norm == 0) {
                return 0;
            }
            Arrays.setAll(vector, c -> next[c] / norm);
            logGrowth += round >= rounds / 2 ? StrictMath.log(norm) : 0;
        }
        return StrictMath.exp(2 * logGrowth / rounds);
    }

    public Dynamics dynamics() {
        return dynamics;
    }

    public Totals totals() {
        return found.totals;
    }

    public Forcing forcing() {
        return forcing;
    }

    public double size(int coordinate) {
        return found.sizes[coordinate];
    }

    public double typical(int coordinate) {
        return found.typical[coordinate];
    }

    /** The size of an expression's terms in the usual state. */
    public double sizeOf(Expr e) {
        return probe.size(Algebra.magnitude(dynamics.known(e))).mean(found.typical);
    }

    /** How fast a coordinate changes; for one with no rate of its own, how fast the slowest other does. */
    public double rate(int coordinate) {
        return rates[coordinate] > 0 ? rates[coordinate] : slowest();
    }

    /** The fastest rate around the usual state. Where nothing has one, the seasons or events stand in. */
    public double fastest() {
        return fastest > 0 ? fastest : forcing.period() > 0 ? 1 / forcing.period() : events() > 0 ? events() : 1;
    }

    public double fastestAtTheStart() {
        return perronRoot(matrixAt(dynamics.coordinates().stream()
                .mapToDouble(c -> c.initial().constant())
                .toArray()));
    }

    /** How fast two coordinates can drive each other round a cycle, in the usual state. */
    public double turning() {
        double[][] matrix = matrixAt(found.typical);
        return IntStream.range(0, rates.length)
                .boxed()
                .flatMapToDouble(a -> IntStream.range(0, a).mapToDouble(b -> Math.sqrt(matrix[a][b] * matrix[b][a])))
                .max()
                .orElse(0);
    }

    public double slowest() {
        return Arrays.stream(rates).filter(rate -> rate > 0).min().orElse(fastest());
    }

    /** How many jumps and switches a path has in a unit of time. */
    public double events() {
        return jumpRates().sum()
                + switchRates().sum()
                        / Math.max(1, dynamics.equations().states().size());
    }

    private DoubleStream jumpRates() {
        return dynamics.equations().jumps().stream()
                .mapToDouble(jump -> probe.size(jump.rate()).mean(found.typical))
                .filter(rate -> rate > 0);
    }

    private DoubleStream switchRates() {
        return dynamics.equations().transitions().stream()
                .mapToDouble(arrow -> probe.size(arrow.rate()).mean(found.typical))
                .filter(rate -> rate > 0);
    }

    /** Whether some noise depends on the state, which lowers the order of every scheme. */
    public boolean noiseVaries() {
        return dynamics.equations().allBrownians().stream()
                .flatMap(source -> source.loading().values().stream())
                .anyMatch(loading ->
                        dynamics.known(loading).usesAny(dynamics.equations().names()));
    }

    /** The coarsest step for a long run. A whole number of them make a period. */
    public double step() {
        double step = Math.min(Rules.STEP / fastest() / (noiseVaries() ? 2 : 1), forcing.step());
        return forcing.period() > step ? forcing.period() / Math.ceil(forcing.period() / step) : step;
    }

    /** Long enough for the slowest coordinate to settle, for every season, and for a few of each switch. */
    public double settling() {
        double own =
                Rules.SETTLING * Math.max(1 / slowest(), dynamics.lags().max().orElse(0));
        return DoubleStream.of(
                        own,
                        4 * forcing.period(),
                        4
                                * dynamics.equations().pulses().stream()
                                        .filter(pulse -> pulse.trigger().isEmpty())
                                        .flatMap(pulse -> pulse.timing().expressions().stream())
                                        .mapToDouble(
                                                time -> dynamics.known(time).constant())
                                        .max()
                                        .orElse(0),
                        4 / switchRates().min().orElse(Double.POSITIVE_INFINITY),
                        Math.min(PATIENCE * own, 1 / jumpRates().min().orElse(Double.POSITIVE_INFINITY)))
                .max()
                .orElseThrow();
    }

    /** How long a state must last to count as lasting. */
    public double lasting() {
        return Math.max(Rules.LASTING / slowest(), 4 * settling());
    }

    public Plan.Guide guide() {
        return new Plan.Guide(forcing.cuts(), Arrays.stream(found.sizes).boxed().toList(), WILD * fastest());
    }
}
