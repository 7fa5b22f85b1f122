package brink.model;

import brink.expr.Algebra;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.Op;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which species can reach exactly zero, found by looking at their equations next to it.
 *
 * @param mortal those that can
 * @param linear those that are simulated as they are and not by their logs: the ones that diffuse or drift to zero, the
 *     ones that only events change, and the ones that exchange individuals with those
 * @param isFinite whether individuals count: there is demographic noise, or an event can take the last one
 * @param isExact whether events are all there is, so that no step is needed
 */
public record Zeros(Set<String> mortal, Set<String> linear, boolean isFinite, boolean isExact) {
    /** Two densities next to zero, as shares of the start. A rate that is bounded there is the same at both. */
    private static final double NEAR = 1e-30;

    private static final double NEARER = 1e-60;
    private static final double UNBOUNDED = 100;

    /** Times with nothing special about them, in any unit. */
    private static final double[] TIMES = IntStream.range(0, 40)
            .mapToDouble(k -> 1e-4 * StrictMath.pow(1.7, k))
            .toArray();

    public static Zeros of(Dynamics dynamics) {
        Equations equations = dynamics.equations();
        boolean exact = equations.jumps().stream().anyMatch(jump -> !jump.add().isEmpty())
                && dynamics.coordinates().stream().allMatch(c -> isStill(dynamics, c))
                && equations.triggers().isEmpty()
                && equations.delays().isEmpty();
        Set<String> mortal = new HashSet<>();
        Set<String> linear = new HashSet<>();
        boolean finite = false;
        for (Coordinate c : equations.species()) {
            String name = c.name();
            boolean demographic = isUnbounded(
                    dynamics,
                    name,
                    equations.variance(name).replace(part -> Delays.isDelay(part) ? Algebra.ONE : null));
            boolean drained = isUnbounded(dynamics, name, Algebra.apply(Op.MIN, c.drift(), Algebra.ZERO))
                    || at(dynamics, name, 1, Delays.withPresent(c.inflow(), name, 0))
                            .anyMatch(inflow -> inflow < 0);
            boolean hit = equations.jumps().stream()
                    .anyMatch(jump -> kills(dynamics, jump, name) || takes(dynamics, jump, name));
            boolean culled = equations.pulses().stream().anyMatch(pulse -> empties(dynamics, pulse, name));
            if (demographic || drained || hit || culled) {
                mortal.add(name);
            }
            if (demographic
                    || drained
                    || exact
                    || (isStill(dynamics, c)
                            && equations.jumps().stream()
                                    .anyMatch(jump -> jump.add().containsKey(name)))) {
                linear.add(name);
            }
            finite |= demographic || hit;
        }
        for (int before = 0; before != linear.size(); ) {
            before = linear.size();
            equations.species().stream()
                    .filter(c -> c.inflow().usesAny(linear)
                            || equations.brownians().stream()
                                    .anyMatch(source -> source.loading().containsKey(c.name())
                                            && !Collections.disjoint(
                                                    source.loading().keySet(), linear)
                                            && conserves(dynamics, source)))
                    .toList()
                    .forEach(c -> linear.add(c.name()));
        }
        return new Zeros(Set.copyOf(mortal), Set.copyOf(linear), finite, exact);
    }

    /** Whether a pulse can leave none of a species. */
    public static boolean empties(Dynamics dynamics, Equations.Pulse pulse, String species) {
        return Stream.ofNullable(pulse.set().get(species))
                .anyMatch(set -> at(dynamics, species, NEAR, set).anyMatch(left -> left <= 0));
    }

    private static boolean isStill(Dynamics dynamics, Coordinate c) {
        return Stream.of(dynamics.netDrift(c), c.inflow(), dynamics.equations().variance(c.name()))
                .allMatch(e -> dynamics.known(e).is(0));
    }

    /** Whether a coordinate is a count: it starts whole, and nothing changes it but events that add whole numbers. */
    public static boolean isCount(Dynamics dynamics, Coordinate c) {
        List<Equations.Jump> hits = dynamics.equations().jumps().stream()
                .filter(jump -> jump.targets().contains(c.name()))
                .toList();
        return isStill(dynamics, c)
                && !hits.isEmpty()
                && hits.stream()
                        .allMatch(jump -> !jump.size().containsKey(c.name())
                                && dynamics.known(jump.amountOn(c.name())).constant() % 1 == 0);
    }

    /** Whether something per capita grows without bound as the species dwindles, as demographic noise does. */
    static boolean isUnbounded(Dynamics dynamics, String species, Expr e) {
        DoubleUnaryOperator most = share -> at(dynamics, species, share, e)
                .map(Math::abs)
                .filter(size -> !Double.isNaN(size))
                .max()
                .orElse(0);
        return e.uses(new Expr.Name(species)) && most.applyAsDouble(NEARER) > UNBOUNDED * most.applyAsDouble(NEAR);
    }

    /**
     * Whether a mortal species is sure to be lost: a disaster can kill it outright, or it cannot grow when it is
     * numerous.
     */
    public static boolean isDoomed(Dynamics dynamics, Coordinate c) {
        return dynamics.equations().jumps().stream()
                        .anyMatch(jump -> kills(dynamics, jump, c.name())
                                && Double.isFinite(dynamics.known(jump.rate()).constant()))
                || at(dynamics, c.name(), 1 / NEAR, dynamics.meanDrift(c)).allMatch(drift -> drift <= 0);
    }

    static boolean kills(Dynamics dynamics, Equations.Jump jump, String species) {
        Expr size = jump.sizeOn(species);
        // exp(u) - 1 rounds to -1 far out in a tail, so only ordinary marks are tried.
        return !dynamics.known(jump.rate()).is(0)
                && jump.mark()
                        .cases(size, dynamics.constants())
                        .flatMapToDouble(each -> at(dynamics, species, NEAR, each))
                        .anyMatch(share -> share <= -1);
    }

    private static boolean takes(Dynamics dynamics, Equations.Jump jump, String species) {
        Expr amount = jump.mark().standardise(jump.amountOn(species));
        return !dynamics.known(jump.rate()).is(0)
                && (jump.mark()
                                .cases(jump.amountOn(species), dynamics.constants())
                                .flatMapToDouble(each -> at(dynamics, species, 1, each))
                                .anyMatch(added -> added < 0)
                        || (jump.mark().law() == Mark.Law.NORMAL && amount.uses(Mark.U)));
    }

    /** Whether a shared noise moves individuals between coordinates, as infection does, rather than being weather. */
    public static boolean conserves(Dynamics dynamics, Equations.Brownian source) {
        double[] flows = dynamics.coordinates().stream()
                .flatMap(c -> Stream.ofNullable(source.loading().get(c.name()))
                        .map(loading -> c.isSpecies() ? Algebra.mul(new Expr.Name(c.name()), loading) : loading))
                .mapToDouble(flow -> at(dynamics, "", 1, flow)
                        .filter(value -> value != 0)
                        .findFirst()
                        .orElse(0))
                .toArray();
        DoubleSummaryStatistics all = Arrays.stream(flows).summaryStatistics();
        boolean crosses = source.loading().entrySet().stream()
                .anyMatch(loading -> loading.getValue().names().stream()
                        .anyMatch(name -> !name.equals(loading.getKey())
                                && source.loading().containsKey(name)));
        return all.getMin() < 0 && all.getMax() > 0 && (crosses || Math.abs(all.getSum()) < 1e-9 * all.getMax());
    }

    /**
     * An expression's values over time and the chain, with one species at a share of its start and the rest at theirs.
     */
    static DoubleStream at(Dynamics dynamics, String species, double share, Expr written) {
        Expr e = dynamics.known(written);
        Map<String, Double> state = new HashMap<>(Map.of(Mark.U.name(), 0.5));
        for (Coordinate c : e instanceof Expr.Num ? List.<Coordinate>of() : dynamics.coordinates()) {
            double start = c.initial().constant();
            state.put(
                    c.name(),
                    (c.isSpecies() && !(start > 0) ? 1 : start) * (c.name().equals(species) ? share : 1));
        }
        List<String> states =
                e.usesAny(dynamics.equations().states()) ? dynamics.equations().states() : List.of("");
        return states.stream()
                .flatMapToDouble(now -> (e.uses(Algebra.TIME) ? Arrays.stream(TIMES) : DoubleStream.of(0))
                        .map(time -> e.evaluate(name ->
                                name.equals("t") ? time : state.getOrDefault(name, name.equals(now) ? 1.0 : 0.0))));
    }
}
