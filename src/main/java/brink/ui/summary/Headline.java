package brink.ui.summary;

import brink.analysis.Regime;
import brink.analysis.check.Check;
import brink.analysis.check.Finding;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.theory.Prediction;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import brink.model.Theory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The side panel's verdict, by order of authority: a contradiction, then a theorem, then invasion rates. It always says
 * which.
 *
 * @param title the regime's name, unless a contradiction takes its place
 * @param estimated the species whose fate is no theorem's
 */
public record Headline(
        String basis,
        String title,
        boolean isContradicted,
        Regime regime,
        List<String> reasons,
        Map<String, Fate> fates,
        Set<String> estimated,
        List<String> warnings) {

    public static Headline of(
            Prediction prediction, Optional<Answer<Invasion>> invasion, Optional<Answer<Check>> check) {
        Setting setting = prediction.setting();
        Model model = setting.model();
        List<Finding> against = check.filter(answer -> answer.isFor(setting))
                .map(answer -> answer.value().contradictions())
                .orElse(List.of());
        Optional<Answer<Invasion>> rates = invasion.filter(answer -> answer.isFor(setting));
        // A fate that the simulation contradicts is open again.
        Outcome stated = Outcome.of(prediction)
                .without(
                        model,
                        against.stream()
                                .filter(f -> !f.isReported() && f.kind() == Finding.Kind.FATE)
                                .map(Finding::species)
                                .toList());
        Outcome outcome =
                rates.map(answer -> stated.filled(model, answer.value())).orElse(stated);
        List<String> open = stated.fates().keySet().stream()
                .filter(name -> stated.fates().get(name) == Fate.UNDECIDED)
                .toList();
        List<String> reasons = new ArrayList<>();
        List<String> warnings = new ArrayList<>(prediction.conflicts());
        warnings.addAll(prediction.caveats());
        model.remarks().forEach(remark -> warnings.add(remark.text()));
        if (!against.isEmpty()) {
            against.stream()
                    .collect(Collectors.groupingBy(Finding::origin, LinkedHashMap::new, Collectors.toList()))
                    .forEach((origin, findings) ->
                            reasons.add("It contradicts " + origin + ": " + objection(findings.getFirst()) + "."));
            reasons.add((open.isEmpty() ? "Predicted regime: " : "Estimated regime: ")
                    + outcome.regime().name() + ".");
        } else {
            prediction.reasons().forEach(clause -> reasons.add(because(clause, model.theory())));
            if (!open.isEmpty()) {
                reasons.add(silence(prediction, open)
                        + (outcome.source() == Outcome.Source.INVASION
                                ? ": estimated from invasion rates."
                                : !Invasion.handles(model)
                                        ? "."
                                        : rates.filter(Answer::finished).isEmpty()
                                                ? "; working out invasion rates…"
                                                : ", and the invasion rates leave it open."));
            }
        }
        rates.filter(_ -> !open.isEmpty()).map(Answer::value).ifPresent(found -> {
            open.stream()
                    .filter(found.reasons()::containsKey)
                    .collect(Collectors.groupingBy(
                            name -> found.reasons().getOrDefault(name, ""),
                            LinkedHashMap::new,
                            Collectors.mapping(Names::pretty, Collectors.toList())))
                    .forEach((reason, names) -> reasons.add((names.size() > 1 ? "Each of " : "")
                            + String.join(" and ", names) + " " + reason.replace("t = ", "t\u00a0=\u00a0") + "."));
            warnings.addAll(found.caveats());
        });
        String basis = !against.isEmpty()
                ? "Contradiction"
                : switch (outcome.source()) {
                    case THEOREM -> "Predicted regime";
                    case INVASION -> "Estimated regime";
                    case NONE -> "No prediction";
                };
        return new Headline(
                basis,
                against.isEmpty() ? outcome.regime().nameIn(setting) : "Simulation disagrees",
                !against.isEmpty(),
                outcome.regime(),
                reasons,
                outcome.fates(),
                open.stream()
                        .filter(name -> outcome.fates().get(name) != Fate.UNDECIDED)
                        .collect(Collectors.toSet()),
                warnings);
    }

    private static String objection(Finding finding) {
        return finding.kind() == Finding.Kind.FATE
                ? finding.judgement().reason()
                : finding.subject() + " is "
                        + Numbers.pretty(finding.judgement().simulated(), 3) + ", not " + finding.stated();
    }

    private static String silence(Prediction prediction, List<String> open) {
        Theory theory = prediction.setting().model().theory();
        return theory.theorems().isEmpty()
                ? "This model has no theorems"
                : theory.isVoid()
                        ? "The equations have been edited, so the theorems no longer apply"
                        : "No theorem decides "
                                + open.stream().map(Names::pretty).collect(Collectors.joining(", "));
    }

    private static String because(Prediction.Clause clause, Theory theory) {
        Expr when = clause.theorem().when();
        return clause.theorem().credited()
                + (when == null ? "" : ", because " + theory.pretty(when).replaceAll(" ([<>=≤≥]) ", "\u00a0$1\u00a0"));
    }
}
