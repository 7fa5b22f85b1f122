package brink.analysis.check;

/**
 * One statement beside the simulation.
 *
 * @param subject what is measured, for the screen: "⟨x⟩"
 * @param stated what the statement says of it: "≥ 0.85", "dies out"
 * @param bound the right side of a claim; NaN for a fate
 * @param simulated the long-run average of a claim, or of the species of a fate
 */
public record Finding(
        String theorem,
        String statement,
        Kind kind,
        String subject,
        String stated,
        double bound,
        double simulated,
        double stderr,
        Verdict verdict) {
    /** The theorem name under which a scenario's reported fates are checked. */
    public static final String REPORTED = "reported";

    /** What sort of statement it is. */
    public enum Kind {
        FATE,
        CLAIM,
        PREMISE
    }

    Finding with(double mean, double error, Verdict judged) {
        return new Finding(theorem, statement, kind, subject, stated, bound, mean, error, judged);
    }

    Finding with(Verdict judged) {
        return with(simulated, stderr, judged);
    }
}
