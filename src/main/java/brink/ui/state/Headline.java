package brink.ui.state;

import brink.analysis.Regime;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.paths.Ensemble;
import brink.analysis.theory.Prediction;
import brink.engine.Summary;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The side panel's verdict, by order of authority: a theorem, then invasion rates, then what the paths did. It always
 * says which.
 *
 * @param estimated the species whose fate is no theorem's
 */
public record Headline(
        String basis,
        Regime regime,
        List<String> reasons,
        Map<String, Fate> fates,
        Set<String> estimated,
        List<String> warnings) {
    public static Headline of(Prediction prediction, Optional<Answer<Invasion>> invasion, Optional<Ensemble> ensemble) {
        Setting setting = prediction.setting();
        Model model = setting.model();
        List<String> reasons = new ArrayList<>(
                prediction.reasons().stream().map(Headline::because).toList());
        List<String> warnings = new ArrayList<>(prediction.conflicts());
        warnings.addAll(prediction.caveats());
        model.remarks().forEach(remark -> warnings.add(remark.text()));
        Outcome outcome = Outcome.of(prediction);
        if (outcome.source() == Outcome.Source.THEOREM) {
            return new Headline("Predicted regime", outcome.regime(), reasons, outcome.fates(), Set.of(), warnings);
        }

        List<String> open = prediction.fates().keySet().stream()
                .filter(name -> prediction.fates().get(name) == Fate.UNDECIDED)
                .toList();
        String silence = model.theory().theorems().isEmpty()
                ? "This model has no theorems"
                : "No theorem decides " + open.stream().map(Names::pretty).collect(Collectors.joining(", "));
        Optional<Answer<Invasion>> rates = invasion.filter(answer -> answer.isFor(setting));
        Outcome filled =
                rates.map(answer -> outcome.filled(model, answer.value())).orElse(outcome);
        rates.ifPresent(answer -> warnings.addAll(answer.value().caveats()));
        if (filled.source() == Outcome.Source.INVASION) {
            reasons.add(silence + ": estimated from invasion rates.");
        } else if (Invasion.handles(model) && rates.filter(Answer::finished).isEmpty()) {
            reasons.add(silence + "; working out invasion rates…");
        } else {
            reasons.add(silence + (Invasion.handles(model) ? ", and the invasion rates leave it open." : "."));
            ensemble.filter(e -> e.recipe().latest().equals(setting))
                    .map(Ensemble::summary)
                    .ifPresent(summary -> reasons.add(observed(summary, setting, open)));
        }
        return new Headline(
                filled.source() == Outcome.Source.INVASION ? "Estimated regime" : "No prediction",
                filled.regime(),
                reasons,
                filled.fates(),
                open.stream()
                        .filter(name -> filled.fates().get(name) != Fate.UNDECIDED)
                        .collect(Collectors.toSet()),
                warnings);
    }

    private static String because(Prediction.Clause clause) {
        Expr when = clause.theorem().when();
        return clause.theorem().name()
                + (when == null ? "" : ", because " + Printer.pretty(when).replaceAll(" ([<>=≤≥]) ", "\u00a0$1\u00a0"));
    }

    private static String observed(Summary summary, Setting setting, List<String> open) {
        return summary.states().stream()
                .filter(state -> open.contains(state.name()))
                .map(state -> Names.pretty(state.name()) + " went from "
                        + Numbers.pretty(setting.start(state.name()), 2) + " to " + Numbers.pretty(state.median(), 2))
                .collect(Collectors.joining(", ", "Seen in this run only: the median of ", "."));
    }
}
