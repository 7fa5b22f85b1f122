package brink.ui.summary;

import brink.analysis.Regime;
import brink.analysis.check.Check;
import brink.analysis.check.Finding;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.theory.Prediction;
import brink.expr.Expr;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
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
 * @param basis what the verdict rests on, as the caption above it
 * @param title the regime's name, unless a contradiction takes its place
 * @param estimated the species whose fate comes from invasion rates, and not from a theorem
 */
public record RegimeSummary(
        String basis,
        String title,
        boolean isContradicted,
        Regime regime,
        List<String> reasons,
        Map<String, Fate> fates,
        Set<String> estimated,
        List<String> warnings) {

    /** {@code onTrack} is what a slider's track estimates here. It stands in until the invasion rates arrive. */
    public static RegimeSummary of(
            Prediction prediction,
            Optional<ResultForSetting<Invasion>> invasion,
            Optional<ResultForSetting<Check>> check,
            Optional<Outcome> onTrack) {
        Setting setting = prediction.setting();
        Model model = setting.model();
        List<Finding> contradictions = check.filter(answer -> answer.isFor(setting))
                .map(answer -> answer.value().contradictions())
                .orElse(List.of());
        Optional<ResultForSetting<Invasion>> rates = invasion.filter(answer -> answer.isFor(setting));
        // A fate that the simulation contradicts is open again.
        Outcome stated = Outcome.of(prediction)
                .without(
                        model,
                        contradictions.stream()
                                .filter(f -> !f.isReported() && f.kind() == Finding.Kind.FATE)
                                .map(Finding::species)
                                .toList());
        Outcome outcome = rates.map(
                        answer -> stated.filled(model, answer.value().fates()))
                .or(() -> onTrack.map(estimate -> stated.filled(model, estimate.fates())))
                .orElse(stated);
        boolean isPending = outcome.regime().isOpen()
                && !model.species().isEmpty()
                && rates.filter(ResultForSetting::finished).isEmpty();
        Regime regime = isPending ? Regime.PENDING : outcome.regime();
        List<String> undecided = stated.fates().keySet().stream()
                .filter(name -> stated.fates().get(name) == Fate.UNDECIDED)
                .toList();
        List<String> reasons = contradictions.isEmpty()
                ? supportingReasons(prediction, outcome, undecided, rates)
                : contraryReasons(contradictions, regime, undecided);
        List<String> warnings = new ArrayList<>(prediction.conflicts());
        warnings.addAll(prediction.caveats());
        model.warnings().forEach(remark -> warnings.add(remark.text()));
        if (rates.isPresent() && !undecided.isEmpty() && !isPending) {
            reasons.addAll(invasionReasons(rates.get().value(), undecided));
            warnings.addAll(rates.get().value().caveats());
        }
        String basis = !contradictions.isEmpty()
                ? "Contradiction"
                : switch (outcome.source()) {
                    case THEOREM -> "Predicted regime";
                    case INVASION -> "Estimated regime";
                    case NONE -> isPending ? "Estimated regime" : "No prediction";
                };
        return new RegimeSummary(
                basis,
                contradictions.isEmpty() ? regime.nameIn(setting) : "Simulation disagrees",
                !contradictions.isEmpty(),
                regime,
                reasons,
                outcome.fates(),
                undecided.stream()
                        .filter(name -> outcome.fates().get(name) != Fate.UNDECIDED)
                        .collect(Collectors.toSet()),
                warnings);
    }

    private static List<String> contraryReasons(List<Finding> contradictions, Regime regime, List<String> undecided) {
        Map<String, Finding> firstByOrigin = new LinkedHashMap<>();
        contradictions.forEach(finding -> firstByOrigin.putIfAbsent(finding.origin(), finding));
        List<String> reasons = new ArrayList<>();
        firstByOrigin.forEach((origin, finding) ->
                reasons.add("It contradicts " + origin + ": " + describeContradiction(finding) + "."));
        reasons.add((undecided.isEmpty() ? "Predicted regime: " : "Estimated regime: ")
                + regime.name()
                + (regime.equals(Regime.PENDING) ? "" : "."));
        return reasons;
    }

    /** The clauses that apply, and what is known of the {@code undecided} species, which they leave undecided. */
    private static List<String> supportingReasons(
            Prediction prediction,
            Outcome outcome,
            List<String> undecided,
            Optional<ResultForSetting<Invasion>> rates) {
        Model model = prediction.setting().model();
        List<String> reasons = new ArrayList<>();
        prediction.decidingClauses().forEach(clause -> reasons.add(describeClause(clause, model.theory())));
        if (!undecided.isEmpty()) {
            reasons.add(whyNoTheoremDecides(prediction, undecided) + invasionStatus(outcome, rates));
        }
        return reasons;
    }

    /** Ends the sentence that says why no theorem decides. */
    private static String invasionStatus(Outcome outcome, Optional<ResultForSetting<Invasion>> rates) {
        if (outcome.source() == Outcome.Basis.INVASION) {
            return ": estimated from invasion rates.";
        }
        return rates.filter(ResultForSetting::finished).isEmpty()
                ? "; working out invasion rates…"
                : ", and the invasion rates leave it open.";
    }

    /** One sentence for each reason, naming all the species that share it. No line may break inside "t = 5". */
    private static List<String> invasionReasons(Invasion invasion, List<String> undecided) {
        Map<String, List<String>> namesByReason = new LinkedHashMap<>();
        for (String species : undecided) {
            String reason = invasion.reasons().get(species);
            if (reason != null) {
                namesByReason.computeIfAbsent(reason, _ -> new ArrayList<>()).add(Names.pretty(species));
            }
        }
        List<String> sentences = new ArrayList<>();
        namesByReason.forEach((reason, names) -> sentences.add((names.size() > 1 ? "Each of " : "")
                + String.join(" and ", names) + " " + reason.replace("t = ", "t\u00a0=\u00a0") + "."));
        return sentences;
    }

    private static String describeContradiction(Finding finding) {
        return finding.kind() == Finding.Kind.FATE
                ? finding.judgement().reason()
                : finding.subject() + " is "
                        + Numbers.pretty(finding.judgement().simulated(), 3) + ", not " + finding.stated();
    }

    private static String whyNoTheoremDecides(Prediction prediction, List<String> undecided) {
        Theory theory = prediction.setting().model().theory();
        if (theory.theorems().isEmpty()) {
            return "This model has no theorems";
        }
        if (theory.isVoid()) {
            return "The equations have been edited, so the theorems no longer apply";
        }
        return "No theorem decides " + undecided.stream().map(Names::pretty).collect(Collectors.joining(", "));
    }

    /** A clause with its condition, inside whose comparisons no line may break. */
    private static String describeClause(Prediction.Clause clause, Theory theory) {
        Expr when = clause.theorem().condition();
        return clause.theorem().nameWithAuthor()
                + (when == null
                        ? ""
                        : ", because " + theory.formatWithSymbols(when).replaceAll(" ([<>=≤≥]) ", "\u00a0$1\u00a0"));
    }
}
