package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;
import static brink.ui.widgets.Widgets.rigid;

import brink.analysis.Truth;
import brink.analysis.check.Check;
import brink.analysis.check.Finding;
import brink.analysis.check.Verdict;
import brink.analysis.invasion.Rate;
import brink.expr.Numbers;
import brink.model.Model;
import brink.model.Setting;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.summary.Answer;
import brink.ui.widgets.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.geometry.HPos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The side panel's two simulated blocks. They fill in behind a drag, and fade while they are for an older setting. */
record EvidenceBlocks(WindowState windowState) {
    Node check() {
        return block("Theorem beside simulation", "check", windowState.results().check, EvidenceBlocks::checkRows);
    }

    Node rates() {
        return block(
                "Growth when rare",
                "rates",
                windowState.results().invasion,
                answer -> Stream.<Node>concat(
                                answer.value().rates().stream()
                                        .map(rate ->
                                                rateRow(rate, answer.setting().model())),
                                Stream.of(paragraph(
                                                "Of the mean flow, without the luck of single individuals.", "muted"))
                                        .filter(_ -> answer.value().isOfMeanFlow()))
                        .toList());
    }

    private <T> Node block(
            String title, String id, Signal<Optional<Answer<T>>> signal, Function<Answer<T>, List<Node>> rows) {
        VBox content = Widgets.styled(new VBox(5), "card");
        content.setId(id);
        VBox block = new VBox(7, Widgets.heading(title), content);
        signal.watch(answer -> content.getChildren().setAll(answer.map(rows).orElse(List.of())));
        Signal.watchAll(
                () -> {
                    Setting now = windowState.session().setting.get();
                    Widgets.present(
                            block,
                            !content.getChildren().isEmpty()
                                    && signal.get()
                                            .filter(answer -> answer.setting()
                                                    .model()
                                                    .id()
                                                    .equals(now.model().id()))
                                            .isPresent());
                    content.setOpacity(
                            signal.get().filter(answer -> answer.isFor(now)).isPresent() ? 1 : 0.4);
                },
                signal,
                windowState.session().setting);
        return block;
    }

    private static Node rateRow(Rate rate, Model model) {
        String value = rate.isExact() || rate.stderr() < 1e-3 * Math.abs(rate.rate())
                ? Numbers.signed(rate.rate())
                : (rate.rate() > 0 ? "+" : "") + Numbers.estimate(rate.rate(), rate.stderr());
        Label number = rigid(label(value + (rate.positive() == Truth.UNKNOWN && !rate.isExact() ? " ?" : "")));
        Widgets.tip(
                number,
                () -> rate.isExact()
                        ? "Exact: it needs no simulation"
                        : "Simulated, standard error " + Numbers.rounded(rate.stderr(), 1)
                                + (rate.note().isEmpty() ? "" : "; " + rate.note()));
        return Widgets.row(8, paragraph(rate.describe(model)), Widgets.spacer(), number);
    }

    private static List<Node> checkRows(Answer<Check> answer) {
        Check check = answer.value();
        if (check.findings().isEmpty() && check.premises().isEmpty()) {
            return List.of();
        }
        GridPane grid = new GridPane(8, 5);
        Stream.of(HPos.LEFT, HPos.RIGHT, HPos.RIGHT, HPos.RIGHT)
                .forEach(side -> grid.getColumnConstraints()
                        .add(new ColumnConstraints(
                                side == HPos.LEFT ? 30 : Region.USE_PREF_SIZE,
                                Region.USE_COMPUTED_SIZE,
                                Double.MAX_VALUE,
                                side == HPos.LEFT ? Priority.ALWAYS : Priority.NEVER,
                                side,
                                true)));
        grid.addRow(0, label(""), label("theorem", "muted"), label("simulated", "muted"));
        List<Finding> all = Stream.concat(check.findings().stream(), check.premises().stream())
                .toList();
        for (Finding finding : all.stream().filter(f -> !f.isReported()).toList()) {
            // A fate that agrees adds nothing to a row of its species' average.
            boolean implied = finding.kind() == Finding.Kind.FATE
                    && finding.verdict() == Verdict.AGREES
                    && all.stream()
                            .anyMatch(other -> other.kind() == Finding.Kind.CLAIM
                                    ? other.subject().equals("⟨" + finding.subject() + "⟩")
                                    : other.subject().equals(finding.subject())
                                            && other.verdict() == finding.verdict()
                                            && all.indexOf(other) < all.indexOf(finding));
            if (!implied) {
                grid.addRow(grid.getRowCount(), row(finding, answer.finished()));
            }
        }
        List<Finding> reported = all.stream().filter(Finding::isReported).toList();
        if (!reported.isEmpty()) {
            grid.addRow(grid.getRowCount(), label(""), label("reported", "muted"));
            reported.forEach(finding -> grid.addRow(grid.getRowCount(), row(finding, answer.finished())));
        }
        List<Node> rows = new ArrayList<>(List.of(grid));
        all.stream()
                .filter(finding -> answer.finished() && finding.verdict() == Verdict.UNCLEAR)
                .map(finding -> finding.judgement().reason())
                .distinct()
                .forEach(reason -> rows.add(paragraph("? " + reason, "muted")));
        all.stream()
                .mapToDouble(finding -> finding.judgement().precision())
                .filter(Double::isFinite)
                .max()
                .ifPresent(precision -> rows.add(paragraph(
                        "✓ averages agree to " + Numbers.pretty(100 * precision, 1) + "% or better", "muted")));
        check.premises().stream()
                .filter(premise -> premise.verdict() == Verdict.CONTRADICTS)
                .forEach(premise -> rows.add(
                        paragraph(premise.origin() + ": its premise is unmet, so it is not checked.", "muted")));

        return rows;
    }

    private static Node[] row(Finding finding, boolean finished) {
        boolean premise = finding.kind() == Finding.Kind.PREMISE;
        Verdict verdict = finding.verdict();
        Label mark = verdict == Verdict.AGREES
                ? label("✓", "good-text")
                : verdict == Verdict.UNCLEAR
                        ? label(finished ? "?" : "…", "muted")
                        : premise ? label("–", "muted") : label("✗", "danger-text");
        String words = finding.origin() + ": " + finding.statement() + "\n"
                + (premise ? "premise " + verdict.asPremise() : verdict.key())
                + (finished || verdict != Verdict.UNCLEAR
                        ? ": " + finding.judgement().reason()
                        : "");
        Label subject = label((premise ? "if " : "") + finding.subject());
        Stream.of(mark, subject).forEach(part -> {
            Widgets.tip(part, () -> words);
            part.setAccessibleText(words);
        });
        double simulated = finding.judgement().simulated();
        double error = finding.judgement().stderr();
        return new Node[] {
            subject,
            label(finding.stated().replace("weakly-persistent", "persistent")),
            label(
                    Double.isNaN(simulated)
                            ? ""
                            : simulated == 0
                                    ? "≈ 0"
                                    : Numbers.estimate(simulated, error < 1e-4 * Math.abs(simulated) ? 0 : error)),
            mark
        };
    }
}
