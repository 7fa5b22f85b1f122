package brink.model.dynamics;

import brink.expr.Algebra;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.LastResult;
import brink.expr.Op;
import brink.expr.numeric.Asymptotics;
import brink.model.equations.Coordinate;
import brink.model.equations.Equations;
import brink.model.equations.MarkDistribution;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which species can reach exactly zero, found by evaluating their equations at very low densities.
 *
 * @param canReachZero the species that can reach zero
 * @param onLinearScale the species that are simulated on a linear scale and not a log scale: those that diffuse or drift to
 *     zero, those that only events change, and those that exchange individuals with any of these
 * @param isFinitePopulation whether the population is finite: there is demographic noise, or an event can remove the last
 *     individual
 * @param isPureJump whether only events change the state, so that it can be simulated exactly, with no time step
 */
public record ZeroReachability(
        Set<String> canReachZero, Set<String> onLinearScale, boolean isFinitePopulation, boolean isPureJump) {
    /** Two densities next to zero, as shares of the start. A rate that is bounded there is the same at both. */
    private static final double LOW_DENSITY = 1e-30;

    private static final double LOWER_DENSITY = 1e-60;
    /** Growth by this factor from {@link #LOW_DENSITY} to {@link #LOWER_DENSITY} is unbounded: any power of 1/x above 1/15 shows it. */
    private static final double UNBOUNDED_RATIO = 100;

    /** From 1e-4 to 1e5 in a ratio that keeps step with no season, so that they suit any unit of time. */
    private static final double[] SAMPLE_TIMES = IntStream.range(0, 40)
            .mapToDouble(k -> 1e-4 * StrictMath.pow(1.7, k))
            .toArray();

    private static final LastResult<Dynamics, ZeroReachability> LAST = new LastResult<>(ZeroReachability::find);

    public static ZeroReachability of(Dynamics dynamics) {
        return LAST.of(dynamics);
    }

    private static ZeroReachability find(Dynamics dynamics) {
        Equations equations = dynamics.equations();
        boolean exact = equations.jumps().stream().anyMatch(jump -> !jump.add().isEmpty())
                && dynamics.coordinates().stream().allMatch(c -> isConstantBetweenEvents(dynamics, c))
                && equations.delays().isEmpty();
        Set<String> canReachZero = new HashSet<>();
        Set<String> linear = new HashSet<>();
        boolean finite = false;
        for (Coordinate c : equations.species()) {
            String name = c.name();
            boolean noiseReachesZero = isUnboundedNearZero(
                    dynamics,
                    name,
                    equations.variance(name).replace(part -> Delays.isDelay(part) ? Algebra.ONE : null));
            boolean driftsToZero = isUnboundedNearZero(dynamics, name, Algebra.apply(Op.MIN, c.drift(), Algebra.ZERO))
                    || sampleValues(dynamics, name, 1, Delays.withPresentValue(c.inflow(), name, 0))
                            .anyMatch(inflow -> inflow < 0)
                    || isDrainedUntilEmpty(dynamics, c);
            boolean removedByJump = equations.jumps().stream()
                    .anyMatch(jump -> jumpCanKillAll(dynamics, jump, name) || jumpCanSubtract(dynamics, jump, name));
            boolean removedByPulse =
                    equations.pulses().stream().anyMatch(pulse -> pulseCanRemoveAll(dynamics, pulse, name));
            if (noiseReachesZero || driftsToZero || removedByJump || removedByPulse) {
                canReachZero.add(name);
            }
            boolean onlyEventsChangeIt = isConstantBetweenEvents(dynamics, c)
                    && (equations.jumps().stream().anyMatch(jump -> jump.add().containsKey(name))
                            || IntegerValues.isIntegerValued(dynamics, c));
            if (noiseReachesZero || driftsToZero || exact || onlyEventsChangeIt) {
                linear.add(name);
            }
            boolean demographic = noiseReachesZero
                    && equations.allBrownians().stream()
                            .map(source -> source.loading().getOrDefault(name, Algebra.ZERO))
                            .anyMatch(loading -> isDemographic(dynamics, name, loading));
            finite |= demographic || removedByJump;
        }
        boolean grew = !linear.isEmpty();
        while (grew) {
            grew = false;
            for (Coordinate c : equations.species()) {
                if (exchangesWith(dynamics, c, linear)) {
                    grew |= linear.add(c.name());
                }
            }
        }
        return new ZeroReachability(Set.copyOf(canReachZero), Set.copyOf(linear), finite, exact);
    }

    /** Whether a loss that stops at zero, such as if(x > 0, v, 0), keeps its size all the way there. */
    private static boolean isDrainedUntilEmpty(Dynamics dynamics, Coordinate c) {
        Expr.Name self = new Expr.Name(c.name());
        if (!c.inflow().contains(part -> part instanceof Expr.Apply a && a.op().isDiscontinuous() && a.uses(self))) {
            return false;
        }
        // What the others feed it may hide the loss at the start, and run out later.
        Expr unfed = c.inflow()
                .replace(part -> part instanceof Expr.Name(String name)
                                && !name.equals(c.name())
                                && dynamics.equations().names().contains(name)
                        ? Algebra.mul(Algebra.num(LOW_DENSITY), part)
                        : null);
        return Stream.of(c.inflow(), unfed)
                .anyMatch(inflow -> isUnboundedNearZero(
                        dynamics, c.name(), Algebra.apply(Op.MIN, Algebra.div(inflow, self), Algebra.ZERO)));
    }

    /** Whether a species receives individuals from any of the others, by an inflow or by a shared noise. */
    private static boolean exchangesWith(Dynamics dynamics, Coordinate species, Set<String> others) {
        return species.inflow().usesAny(others)
                || dynamics.equations().brownians().stream()
                        .anyMatch(source -> source.loading().containsKey(species.name())
                                && !Collections.disjoint(source.loading().keySet(), others)
                                && isTransferNoise(dynamics, source));
    }

    /** Whether a pulse can leave none of a species. */
    public static boolean pulseCanRemoveAll(Dynamics dynamics, Equations.Pulse pulse, String species) {
        Expr newValue = pulse.set().get(species);
        return newValue != null
                && sampleValues(dynamics, species, LOW_DENSITY, newValue).anyMatch(left -> left <= 0);
    }

    /** Whether a coordinate has no drift, inflow or noise. */
    public static boolean isConstantBetweenEvents(Dynamics dynamics, Coordinate c) {
        return Stream.of(dynamics.netDrift(c), c.inflow(), dynamics.equations().variance(c.name()))
                .allMatch(e -> dynamics.substituteConstants(e).is(0));
    }

    /** Whether a per-capita term grows without bound as the species tends to zero, as demographic noise does. */
    public static boolean isUnboundedNearZero(Dynamics dynamics, String species, Expr e) {
        return e.uses(new Expr.Name(species))
                && maxMagnitude(dynamics, species, LOWER_DENSITY, e)
                        > UNBOUNDED_RATIO * maxMagnitude(dynamics, species, LOW_DENSITY, e);
    }

    private static double maxMagnitude(Dynamics dynamics, String species, double multiple, Expr e) {
        return sampleValues(dynamics, species, multiple, e)
                .map(Math::abs)
                .filter(size -> !Double.isNaN(size))
                .max()
                .orElse(0);
    }

    /** A multiple of the start that is far above any carrying capacity. */
    private static final double HUGE_DENSITY = 1 / 1e-30;

    /**
     * Whether a species that can reach zero is certain to: a catastrophe can kill it outright, or it cannot grow at high
     * density.
     */
    public static boolean isExtinctionCertain(Dynamics dynamics, Coordinate c) {
        return dynamics.equations().jumps().stream()
                        .anyMatch(jump -> jumpCanKillAll(dynamics, jump, c.name())
                                && Double.isFinite(dynamics.substituteConstants(jump.rate())
                                        .constantValue()))
                || sampleValues(dynamics, c.name(), HUGE_DENSITY, dynamics.meanDrift(c))
                        .allMatch(drift -> drift <= 0);
    }

    /** Whether a jump's relative size can be −1, which kills the whole population. */
    static boolean jumpCanKillAll(Dynamics dynamics, Equations.Jump jump, String species) {
        Expr size = jump.sizeOn(species);
        // exp(u) - 1 rounds to -1 far out in a tail, so only ordinary marks are tried.
        return !dynamics.substituteConstants(jump.rate()).is(0)
                && jump.mark()
                        .possibleValues(size, dynamics.constants())
                        .flatMapToDouble(each -> sampleValues(dynamics, species, LOW_DENSITY, each))
                        .anyMatch(relativeSize -> relativeSize <= -1);
    }

    /** Whether a jump can add a negative amount. */
    private static boolean jumpCanSubtract(Dynamics dynamics, Equations.Jump jump, String species) {
        Expr amount = jump.mark().standardise(jump.amountOn(species));
        return !dynamics.substituteConstants(jump.rate()).is(0)
                && (jump.mark()
                                .possibleValues(jump.amountOn(species), dynamics.constants())
                                .flatMapToDouble(each -> sampleValues(dynamics, species, 1, each))
                                .anyMatch(added -> added < 0)
                        || (jump.mark().kind() == MarkDistribution.Kind.NORMAL && amount.uses(MarkDistribution.U)));
    }

    /** Loadings that sum to less than this share of the largest cancel, up to rounding. */
    private static final double CONSERVATION_TOLERANCE = 1e-9;

    /** Whether a shared noise moves individuals between coordinates, as infection does, rather than being weather. */
    public static boolean isTransferNoise(Dynamics dynamics, Equations.BrownianMotion source) {
        DoubleSummaryStatistics flows = new DoubleSummaryStatistics();
        for (Coordinate c : dynamics.coordinates()) {
            Expr loading = source.loading().get(c.name());
            if (loading != null) {
                Expr flow = c.isSpecies() ? Algebra.mul(new Expr.Name(c.name()), loading) : loading;
                flows.accept(sampleValues(dynamics, c.name(), 1, flow)
                        .filter(value -> value != 0)
                        .findFirst()
                        .orElse(0));
            }
        }
        boolean dependsOnPartner = source.loading().entrySet().stream()
                .anyMatch(loading -> loading.getValue().names().stream()
                        .anyMatch(name -> !name.equals(loading.getKey())
                                && source.loading().containsKey(name)));
        boolean cancels = Math.abs(flows.getSum()) < CONSERVATION_TOLERANCE * flows.getMax();
        return flows.getMin() < 0 && flows.getMax() > 0 && (dependsOnPartner || cancels);
    }

    /** A standard mark that is ordinary under each of the continuous distributions. */
    private static final double TYPICAL_MARK = 0.5;

    /**
     * Whether a noise is that of single births and deaths: one of less than first degree, such as √x or √(βSI). Noise on
     * a flow from another compartment, such as σSI on the exposed, can take a class to zero too, but is environmental.
     */
    static boolean isDemographic(Dynamics dynamics, String species, Expr perCapita) {
        if (!isUnboundedNearZero(dynamics, species, perCapita)) {
            return false;
        }
        Expr whole = dynamics.substituteConstants(Algebra.mul(new Expr.Name(species), perCapita));
        List<String> all =
                dynamics.equations().species().stream().map(Coordinate::name).toList();
        return Asymptotics.of(whole, all).degree() < 1
                || all.stream()
                        .mapToDouble(
                                name -> Asymptotics.of(whole, List.of(name)).degree())
                        .anyMatch(degree -> degree > 0 && degree < 1);
    }

    /** An expression's values at the start, at the sample times and in each switching state. */
    public static DoubleStream sample(Dynamics dynamics, Expr e) {
        return sampleValues(dynamics, "", 1, e);
    }

    /**
     * An expression's values at the sample times and in each switching state, with one species at a multiple of its
     * start and the other coordinates at theirs. A species that starts at 0 is taken to start at 1.
     */
    static DoubleStream sampleValues(Dynamics dynamics, String species, double multiple, Expr written) {
        Expr e = dynamics.substituteConstants(written);
        if (e instanceof Expr.Num(double value)) {
            return DoubleStream.of(value);
        }
        Map<String, Double> values = new HashMap<>(Map.of(MarkDistribution.U.name(), TYPICAL_MARK));
        for (Coordinate c : dynamics.coordinates()) {
            double initial = c.initial().constantValue();
            double start = c.isSpecies() && !(initial > 0) ? 1 : initial;
            values.put(c.name(), c.name().equals(species) ? start * multiple : start);
        }
        List<String> states =
                e.usesAny(dynamics.equations().states()) ? dynamics.equations().states() : List.of("");
        double[] times = e.uses(Algebra.TIME) ? SAMPLE_TIMES : new double[] {0};
        return states.stream()
                .flatMapToDouble(state -> Arrays.stream(times).map(time -> evaluate(e, values, state, time)));
    }

    /** The name of a switching state is 1 while the chain is in it, and 0 otherwise. */
    private static double evaluate(Expr e, Map<String, Double> values, String state, double time) {
        return e.evaluate(name -> {
            if (name.equals("t")) {
                return time;
            }
            return values.getOrDefault(name, name.equals(state) ? 1.0 : 0.0);
        });
    }
}
