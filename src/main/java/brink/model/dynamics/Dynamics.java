package brink.model.dynamics;

import brink.expr.Algebra;
import brink.expr.Delays;
import brink.expr.Expr;
import brink.expr.LastResult;
import brink.expr.Op;
import brink.model.Setting;
import brink.model.equations.Coordinate;
import brink.model.equations.Equations;
import brink.model.equations.Equations.Jump;
import brink.model.equations.WrittenEquations;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The equations of a setting with definitions and varying parameters expanded: what the engine compiles. Constant
 * parameters keep their names, so that a slider changes numbers in the compiled code and never its shape.
 */
public record Dynamics(Equations equations, Map<String, Expr> constants) {
    private static final LastResult<Setting, Dynamics> LAST = new LastResult<>(Dynamics::expand);

    public static Dynamics of(Setting setting) {
        return LAST.of(setting);
    }

    private static Dynamics expand(Setting setting) {
        Map<String, Expr> constants = Collections.unmodifiableMap(setting.constants());
        Equations expanded = setting.model().equations().map(e -> withoutZeroLags(setting.expand(e), constants));
        return new Dynamics(expanded, constants)
                .startingFrom(c -> setting.initialValue(c.name()))
                .withAbsoluteAmounts();
    }

    /** A value that is delayed by 0 is the present one. */
    public static Expr withoutZeroLags(Expr e, Map<String, Expr> constants) {
        return !e.contains(Delays::isDelay)
                ? e
                : e.replace(part -> part instanceof Expr.Apply a
                                && Delays.isDelay(a)
                                && a.right().substitute(constants).is(0)
                        ? a.left()
                        : null);
    }

    /**
     * Turns a relative jump size such as -1/x into the absolute amount -1, so that whole numbers stay whole. The
     * compensators of amounts move into the drifts, so that from here on only relative sizes are compensated.
     */
    private Dynamics withAbsoluteAmounts() {
        boolean hasAmounts =
                equations.jumps().stream().anyMatch(jump -> !jump.add().isEmpty() || removesIndividuals(jump));
        if (!hasAmounts) {
            return this;
        }
        List<Jump> jumps =
                equations.jumps().stream().map(Dynamics::sizesAsAmounts).toList();
        List<Coordinate> compensated =
                coordinates().stream().map(c -> compensate(c, jumps)).toList();
        return new Dynamics(equations.with(compensated, equations.brownians(), jumps), constants);
    }

    /** Whether one of a jump's relative sizes is really a negative constant amount. */
    private boolean removesIndividuals(Jump jump) {
        for (Map.Entry<String, Expr> size : jump.size().entrySet()) {
            Optional<Expr> amount = amountOf(size.getKey(), size.getValue());
            if (amount.isPresent() && substituteConstants(amount.get()).constantValue() < 0) {
                return true;
            }
        }
        return false;
    }

    private static Jump sizesAsAmounts(Jump jump) {
        Map<String, Expr> sizes = new LinkedHashMap<>(jump.size());
        Map<String, Expr> amounts = new LinkedHashMap<>(jump.add());
        for (Map.Entry<String, Expr> size : jump.size().entrySet()) {
            Optional<Expr> amount = amountOf(size.getKey(), size.getValue());
            if (amount.isPresent()) {
                sizes.remove(size.getKey());
                amounts.merge(size.getKey(), amount.get(), Algebra::add);
            }
        }
        return jump.with(sizes, amounts);
    }

    /** Subtracts the mean rate at which compensated jumps add to a coordinate. */
    private Coordinate compensate(Coordinate c, List<Jump> jumps) {
        Expr compensator = Algebra.sum(jumps.stream()
                .filter(Jump::compensated)
                .map(jump -> levyIntegral(jump, jump.amountOn(c.name())))
                .toList());
        return c.isSpecies()
                ? c.with(c.drift(), c.noise(), Algebra.sub(c.inflow(), compensator))
                : c.with(Algebra.sub(c.drift(), compensator), c.noise(), c.inflow());
    }

    /** The amount a, if a relative size has the form a/x. */
    private static Optional<Expr> amountOf(String species, Expr size) {
        return size instanceof Expr.Apply a && a.op() == Op.DIV && !a.left().uses(new Expr.Name(species))
                ? Algebra.factorOut(a.right(), new Expr.Name(species)).map(rest -> Algebra.div(a.left(), rest))
                : Optional.empty();
    }

    public Dynamics startingFrom(ToDoubleFunction<Coordinate> start) {
        return withCoordinates(coordinates().stream()
                .map(c -> c.withInitial(start.applyAsDouble(c)))
                .toList());
    }

    private Dynamics withCoordinates(List<Coordinate> coordinates) {
        return with(coordinates, equations.pulses());
    }

    public Dynamics with(List<Coordinate> coordinates, List<Equations.Pulse> pulses) {
        return new Dynamics(
                new Equations(
                        coordinates,
                        equations.brownians(),
                        equations.jumps(),
                        pulses,
                        equations.states(),
                        equations.transitions()),
                constants);
    }

    public List<Coordinate> coordinates() {
        return equations.coordinates();
    }

    /** An expression with the values of the constant parameters substituted. */
    public Expr substituteConstants(Expr e) {
        return e.substitute(constants);
    }

    public DoubleStream lags() {
        return equations.delays().stream()
                .mapToDouble(delay -> substituteConstants(delay.right()).constantValue());
    }

    /** The drift between jumps, per capita for a species: the file's drift less the compensators. */
    public Expr netDrift(Coordinate c) {
        Expr drift = c.drift();
        for (Jump jump : equations.jumps()) {
            if (jump.compensated()) {
                drift = Algebra.sub(drift, levyIntegral(jump, jump.size().getOrDefault(c.name(), Algebra.ZERO)));
            }
        }
        return drift;
    }

    /** The drift of ln X, averaged over Brownian noise and jumps. Inflow and pulses are not in it. */
    public Expr logDrift(Coordinate c) {
        Expr drift = Algebra.sub(netDrift(c), Algebra.mul(Algebra.num(0.5), equations.variance(c.name())));
        for (Jump jump : equations.jumps()) {
            Expr factor = Algebra.add(Algebra.ONE, jump.size().getOrDefault(c.name(), Algebra.ZERO));
            drift = Algebra.add(drift, levyIntegral(jump, Algebra.apply(Op.LN, factor)));
        }
        return drift;
    }

    /** The mean rate of change of the coordinate itself, from everything but pulses. */
    public Expr meanDrift(Coordinate c) {
        Expr self = c.isSpecies() ? new Expr.Name(c.name()) : Algebra.ONE;
        return Algebra.add(
                Algebra.add(Algebra.mul(self, netDrift(c)), c.inflow()),
                Algebra.sum(equations.jumps().stream()
                        .map(jump -> levyIntegral(
                                jump, Algebra.add(Algebra.mul(self, jump.sizeOn(c.name())), jump.amountOn(c.name()))))
                        .toList()));
    }

    /** The integral of e over a jump's Lévy measure: rate·E[e(u)]. */
    public Expr levyIntegral(Jump jump, Expr e) {
        return Algebra.mul(jump.rate(), jump.mark().expectation(e, constants));
    }

    /** The same model with no Brownian noise, and its events replaced by their mean rates. Pulses and switching stay. */
    public Dynamics noiseFree() {
        boolean eventsOnly = ZeroReachability.of(this).isPureJump();
        List<Coordinate> withoutNoise =
                LargePopulationLimit.averageJumps(this, (_, _) -> eventsOnly, (_, _) -> true).coordinates().stream()
                        .map(c -> c.with(c.drift(), Algebra.ZERO, c.inflow()))
                        .toList();
        Map<String, Expr> noiseFreeConstants = new HashMap<>(constants);
        noiseFreeConstants.replace(WrittenEquations.NOISE_INDICATOR.name(), Algebra.ZERO);
        return new Dynamics(equations.with(withoutNoise, List.of(), List.of()), noiseFreeConstants);
    }

    /** Whether every path is the same. */
    public boolean isDeterministic() {
        return equations.allBrownians().stream()
                        .flatMap(b -> b.loading().values().stream())
                        .allMatch(e -> substituteConstants(e).is(0))
                && equations.jumps().stream()
                        .allMatch(j -> substituteConstants(j.rate()).is(0)
                                || Stream.concat(j.size().values().stream(), j.add().values().stream())
                                        .allMatch(e -> substituteConstants(e).is(0)))
                && equations.transitions().stream()
                        .allMatch(t -> substituteConstants(t.rate()).is(0));
    }
}
