package brink.analysis.invasion;

import brink.analysis.longrun.Effort;
import brink.engine.state.Workers;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Who survives, by the signs of the invasion rates (Schreiber, Benaïm and Atchadé 2011; Hening and Nguyen 2018). A
 * numerical estimate, never a theorem.
 */
public record Invasion(List<Rate> rates, Map<String, Fate> fates, List<String> caveats) {
    public static final int MAX_POPULATIONS = 6;

    /** The caveats, which qualify the fates, and then each rate that falls short of the precision sought. */
    public List<String> warnings() {
        return Stream.concat(
                        caveats.stream(),
                        rates.stream()
                                .filter(rate -> !rate.note().isEmpty())
                                .map(rate -> "the rate of " + rate.invader()
                                        + (rate.residents().isEmpty()
                                                ? " alone"
                                                : " among " + String.join(", ", rate.residents()))
                                        + " falls short: " + rate.note()))
                .toList();
    }

    public static boolean handles(Model model) {
        return model.equations().populations().size() <= MAX_POPULATIONS;
    }

    /** Works every rate to a standard error of 0.001, or a tenth of the rate if that is less. */
    public static Invasion precise(Setting setting, Effort effort, Workers workers) {
        return new Assembly(setting, effort, true, workers).result();
    }

    /** Stops each rate as soon as its sign is clear. */
    public static Invasion signs(Setting setting, Effort effort, Workers workers) {
        return new Assembly(setting, effort, false, workers).result();
    }
}
