package brink.engine.event;

import brink.expr.Numbers;
import brink.model.RunSettings;
import brink.model.input.InputException;
import java.util.function.Supplier;

/** Refuses a population so large that its events would take unreasonably long, one by one. */
public final class Crowding {
    /** About three minutes of exact events. */
    private static final double LIMIT = 2e10;

    /** A rate that may yet fall is given this share of that to do so, unless it is beyond it by the same factor. */
    private static final double GRACE = 40;

    /** A few paths cost about as much as this many. */
    private static final int FEWEST_PATHS = 128;

    /** The model is sound, but cannot be simulated event by event. */
    public static final class Refusal extends InputException {
        private static final long serialVersionUID = 1;

        Refusal(String message) {
            super(message);
        }
    }

    private Crowding() {}

    /**
     * Throws if one path's present rate, kept up by all to the end, would pass the limit.
     *
     * @param done how many events that path has had
     * @param cost of one event, in exact ones
     */
    static void require(RunSettings run, double time, double rate, double done, double cost, Supplier<String> busiest) {
        double weight = cost * Math.max(FEWEST_PATHS, run.paths());
        double ahead = rate * Math.max(run.tEnd() - time, run.tEnd() / GRACE) * weight;
        if (ahead > LIMIT * GRACE || (ahead > LIMIT && done * weight > LIMIT / GRACE)) {
            throw new Refusal(message(busiest.get(), time, rate));
        }
    }

    static String message(String source, double time, double rate) {
        return "at t = " + Numbers.rounded(time, 4) + ", " + source + " and the other events come "
                + Numbers.rounded(rate, 2)
                + " times a unit of time, too many to simulate one by one. For so large a population use the diffusion form, with births less deaths as growth and sqrt((births + deaths)/x) per capita as noise; or use fewer paths or an earlier end";
    }
}
