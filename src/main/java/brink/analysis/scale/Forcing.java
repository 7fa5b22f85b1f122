package brink.analysis.scale;

import brink.analysis.theory.Mesh;
import brink.analysis.theory.Waves;
import brink.engine.time.Cuts;
import brink.expr.Expr;
import brink.model.Dynamics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a model's seasons and other changes over time ask of a step.
 *
 * @param cuts where steps must end, to follow the coefficients that are sharp
 * @param step the longest step that follows the others
 * @param finest the longest even step that would follow them all
 * @param period the longest period of a coefficient or a pulse, or 0
 */
public record Forcing(List<Cuts> cuts, double step, double finest, double period) {
    private static final int STEPS_PER_WAVE = 8;

    /** What does not repeat is looked at up to the horizon, and not at all if that is 0. */
    static Forcing of(Dynamics dynamics, List<Expr> watched, double horizon) {
        List<Cuts> cuts = new ArrayList<>();
        double step = Double.POSITIVE_INFINITY;
        double finest = Double.POSITIVE_INFINITY;
        for (Waves part : Stream.concat(dynamics.equations().expressions().stream(), watched.stream())
                .flatMap(e -> Waves.partsOf(dynamics.known(e)).stream())
                .distinct()
                .toList()) {
            boolean repeats = !part.clocks().isEmpty();
            Waves.Clock clock = repeats ? part.clocks().getFirst() : new Waves.Clock(horizon, 1);
            if (clock.period() > 0) {
                Mesh mesh = Mesh.of(part.body(), clock.period(), clock.harmonics());
                double wave = repeats ? clock.period() / clock.harmonics() / STEPS_PER_WAVE : horizon;
                if (mesh.isSharp()) {
                    cuts.add(new Cuts(mesh.points()));
                }
                step = Math.min(step, mesh.isSharp() ? wave : Math.min(wave, 2 * mesh.finest()));
                finest = Math.min(finest, Math.min(wave, mesh.finest()));
            }
        }
        return new Forcing(
                List.copyOf(cuts),
                step,
                finest,
                Waves.clocksOf(dynamics, watched).stream()
                        .mapToDouble(Waves.Clock::period)
                        .max()
                        .orElse(0));
    }
}
