package brink.analysis.scale;

import brink.analysis.Totals;
import brink.analysis.theory.Waves;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.Timing;
import brink.model.Zeros;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The equations that a model tends to once its transients in t have faded, however slow they are. Seasons stay. */
public final class Limit {
    /** Why a model may have no limit. */
    public static final String MISSING = "a coefficient never settles, or a listed pulse changes the model for good";

    /** Two late values this near, against the size of their terms, are one limit. */
    private static final double SAME = 1e-6;

    /** An expression that holds a larger number is in danger of overflowing. */
    private static final double HUGE = 1e100;

    private final Dynamics dynamics;
    private boolean exists = true;

    private Limit(Dynamics dynamics) {
        this.dynamics = dynamics;
    }

    /** Empty if some coefficient drifts or wavers for ever. */
    public static Optional<Dynamics> of(Dynamics dynamics) {
        Limit limit = new Limit(dynamics);
        Equations late = dynamics.equations().map(limit::settled, UnaryOperator.identity());
        List<Equations.Pulse> lasting = late.pulses().stream()
                .filter(pulse -> !(pulse.timing() instanceof Timing.At))
                .map(limit::begun)
                .toList();
        Dynamics settled = new Dynamics(late, dynamics.constants()).with(late.coordinates(), lasting);
        boolean forgets = late.pulses().stream()
                .filter(pulse -> pulse.timing() instanceof Timing.At)
                .allMatch(pulse -> isForgotten(pulse, settled));
        return Optional.of(settled).filter(_ -> limit.exists && forgets);
    }

    /** A periodic pulse that begins late has the long run of one that begins in the first period. */
    private Equations.Pulse begun(Equations.Pulse pulse) {
        return pulse.timing() instanceof Timing.Every(Expr period, Expr first)
                        && dynamics.known(Algebra.sub(first, period)).constant() > 0
                ? new Equations.Pulse(
                        pulse.name(), new Timing.Every(period, Algebra.apply(Op.MOD, first, period)), pulse.set())
                : pulse;
    }

    /** Whether a pulse is only another start: it ends no species, and moves nothing that would stay where it was put. */
    private static boolean isForgotten(Equations.Pulse pulse, Dynamics settled) {
        Totals totals = Totals.of(settled);
        return settled.coordinates().stream()
                .filter(c -> pulse.set().containsKey(c.name()))
                .allMatch(c ->
                        totals.all().stream().noneMatch(total -> total.weights().containsKey(c.name()))
                                && (c.isSpecies()
                                        ? !Zeros.empties(settled, pulse, c.name())
                                        : settled.known(c.drift()).uses(new Expr.Name(c.name()))));
    }

    /** The same for one expression of the model. */
    public static Optional<Expr> of(Expr e, Dynamics dynamics) {
        Limit limit = new Limit(dynamics);
        return Optional.of(limit.settled(e)).filter(_ -> limit.exists);
    }

    private Expr settled(Expr written) {
        if (!written.uses(Algebra.TIME) || !Waves.drifts(dynamics.known(written))) {
            return written;
        }
        Optional<Expr> late = limit(dynamics.known(written));
        exists &= late.isPresent();
        return late.orElse(written);
    }

    /** Term by term where that works, so that a term which fades cannot hide a slow drift in another. */
    private Optional<Expr> limit(Expr e) {
        if (!Waves.drifts(e)) {
            return Optional.of(e);
        }
        Optional<Expr> byTerms = e instanceof Expr.Apply a && (a.op() == Op.ADD || a.op() == Op.SUB)
                ? limit(a.left()).flatMap(left -> limit(a.right()).map(right -> Algebra.apply(a.op(), left, right)))
                : Optional.empty();
        return byTerms.or(() -> whole(e));
    }

    private Optional<Expr> whole(Expr e) {
        double time = Waves.LATE;
        while (time > 1 / Waves.LATE
                && Waves.heldAt(e, time)
                        .contains(part -> part instanceof Expr.Num n && !(Math.abs(n.value()) < HUGE))) {
            time /= 4;
        }
        Expr late = Waves.heldAt(e, time);
        double size = probe(Algebra.magnitude(late));
        if (size < SAME * probe(Algebra.magnitude(Waves.heldAt(e, Math.sqrt(time))))) {
            return Optional.of(Algebra.ZERO);
        }
        return Math.abs(probe(late) - probe(Waves.heldAt(e, time / 3))) <= SAME * size
                ? Optional.of(late)
                : Optional.empty();
    }

    /** The value near the start, at a time and a mark with nothing special about them. */
    private double probe(Expr e) {
        return e.evaluate(name -> 0.7
                * dynamics.coordinates().stream()
                        .filter(c -> c.name().equals(name) && !c.initial().is(0))
                        .mapToDouble(c -> c.initial().constant())
                        .findFirst()
                        .orElse(1));
    }
}
