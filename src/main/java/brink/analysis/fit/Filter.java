package brink.analysis.fit;

import brink.engine.Swarm;
import java.util.List;
import java.util.Optional;

/** A way to the likelihood of the counts, and to the state after the last of them. Any thread may use one. */
sealed interface Filter permits Kalman, Particles {
    /** −∞ at a point that makes no model, or where the filter fails. */
    double logLikelihood(double[] point);

    /** So many paths in the state after the last count, which watch each species' level from then on. */
    Optional<Swarm> afterwards(double[] point, List<Double> levels, int paths, long seed);

    /** What was expected of each count after the first row, from the counts before it. */
    List<Picture.Expected> expected(double[] point);

    /** Differences in the log-likelihood below this mean nothing. */
    double precision();
}
