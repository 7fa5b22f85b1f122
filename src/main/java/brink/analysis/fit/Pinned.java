package brink.analysis.fit;

import brink.expr.Numbers;

/**
 * What is kept of a fit, to compare others with.
 *
 * @param counts their fingerprint
 * @param stderr the Monte Carlo error of its log-likelihood
 */
public record Pinned(String title, String counts, boolean isPoisson, double aic, double stderr) {
    /** Models whose AIC differ by less than this have about the same support (Burnham and Anderson 2002). */
    private static final double CLOSE = 2;

    public static Pinned of(Fit fit) {
        Problem problem = fit.problem();
        return new Pinned(
                problem.recipe().model().title(),
                problem.counts().fingerprint(),
                problem.errors() == Problem.Errors.POISSON,
                fit.aic(),
                fit.logLikelihood().stderr());
    }

    /** Why the two cannot be compared, or "". */
    public String obstacle(Fit fit) {
        Pinned other = of(fit);
        return !counts.equals(other.counts)
                ? "it is a fit to other counts"
                : isPoisson != other.isPoisson ? "it has another kind of counting error" : "";
    }

    public String beside(Fit fit) {
        String name = "The pinned fit, “" + title + "”, ";
        if (!obstacle(fit).isEmpty()) {
            return name + "cannot be compared: " + obstacle(fit) + ".";
        }
        double gain = aic - fit.aic();
        return name + "has AIC " + Fit.score(aic) + ". "
                + (!(Math.abs(gain)
                                > CLOSE
                                        + 4
                                                * Math.hypot(
                                                        stderr,
                                                        fit.logLikelihood().stderr()))
                        ? "The counts support the two about equally."
                        : (gain > 0 ? "This one" : "That one") + " is better, by " + Numbers.pretty(Math.abs(gain), 2)
                                + ".");
    }
}
