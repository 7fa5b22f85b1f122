package brink.model;

import brink.expr.Algebra;
import brink.expr.Expr;
import brink.model.Equations.Jump;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** A model of individuals as it would be among very many: births and deaths become their mean rates. */
public final class MeanFlow {
    /** So many individuals, in any unit, that their own chances count for nothing. */
    private static final double MANY = 1e80;

    private MeanFlow() {}

    /** The environment's noise stays, and so do events that hit the whole population in proportion. */
    public static Dynamics of(Dynamics dynamics) {
        Zeros zeros = Zeros.of(dynamics);
        if (!zeros.isFinite()
                && dynamics.equations().jumps().stream()
                        .allMatch(jump -> jump.add().isEmpty())) {
            return dynamics;
        }
        Dynamics flow = averaged(
                dynamics,
                (jump, c) -> Zeros.kills(dynamics, jump, c.name()),
                (jump, c) -> c.isSpecies()
                        && (zeros.mortal().contains(c.name())
                                || Algebra.cancel(
                                                Algebra.mul(jump.rate(), jump.amountOn(c.name())),
                                                new Expr.Name(c.name()))
                                        .isPresent()));
        Set<String> species =
                dynamics.equations().species().stream().map(Coordinate::name).collect(Collectors.toSet());
        BiFunction<String, Expr, Expr> environmental =
                (name, noise) -> species.contains(name) ? amongMany(dynamics, name, noise) : noise;
        List<Equations.Brownian> shared = dynamics.equations().brownians().stream()
                .filter(source -> !(Zeros.conserves(dynamics, source)
                        && source.loading().entrySet().stream()
                                .anyMatch(
                                        loading -> Zeros.isUnbounded(dynamics, loading.getKey(), loading.getValue()))))
                .map(source -> {
                    Map<String, Expr> loading = new LinkedHashMap<>(source.loading());
                    loading.replaceAll(environmental);
                    return new Equations.Brownian(source.name(), source.about(), loading);
                })
                .toList();
        List<Coordinate> coordinates = flow.coordinates().stream()
                .map(c -> c.with(c.drift(), environmental.apply(c.name(), c.noise()), c.inflow()))
                .toList();
        return new Dynamics(
                flow.equations().with(coordinates, shared, flow.equations().jumps()), dynamics.constants());
    }

    /** What is left of a noise per capita in a huge population: σ, of √(σ² + v/x). */
    private static Expr amongMany(Dynamics dynamics, String species, Expr noise) {
        if (!Zeros.isUnbounded(dynamics, species, noise)) {
            return noise;
        }
        Expr limit = noise.substitute(new Expr.Name(species), MANY);
        double usual =
                Zeros.at(dynamics, species, 1, noise).map(Math::abs).max().orElse(0);
        return Zeros.at(dynamics, species, 1, limit)
                        .map(Math::abs)
                        .allMatch(size -> size < 1e-9 * usual || size > 1e9 * usual)
                ? Algebra.ZERO
                : limit;
    }

    /** Replaces the sizes and the amounts that pass the tests by their mean effects. */
    static Dynamics averaged(
            Dynamics dynamics, BiPredicate<Jump, Coordinate> sizes, BiPredicate<Jump, Coordinate> amounts) {
        List<Coordinate> coordinates = new ArrayList<>(dynamics.coordinates());
        List<Jump> kept = new ArrayList<>();
        for (Jump jump : dynamics.equations().jumps()) {
            Map<String, Expr> size = new LinkedHashMap<>(jump.size());
            Map<String, Expr> add = new LinkedHashMap<>(jump.add());
            coordinates.replaceAll(c -> {
                Expr drift = c.drift();
                Expr inflow = c.inflow();
                if (size.containsKey(c.name()) && sizes.test(jump, c)) {
                    size.remove(c.name());
                    drift = jump.compensated() ? drift : Algebra.add(drift, dynamics.levy(jump, jump.sizeOn(c.name())));
                }
                if (add.containsKey(c.name()) && amounts.test(jump, c)) {
                    add.remove(c.name());
                    Expr flow = dynamics.levy(jump, jump.amountOn(c.name()));
                    Optional<Expr> own =
                            c.isSpecies() ? Algebra.cancel(flow, new Expr.Name(c.name())) : Optional.of(flow);
                    drift = Algebra.add(drift, own.orElse(Algebra.ZERO));
                    inflow = own.isPresent() ? inflow : Algebra.add(inflow, flow);
                }
                return c.with(drift, c.noise(), inflow);
            });
            if (!size.isEmpty() || !add.isEmpty()) {
                kept.add(jump.with(size, add));
            }
        }
        return new Dynamics(
                dynamics.equations()
                        .with(List.copyOf(coordinates), dynamics.equations().brownians(), List.copyOf(kept)),
                dynamics.constants());
    }
}
