package brink.model;

import brink.expr.Differential;
import brink.expr.Expr;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Equations as their author wrote them, where that is not the per-capita Itô form that is simulated.
 *
 * @param terms by coordinate, what multiplies each differential
 */
public record Written(Map<String, Map<Differential, Expr>> terms) {
    /** A constant 1 that multiplies each Stratonovich correction, so that taking the noise away can take that too. */
    public static final Expr.Name NOISY = new Expr.Name("#noisy");

    private Stream<Differential> motions() {
        return terms.values().stream()
                .flatMap(own -> own.keySet().stream())
                .filter(by -> !by.equals(Differential.TIME));
    }

    public boolean hasStratonovich() {
        return motions().anyMatch(Differential::isStratonovich);
    }
}
