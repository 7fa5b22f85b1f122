package brink.analysis.scale;

import brink.analysis.theory.Waves;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Dynamics;
import brink.model.Equations;
import java.util.Optional;

/** The equations that a model tends to once its transients in t have faded, however slow they are. Seasons stay. */
public final class Limit {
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
        Equations late = dynamics.equations().map(limit::settled);
        return limit.exists ? Optional.of(new Dynamics(late, dynamics.constants())) : Optional.empty();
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
