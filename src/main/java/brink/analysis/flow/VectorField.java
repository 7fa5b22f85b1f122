package brink.analysis.flow;

import brink.analysis.Truth;
import brink.analysis.scale.LimitingEquations;
import brink.analysis.scale.Scales;
import brink.analysis.structure.SpeciesSet;
import brink.engine.state.Workers;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.model.equations.Coordinate;
import brink.model.equations.Equations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.jspecify.annotations.Nullable;

/** The vector field of a model without its noise, and its equilibria. Only an autonomous model has one. */
public final class VectorField {

    /** The most equilibria that are kept, since a model with a conserved total has a continuum of them. */
    static final int MAX_EQUILIBRIA = 64;

    /** The relative accuracy to which equilibria are wanted. The two tolerances below follow from it. */
    private static final double RELATIVE_TOLERANCE = 1e-9;

    /** Newton's method stops once no coordinate moves by more than this share of itself. */
    private static final double NEWTON_TOLERANCE = RELATIVE_TOLERANCE / 100;

    /** A rate counts as 0 if it is within this share of the terms that cancel in it. */
    private static final double RESIDUAL_TOLERANCE = 10 * RELATIVE_TOLERANCE;

    private final List<Coordinate> coordinates;
    private final int speciesCount;
    private final double[] sizes;
    private final List<ToDoubleFunction<double[]>> termMagnitudes = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> rates = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> nullclineFunctions = new ArrayList<>();
    private final List<List<ToDoubleFunction<double[]>>> jacobian = new ArrayList<>();
    private final Linearisation linearisation;

    private final List<Equilibrium> equilibria = new ArrayList<>();

    /** {@code stable} is {@code UNKNOWN} where the leading eigenvalue is on the imaginary axis, or undefined. */
    public record Equilibrium(double[] point, double[] realParts, double[] imaginaryParts, Truth stable) {
        /** The number of eigenvalues with a positive real part. */
        public int unstableDimension() {
            return (int) Arrays.stream(realParts).filter(part -> part > 0).count();
        }

        public String stabilityLabel() {
            return switch (stable) {
                case TRUE -> "stable";
                case UNKNOWN -> realParts.length == 0 ? "stability unknown" : "neutral or degenerate";
                case FALSE -> Arrays.stream(realParts).anyMatch(part -> part < 0) ? "saddle" : "unstable";
            };
        }

        /** The eigenvalues as text, such as "−0.32 ± 0.11i, −0.5". */
        public String eigenvaluesAsText() {
            return IntStream.range(0, realParts.length)
                    .filter(k -> imaginaryParts[k] >= 0)
                    .mapToObj(k -> Numbers.pretty(realParts[k], 3)
                            + (imaginaryParts[k] > 0 ? " ± " + Numbers.pretty(imaginaryParts[k], 3) + "i" : ""))
                    .collect(Collectors.joining(", "));
        }
    }

    /** A field that is worked out when it is first asked for, since only the phase plane needs it. */
    public static final class LazyVectorField {
        private final Setting setting;
        private boolean computed;
        private @Nullable VectorField field;

        public LazyVectorField(Setting setting) {
            this.setting = setting;
        }

        public boolean isOf(Model model) {
            return setting.model().equals(model);
        }

        /** Whether the two differ only in what the noise-free model leaves out. */
        public boolean isSameAs(LazyVectorField other) {
            return withoutNoise().equals(other.withoutNoise());
        }

        private Equations withoutNoise() {
            Dynamics dynamics = Dynamics.of(setting).noiseFree();
            return dynamics.equations().map(dynamics::substituteConstants);
        }

        public synchronized Optional<VectorField> get() {
            if (!computed) {
                field = of(Dynamics.of(setting), Workers.of(1)).orElse(null);
                computed = true;
            }
            return Optional.ofNullable(field);
        }
    }

    /** Empty under pulses, switching or seasons. Coefficients that settle are taken at their limits. */
    public static Optional<VectorField> of(Dynamics dynamics, Workers workers) {
        return autonomous(dynamics).map(field -> {
            for (long face : field.facesToSearch()) {
                workers.checkpoint();
                field.searchFace(face);
            }
            return field;
        });
    }

    /** Faces double with each species. Beyond this many, only those with no species, one or all are searched. */
    private static final int MAX_SPECIES_FOR_ALL_FACES = 6;

    /** A face of the state space is the set of species that are present on it, one bit for each. */
    private long[] facesToSearch() {
        long all = speciesCount == 0 ? 0 : -1L >>> (Long.SIZE - speciesCount);
        if (speciesCount <= MAX_SPECIES_FOR_ALL_FACES) {
            return LongStream.rangeClosed(0, all).toArray();
        }
        return LongStream.concat(
                        LongStream.of(0, all), LongStream.range(0, speciesCount).map(s -> 1L << s))
                .toArray();
    }

    /** The face on which every species is present. */
    private static final long INTERIOR = -1;

    /** The equilibria at which every species is present; none if the model is not autonomous. */
    public static List<Equilibrium> interiorEquilibria(Dynamics dynamics) {
        return autonomous(dynamics)
                .map(field -> {
                    field.searchFace(INTERIOR);
                    return field.equilibria();
                })
                .orElse(List.of());
    }

    /** The field alone, with no search for equilibria. Empty if the model is not autonomous. */
    static Optional<VectorField> autonomous(Dynamics dynamics) {
        Dynamics noiseFree = dynamics.noiseFree();
        if (!noiseFree.equations().pulses().isEmpty()) {
            return Optional.empty();
        }
        return LimitingEquations.of(noiseFree)
                .map(limit -> new Dynamics(limit.equations().map(limit::substituteConstants), Map.of()))
                .filter(VectorField::isAutonomous)
                .map(VectorField::new);
    }

    private static boolean isAutonomous(Dynamics dynamics) {
        return dynamics.equations().expressions().stream()
                .noneMatch(e ->
                        e.uses(Algebra.TIME) || e.usesAny(dynamics.equations().states()));
    }

    private VectorField(Dynamics dynamics) {
        coordinates = dynamics.coordinates();
        speciesCount = dynamics.equations().species().size();
        sizes = Scales.sizesOf(dynamics);
        List<String> names = dynamics.equations().names();
        List<Expr> timeDerivatives = new ArrayList<>();
        for (Coordinate c : coordinates) {
            Expr self = new Expr.Name(c.name());
            Expr rate = c.isSpecies() ? Algebra.add(Algebra.mul(self, c.drift()), c.inflow()) : c.drift();
            rates.add(Algebra.toFunction(rate, names));
            timeDerivatives.add(rate);
            termMagnitudes.add(Algebra.toFunction(Algebra.sumOfMagnitudes(rate), names));
            nullclineFunctions.add(Algebra.toFunction(Algebra.add(c.drift(), Algebra.div(c.inflow(), self)), names));
            jacobian.add(names.stream()
                    .map(name -> Algebra.toFunction(Algebra.derivative(rate, name), names))
                    .toList());
        }
        linearisation = new Linearisation(dynamics, timeDerivatives);
    }

    public List<Equilibrium> equilibria() {
        return Collections.unmodifiableList(equilibria);
    }

    /** Zero on the coordinate's nullcline: per capita for a species, so that the axis itself is not part of it. */
    public double nullcline(int coordinate, double[] state) {
        return nullclineFunctions.get(coordinate).applyAsDouble(state);
    }

    /**
     * The state at which a phase plane holds the coordinates that it does not show: the equilibrium with most of them
     * non-zero, a stable one if there is a choice, or else the initial state.
     */
    public double[] referenceState() {
        return equilibria.stream()
                .max(Comparator.<Equilibrium>comparingLong(
                                e -> Arrays.stream(e.point).filter(v -> v != 0).count())
                        .thenComparing(Equilibrium::stable))
                .map(e -> e.point.clone())
                .orElseGet(this::initialState);
    }

    private double[] initialState() {
        return coordinates.stream()
                .mapToDouble(c -> c.initial().constantValue())
                .toArray();
    }

    /** Newton's method is started this many times on each face, since a face can hold several equilibria. */
    private static final int STARTS_PER_FACE = 16;

    /** The most that the generator supports. Further coordinates reuse its dimensions. */
    private static final int MAX_HALTON_DIMENSION = 40;

    private void searchFace(long face) {
        int[] free = IntStream.range(0, coordinates.size())
                .filter(c -> c >= speciesCount || new SpeciesSet(face).has(c))
                .toArray();
        HaltonSequenceGenerator halton = new HaltonSequenceGenerator(Math.clamp(free.length, 1, MAX_HALTON_DIMENSION));
        halton.skipTo(1);
        for (int attempt = 0; attempt < (free.length == 0 ? 1 : STARTS_PER_FACE); attempt++) {
            double[] state = startingPoint(free, attempt, halton.nextVector());
            if (solveByNewton(state, free)
                    && isEquilibrium(state)
                    && equilibria.size() < MAX_EQUILIBRIA
                    && equilibria.stream().noneMatch(e -> isSamePoint(e.point, state))) {
                equilibria.add(classify(state));
            }
        }
    }

    /** One start in this many is spread about the initial densities, and the others about the species' own scales. */
    private static final int INITIAL_STATE_INTERVAL = 4;

    /** A species starts within this many powers of e of its centre: enough to reach an Allee threshold far below it. */
    private static final double SPECIES_LOG_SPREAD = 5;

    /** A variable, which may be negative, starts within this many times its scale of its initial value. */
    private static final double VARIABLE_SPREAD = 2;

    /** The first attempt starts at the centre, and the others at quasi-random points around it. */
    private double[] startingPoint(int[] free, int attempt, double[] uniforms) {
        double[] state = new double[coordinates.size()];
        for (int k = 0; k < free.length; k++) {
            int c = free[k];
            double initial = coordinates.get(c).initial().constantValue();
            double offset = attempt == 0 ? 0 : 2 * uniforms[k % uniforms.length] - 1;
            if (coordinates.get(c).isSpecies()) {
                double centre = initial > 0 && attempt % INITIAL_STATE_INTERVAL == 0 ? initial : sizes[c];
                state[c] = centre * StrictMath.exp(SPECIES_LOG_SPREAD * offset * Math.abs(offset));
            } else {
                state[c] = initial + VARIABLE_SPREAD * offset * sizes[c];
            }
        }
        return state;
    }

    /** The equilibrium to which Newton's method converges from a state, with the same species present. */
    Optional<Equilibrium> equilibriumFrom(double[] from) {
        double[] state = from.clone();
        int[] free = IntStream.range(0, state.length)
                .filter(c -> c >= speciesCount || from[c] > 0)
                .toArray();
        return solveByNewton(state, free) && isEquilibrium(state) ? Optional.of(classify(state)) : Optional.empty();
    }

    double size(int coordinate) {
        return sizes[coordinate];
    }

    /** Enough to cross many orders of magnitude in damped steps, and then to converge. */
    private static final int MAX_NEWTON_ITERATIONS = 40;

    /** One step changes a density by at most this factor, which keeps it positive. */
    private static final double MAX_DENSITY_FACTOR = 10;

    /**
     * Damped Newton's method on the per-capita rates. It moves the {@code free} coordinates of {@code state} in place.
     */
    private boolean solveByNewton(double[] state, int[] free) {
        if (free.length == 0) {
            return true;
        }
        for (int iteration = 0; iteration < MAX_NEWTON_ITERATIONS; iteration++) {
            Optional<double[]> solved = newtonStep(state, free);
            if (solved.isEmpty()) {
                return false;
            }
            double[] step = solved.get();
            boolean converged = true;
            for (int i = 0; i < free.length; i++) {
                int c = free[i];
                double old = state[c];
                double next = old - step[i] * localScale(c, state);
                state[c] = coordinates.get(c).isSpecies()
                        ? Math.min(MAX_DENSITY_FACTOR * old, Math.max(old / MAX_DENSITY_FACTOR, next))
                        : next;
                converged &= Math.abs(step[i]) <= NEWTON_TOLERANCE;
            }
            if (converged) {
                return true;
            }
        }
        return false;
    }

    /** Each row's largest entry is 1, so a smaller pivot is rounding error. */
    private static final double SINGULAR_PIVOT = 1e-14;

    /**
     * Solves J·step = g, for the per-capita rates g and their Jacobian J. Empty if J is singular. So that no choice of
     * units makes it so, each column is scaled by its coordinate's {@link #localScale} and each row by its largest entry. The
     * step is in those units.
     */
    private Optional<double[]> newtonStep(double[] state, int[] free) {
        double[][] matrix = new double[free.length][];
        double[] residual = new double[free.length];
        for (int i = 0; i < free.length; i++) {
            int c = free[i];
            boolean isSpecies = coordinates.get(c).isSpecies();
            double divisor = isSpecies ? state[c] : 1;
            double perCapita = nullcline(c, state);
            double[] row = new double[free.length];
            Arrays.setAll(row, j -> jacobian.get(c).get(free[j]).applyAsDouble(state) / divisor);
            if (isSpecies) {
                // The quotient rule: ∂(f/x)/∂x = (∂f/∂x)/x − (f/x)/x.
                row[i] -= perCapita / divisor;
            }
            Arrays.setAll(row, j -> row[j] * localScale(free[j], state));
            double largest = Arrays.stream(row).map(Math::abs).max().orElseThrow();
            Arrays.setAll(row, j -> row[j] / largest);
            matrix[i] = row;
            residual[i] = perCapita / largest;
        }
        try {
            return Optional.of(new LUDecomposition(MatrixUtils.createRealMatrix(matrix), SINGULAR_PIVOT)
                    .getSolver()
                    .solve(new ArrayRealVector(residual, false))
                    .toArray());
        } catch (MathIllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** The magnitude against which a change in a coordinate is measured. */
    private double localScale(int c, double[] state) {
        return c < speciesCount ? state[c] : Math.max(Math.abs(state[c]), sizes[c]);
    }

    /**
     * Whether every rate is negligible beside its terms. A variable's terms can all vanish at 0, so they are taken at
     * its scale.
     */
    private boolean isEquilibrium(double[] state) {
        double[] units = IntStream.range(0, state.length)
                .mapToDouble(c -> localScale(c, state))
                .toArray();
        return IntStream.range(0, state.length)
                .allMatch(c -> Math.abs(rates.get(c).applyAsDouble(state))
                        <= RESIDUAL_TOLERANCE * termMagnitudes.get(c).applyAsDouble(c < speciesCount ? state : units));
    }

    /** States this close, relatively, are one equilibrium: far above the solver's error. */
    private static final double SAME_POINT_TOLERANCE = 1e-6;

    boolean isSamePoint(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .allMatch(c -> Math.abs(a[c] - b[c]) <= SAME_POINT_TOLERANCE * (localScale(c, a) + localScale(c, b)));
    }

    private Equilibrium classify(double[] state) {

        double[] units = new double[state.length];
        Arrays.setAll(units, c -> state[c] == 0 ? sizes[c] : localScale(c, state));
        return linearisation.classify(state, units);
    }
}
