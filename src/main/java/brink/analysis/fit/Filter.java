package brink.analysis.fit;

import brink.engine.Swarm;
import brink.engine.state.Workers;
import brink.model.input.InputException;
import java.util.List;
import java.util.Optional;

/** A way to the likelihood of the counts, and to the state after the last of them. Any thread may use one. */
sealed interface Filter permits Kalman, Particles {
    /** The one that the model needs, ready for values near a point. */
    static Filter of(Problem problem, double[] point, int particles, Workers workers) {
        if (Kalman.applies(problem)) {
            return new Kalman(problem, workers);
        }
        if (problem.errors() == Problem.Errors.FIXED && problem.tau() == 0) {
            throw new InputException(
                    "this model needs a particle filter, which cannot work with no counting error: let the error be fitted, above 0, or poisson");
        }
        return Particles.at(problem, point, particles, workers);
    }

    /** −∞ at a point that makes no model, or where the filter fails. */
    double logLikelihood(double[] point);

    /** So many paths in the state after the last count, which watch the level from then on. */
    Optional<Swarm> afterwards(double[] point, Fit.Outlook outlook, int paths, long seed);

    /** What was expected of each count after the first row, from the counts before it. */
    List<Picture.Expected> expected(double[] point);

    /** Differences in the log-likelihood below this mean nothing. */
    double precision();

    /** The least counting error that it can work with. */
    double leastError();

    /** A filter that suits the ground near a peak. */
    Filter tunedTo(double[] point);

    /** Whether the log-likelihood has a slope to follow. */
    default boolean isSmooth() {
        return this instanceof Kalman;
    }
}
