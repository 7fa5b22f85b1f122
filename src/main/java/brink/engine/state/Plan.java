package brink.engine.state;

import brink.engine.Simulation;
import brink.expr.Expr;
import brink.model.Dynamics;
import brink.model.RunSettings;
import brink.model.Scheme;
import java.util.List;
import java.util.Map;

/**
 * What a {@link Simulation} computes.
 *
 * @param run its scheme, step, seed and number of paths are used here; time is up to the caller
 * @param firstPath the number of the first path, so that a large ensemble can be run in parts
 * @param integrands expanded expressions whose integrals along each path are kept
 * @param refinement into how many pieces each step is cut, on the same Brownian path
 * @param level the density whose first passage is tracked, or 0
 * @param logStarts species that start at e^value, which may be far below the smallest number
 */
public record Plan(
        Dynamics dynamics,
        RunSettings run,
        long firstPath,
        List<Expr> integrands,
        int refinement,
        double level,
        Map<String, Double> logStarts) {
    public static Plan of(Dynamics dynamics, RunSettings run) {
        return new Plan(dynamics, run, 0, List.of(), 1, 0, Map.of());
    }

    public Plan with(Dynamics other, List<Expr> integrated) {
        return new Plan(other, run, firstPath, integrated, refinement, level, logStarts);
    }

    public Plan integrating(List<Expr> integrated) {
        return with(dynamics, integrated);
    }

    public Plan paths(long first, int count) {
        return new Plan(dynamics, run.withPaths(count), first, integrands, refinement, level, logStarts);
    }

    public Plan refined(int pieces) {
        return new Plan(dynamics, run, firstPath, integrands, pieces, level, logStarts);
    }

    public Plan watching(double density) {
        return new Plan(dynamics, run, firstPath, integrands, refinement, density, logStarts);
    }

    public Plan startingAtLog(Map<String, Double> logs) {
        return new Plan(dynamics, run, firstPath, integrands, refinement, level, logs);
    }

    boolean inLogs() {
        return run.scheme() == Scheme.SPLITTING;
    }
}
