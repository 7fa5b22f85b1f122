package brink.model;

import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Equations.Jump;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * The equations of a setting with definitions and varying parameters expanded: what the engine compiles. Constant
 * parameters keep their names, so that a slider changes numbers in the compiled code and never its shape.
 */
public record Dynamics(Equations equations, Map<String, Expr> constants) {
    public static Dynamics of(Setting setting) {
        Equations expanded = setting.model().equations().map(setting::expand);
        return new Dynamics(expanded, setting.constants()).startingFrom(c -> setting.start(c.name()));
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

    /** An expression with the constant parameters put in. */
    public Expr known(Expr e) {
        return e.substitute(constants);
    }

    /** The drift between jumps, per capita for a species: the file's, less what compensation takes off. */
    public Expr netDrift(Coordinate c) {
        Expr drift = c.drift();
        for (Jump jump : equations.jumps()) {
            if (jump.compensated()) {
                drift = Algebra.sub(drift, levy(jump, jump.size().getOrDefault(c.name(), Algebra.ZERO)));
            }
        }
        return drift;
    }

    /** The drift of ln X, averaged over Brownian noise and jumps. Inflow and pulses are not in it. */
    public Expr logDrift(Coordinate c) {
        Expr drift = Algebra.sub(netDrift(c), Algebra.mul(Algebra.num(0.5), equations.variance(c.name())));
        for (Jump jump : equations.jumps()) {
            Expr factor = Algebra.add(Algebra.ONE, jump.size().getOrDefault(c.name(), Algebra.ZERO));
            drift = Algebra.add(drift, levy(jump, Algebra.apply(Op.LN, factor)));
        }
        return drift;
    }

    /** The integral of e over a source's measure: rate·E[e(u)]. */
    public Expr levy(Jump jump, Expr e) {
        return Algebra.mul(jump.rate(), jump.mark().expectation(e, constants));
    }

    /** The same model with no Brownian noise and no jumps. Pulses and switching stay. */
    public Dynamics noiseFree() {
        List<Coordinate> calm = coordinates().stream()
                .map(c -> new Coordinate(
                        c.name(),
                        c.isSpecies(),
                        c.about(),
                        c.population(),
                        c.initial(),
                        c.drift(),
                        Algebra.ZERO,
                        c.inflow()))
                .toList();
        return new Dynamics(
                new Equations(
                        calm, List.of(), List.of(), equations.pulses(), equations.states(), equations.transitions()),
                constants);
    }

    /** Whether every path is the same. */
    public boolean isDeterministic() {
        return equations.allBrownians().stream()
                        .flatMap(b -> b.loading().values().stream())
                        .allMatch(e -> known(e).is(0))
                && equations.jumps().stream()
                        .allMatch(j -> known(j.rate()).is(0)
                                || j.size().values().stream().allMatch(e -> known(e).is(0)))
                && equations.transitions().stream()
                        .allMatch(t -> known(t.rate()).is(0));
    }
}
