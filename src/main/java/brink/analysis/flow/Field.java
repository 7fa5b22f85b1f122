package brink.analysis.flow;

import brink.analysis.Communities;
import brink.analysis.Truth;
import brink.analysis.scale.Limit;
import brink.analysis.scale.Scales;
import brink.engine.state.Workers;
import brink.expr.Algebra;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.jspecify.annotations.Nullable;

/** The noise-free vector field of a model that has a fixed one, and its equilibria. */
public final class Field {
    private static final int STARTS = 16;
    private static final int MAX_SPECIES_FOR_ALL_FACES = 6;

    /** What counts as zero, as a share of the terms or the sizes that it is set against. */
    private static final double ROUNDING = 1e-9;

    private final List<Coordinate> coordinates;
    private final int species;
    private final double[] sizes;
    private final List<ToDoubleFunction<double[]>> terms = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> rates = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> nulls = new ArrayList<>();
    private final List<List<ToDoubleFunction<double[]>>> jacobian = new ArrayList<>();
    /** By lag, the Jacobian's entries row by row; only the present's where nothing is delayed. */
    private final Map<Double, List<ToDoubleFunction<double[]>>> lagged = new TreeMap<>();

    private final List<Equilibrium> equilibria = new ArrayList<>();

    /** {@code stable} is {@code UNKNOWN} where the leading eigenvalue is on the imaginary axis, or undefined. */
    public record Equilibrium(double[] point, double[] real, double[] imaginary, Truth stable) {
        /** How many directions lead away. */
        public int escapes() {
            return (int) Arrays.stream(real).filter(part -> part > 0).count();
        }

        public String kind() {
            return stable == Truth.TRUE
                    ? "stable"
                    : stable == Truth.UNKNOWN
                            ? real.length == 0 ? "stability unknown" : "neutral or degenerate"
                            : Arrays.stream(real).anyMatch(part -> part < 0) ? "saddle" : "unstable";
        }

        /** "−0.32 ± 0.11i, −0.5". */
        public String eigenvalues() {
            return IntStream.range(0, real.length)
                    .filter(k -> imaginary[k] >= 0)
                    .mapToObj(k -> Numbers.pretty(real[k], 3)
                            + (imaginary[k] > 0 ? " ± " + Numbers.pretty(imaginary[k], 3) + "i" : ""))
                    .collect(Collectors.joining(", "));
        }
    }

    /** A field that is worked out when it is first asked for, since only the phase plane needs it. */
    public static final class Later {
        private final Setting setting;
        private boolean known;
        private @Nullable Field field;

        public Later(Setting setting) {
            this.setting = setting;
        }

        public synchronized Optional<Field> get() {
            if (!known) {
                field = of(Dynamics.of(setting), Workers.of(1)).orElse(null);
                known = true;
            }
            return Optional.ofNullable(field);
        }
    }

    /** Empty under pulses, switching or seasons. Coefficients that settle are taken at their limits. */
    public static Optional<Field> of(Dynamics dynamics, Workers workers) {
        return fixed(dynamics).map(field -> {
            int species = field.species;
            long all = species == 0 ? 0 : -1L >>> (64 - species);
            LongStream faces = species <= MAX_SPECIES_FOR_ALL_FACES
                    ? LongStream.rangeClosed(0, all)
                    : LongStream.concat(
                            LongStream.of(0, all), LongStream.range(0, species).map(s -> 1L << s));
            faces.forEach(face -> {
                workers.checkpoint();
                field.search(face);
            });
            return field;
        });
    }

    /** The equilibria at which every species is present; none if there is no fixed field. */
    public static List<Equilibrium> inner(Dynamics dynamics) {
        return fixed(dynamics)
                .map(field -> {
                    field.search(-1);
                    return field.equilibria();
                })
                .orElse(List.of());
    }

    static Optional<Field> fixed(Dynamics dynamics) {
        return Optional.of(dynamics.noiseFree())
                .filter(calm -> calm.equations().pulses().isEmpty())
                .flatMap(Limit::of)
                .map(late -> new Dynamics(late.equations().map(late::known), Map.of()))
                .filter(late -> late.equations().expressions().stream()
                        .noneMatch(e -> e.uses(Algebra.TIME)
                                || e.usesAny(late.equations().states())))
                .map(Field::new);
    }

    private Field(Dynamics dynamics) {
        coordinates = dynamics.coordinates();
        species = dynamics.equations().species().size();
        sizes = Scales.sizesOf(dynamics);
        List<String> names = dynamics.equations().names();
        lagged.put(0.0, new ArrayList<>());
        dynamics.lags().forEach(lag -> lagged.put(lag, new ArrayList<>()));
        for (Coordinate c : coordinates) {
            Expr self = new Expr.Name(c.name());
            Expr rate = c.isSpecies() ? Algebra.add(Algebra.mul(self, c.drift()), c.inflow()) : c.drift();
            rates.add(Algebra.function(rate, names));
            lagged.forEach((lag, entries) -> names.forEach(name -> entries.add(Algebra.function(
                    Algebra.sum(Delays.readings(rate, name).stream()
                            .filter(reading -> (reading instanceof Expr.Apply delay
                                            ? delay.right().constant()
                                            : 0)
                                    == lag)
                            .map(reading -> Algebra.partial(rate, reading))
                            .toList()),
                    names))));
            terms.add(Algebra.function(Algebra.magnitude(rate), names));
            nulls.add(Algebra.function(Algebra.add(c.drift(), Algebra.div(c.inflow(), self)), names));
            jacobian.add(names.stream()
                    .map(name -> Algebra.function(Algebra.derivative(rate, name), names))
                    .toList());
        }
    }

    public List<Equilibrium> equilibria() {
        return Collections.unmodifiableList(equilibria);
    }

    /** Zero on the coordinate's nullcline: per capita for a species, so that the axis itself is not part of it. */
    public double nullcline(int coordinate, double[] state) {
        return nulls.get(coordinate).applyAsDouble(state);
    }

    /** Where coordinates that a plane does not show are held: at the fullest equilibrium, a stable one by choice. */
    public double[] anchor() {
        return equilibria.stream()
                .max(Comparator.<Equilibrium>comparingLong(
                                e -> Arrays.stream(e.point).filter(v -> v != 0).count())
                        .thenComparing(Equilibrium::stable))
                .map(e -> e.point.clone())
                .orElseGet(this::start);
    }

    private double[] start() {
        return coordinates.stream().mapToDouble(c -> c.initial().constant()).toArray();
    }

    private void search(long face) {
        int[] free = IntStream.range(0, coordinates.size())
                .filter(c -> c >= species || Communities.has(face, c))
                .toArray();
        HaltonSequenceGenerator halton = new HaltonSequenceGenerator(Math.clamp(free.length, 1, 40));
        halton.skipTo(1);
        for (int attempt = 0; attempt < (free.length == 0 ? 1 : STARTS); attempt++) {
            double[] spread = halton.nextVector();
            double[] state = new double[coordinates.size()];
            for (int k = 0; k < free.length; k++) {
                Coordinate c = coordinates.get(free[k]);
                double from = c.initial().constant();
                double offset = attempt == 0 ? 0 : 2 * spread[k % spread.length] - 1;
                state[free[k]] = c.isSpecies()
                        ? (from > 0 && attempt % 4 == 0 ? from : sizes[free[k]])
                                * StrictMath.exp(5 * offset * Math.abs(offset))
                        : from + 2 * offset * sizes[free[k]];
            }
            if (converges(state, free)
                    && isAtRest(state)
                    && equilibria.size() < 64
                    && equilibria.stream().noneMatch(e -> isNear(e.point, state))) {
                equilibria.add(classify(state));
            }
        }
    }

    /** The equilibrium that a state leads to, with the same species present. */
    Optional<Equilibrium> near(double[] from) {
        double[] state = from.clone();
        int[] free = IntStream.range(0, state.length)
                .filter(c -> c >= species || from[c] > 0)
                .toArray();
        return converges(state, free) && isAtRest(state) ? Optional.of(classify(state)) : Optional.empty();
    }

    double size(int coordinate) {
        return sizes[coordinate];
    }

    /** Newton's method on the per-capita rates, in steps that keep densities positive. */
    private boolean converges(double[] state, int[] free) {
        for (int iteration = 0; iteration < 40 && free.length > 0; iteration++) {
            double[][] matrix = new double[free.length][free.length];
            double[] residual = new double[free.length];
            for (int i = 0; i < free.length; i++) {
                double per = coordinates.get(free[i]).isSpecies() ? state[free[i]] : 1;
                residual[i] = nullcline(free[i], state);
                for (int j = 0; j < free.length; j++) {
                    matrix[i][j] = jacobian.get(free[i]).get(free[j]).applyAsDouble(state) / per;
                }
                matrix[i][i] -= coordinates.get(free[i]).isSpecies() ? residual[i] / per : 0;
                // Each column in units of its coordinate and each row in units of its largest entry, so that no unit
                // makes it singular.
                double[] row = matrix[i];
                Arrays.setAll(row, j -> row[j] * unit(free[j], state));
                double largest = Arrays.stream(row).map(Math::abs).max().orElseThrow();
                Arrays.setAll(row, j -> row[j] / largest);
                residual[i] /= largest;
            }
            double[] move;
            try {
                move = new LUDecomposition(MatrixUtils.createRealMatrix(matrix), 1e-14)
                        .getSolver()
                        .solve(new ArrayRealVector(residual, false))
                        .toArray();
            } catch (MathIllegalArgumentException _) {
                return false;
            }
            boolean still = true;
            for (int i = 0; i < free.length; i++) {
                double old = state[free[i]];
                boolean isSpecies = coordinates.get(free[i]).isSpecies();
                double change = move[i] * unit(free[i], state);
                state[free[i]] = isSpecies ? Math.min(10 * old, Math.max(old / 10, old - change)) : old - change;
                still &= Math.abs(move[i]) <= ROUNDING / 100;
            }
            if (still) {
                return true;
            }
        }
        return free.length == 0;
    }

    private double unit(int c, double[] state) {
        return c < species ? state[c] : Math.max(Math.abs(state[c]), sizes[c]);
    }

    /** A variable at rest at 0 has no terms there, so its size gives them. */
    private boolean isAtRest(double[] state) {
        double[] units = IntStream.range(0, state.length)
                .mapToDouble(c -> unit(c, state))
                .toArray();
        return IntStream.range(0, state.length)
                .allMatch(c -> Math.abs(rates.get(c).applyAsDouble(state))
                        <= 10 * ROUNDING * terms.get(c).applyAsDouble(c < species ? state : units));
    }

    boolean isNear(double[] a, double[] b) {
        return IntStream.range(0, a.length).allMatch(c -> Math.abs(a[c] - b[c]) <= 1e-6 * (unit(c, a) + unit(c, b)));
    }

    private Equilibrium classify(double[] state) {

        // The library's tolerances are absolute, so it gets a similar matrix with entries of order 1.
        IntToDoubleFunction unit = c -> state[c] == 0 ? sizes[c] : unit(c, state);
        List<Spectrum.Term> parts = new ArrayList<>();
        lagged.forEach((lag, entries) -> {
            double[][] part = new double[state.length][state.length];
            for (int k = 0; k < entries.size(); k++) {
                part[k / state.length][k % state.length] = entries.get(k).applyAsDouble(state)
                        * (unit.applyAsDouble(k % state.length) / unit.applyAsDouble(k / state.length));
            }
            if (lag == 0 || Arrays.stream(part).flatMapToDouble(Arrays::stream).anyMatch(entry -> entry != 0)) {
                parts.add(new Spectrum.Term(lag, MatrixUtils.createRealMatrix(part)));
            }
        });
        double[][] matrix = Spectrum.generator(parts).map(RealMatrix::getData).orElse(new double[][] {{Double.NaN}});
        double scale = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(matrix)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .max()
                        .orElse(0));
        if (Double.isFinite(scale)) {
            try {
                EigenDecomposition eigen = new EigenDecomposition(
                        MatrixUtils.createRealMatrix(matrix).scalarMultiply(1 / scale));
                double[] real = eigen.getRealEigenvalues();
                double[] imaginary = eigen.getImagEigenvalues();
                double top = Arrays.stream(real).max().orElseThrow();
                // Of the endless roots that a delay gives, only those that grow, and the first that does not, are kept.
                double last = parts.size() == 1
                        ? Double.NEGATIVE_INFINITY
                        : Arrays.stream(real).filter(part -> part < 0).max().orElse(0);
                int[] kept = IntStream.range(0, real.length)
                        .filter(k -> real[k] >= last)
                        .toArray();
                return new Equilibrium(
                        state,
                        Arrays.stream(kept)
                                .mapToDouble(k -> Math.abs(real[k]) < ROUNDING ? 0 : real[k] * scale)
                                .toArray(),
                        Arrays.stream(kept)
                                .mapToDouble(k -> imaginary[k] * scale)
                                .toArray(),
                        Math.abs(top) < ROUNDING ? Truth.UNKNOWN : Truth.of(top < 0));
            } catch (MathIllegalStateException | MathArithmeticException expected) {
                // A zero or defective matrix has no verdict.
            }
        }
        return new Equilibrium(
                state,
                new double[0],
                new double[0],
                parts.size() > 1 && Spectrum.surelyGrows(parts) ? Truth.FALSE : Truth.UNKNOWN);
    }
}
