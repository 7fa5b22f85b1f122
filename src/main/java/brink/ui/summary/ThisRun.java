package brink.ui.summary;

import brink.analysis.paths.Ensemble;
import brink.engine.stats.Falls;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Fate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the run on screen did, to stand under the long-run regime.
 *
 * @param falls for each species, how many paths fell to its level
 * @param reconciliation why the charts look unlike the regime, or "" if they do not
 */
public record ThisRun(String heading, List<Row> falls, Optional<Risk> risk, String reconciliation) {
    /** So many paths must look unlike the regime before it needs explaining. */
    private static final double STRIKING = 0.25;

    /** The highest chance of reaching zero, among the species that can. */
    public record Risk(String words, double probability) {}

    /** "x below 0.006", and "12% of paths". */
    public record Row(String what, String share) {}

    /** The fates must be for the ensemble's model. */
    public static ThisRun of(Ensemble ensemble, Map<String, Fate> fates) {
        List<Coordinate> species = ensemble.recipe().model().species();
        List<Row> rows = new ArrayList<>();
        List<Risk> risks = new ArrayList<>();
        List<String> dipping = new ArrayList<>();
        List<String> lingering = new ArrayList<>();
        for (int s = 0; s < ensemble.falls().size(); s++) {
            Falls falls = ensemble.falls().get(s);
            String name = Names.pretty(species.get(s).name());
            Fate fate = fates.getOrDefault(species.get(s).name(), Fate.UNDECIDED);
            boolean startedBelow =
                    ensemble.recipe().setting().start(species.get(s).name()) <= falls.level();
            rows.add(new Row(
                    name + (falls.level() == 0 ? " reached 0" : " fell below " + Numbers.pretty(falls.level(), 2)),
                    startedBelow ? "from the start" : share(falls.probability())));
            if (falls.level() == 0 && !startedBelow && !Double.isNaN(falls.probability())) {
                risks.add(new Risk("Risk of losing " + species.get(s).populationLabel(), falls.probability()));
                rows.add(new Row(
                        "   median time",
                        Double.isNaN(falls.medianTime()) ? "beyond this run" : Numbers.pretty(falls.medianTime(), 3)));
            }
            if (fate.survives() && falls.probability() >= STRIKING && !startedBelow) {
                dipping.add(name);
            } else if (!fate.survives() && !fate.isOpen() && falls.probability() <= 1 - STRIKING) {
                lingering.add(name);
            }
        }
        String reconciliation = (dipping.isEmpty()
                        ? ""
                        : "In the long run " + String.join(" and ", dipping) + " always "
                                + (dipping.size() == 1 ? "comes" : "come")
                                + " back, but only after spells near zero that a real population might not survive. ")
                + (lingering.isEmpty()
                        ? ""
                        : "The loss of " + String.join(" and ", lingering) + " takes longer than this run.");
        return new ThisRun(
                "In this run, by t = " + Numbers.pretty(ensemble.bands().end(), ensemble.summary() == null ? 3 : 6),
                rows,
                risks.stream().max(Comparator.comparingDouble(Risk::probability)),
                reconciliation.strip());
    }

    private static String share(double probability) {
        return Double.isNaN(probability)
                ? "all paths stopped"
                : probability == 0
                        ? "no path"
                        : probability == 1
                                ? "every path"
                                : (probability < 0.01
                                                ? "under 1"
                                                : probability > 0.99
                                                        ? "over 99"
                                                        : Long.toString(Math.round(100 * probability)))
                                        + "% of paths";
    }
}
