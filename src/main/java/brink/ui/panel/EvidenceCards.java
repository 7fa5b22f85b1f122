package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;
import static brink.ui.widgets.Widgets.unshrinkable;

import brink.analysis.Truth;
import brink.analysis.check.Check;
import brink.analysis.check.Finding;
import brink.analysis.check.Verdict;
import brink.analysis.invasion.GrowthRate;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.InvasionRate;
import brink.expr.text.Numbers;
import brink.model.Fate;
import brink.model.Setting;
import brink.ui.state.WindowState;
import brink.ui.state.session.Signal;
import brink.ui.summary.ResultForSetting;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.geometry.HPos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The side panel's two simulated blocks. They fill in behind a drag, and fade while they are for an older setting. */
record EvidenceCards(WindowState windowState) {
    /** A standard error below this fraction of a rate is left out, since it lies beyond the digits shown. */
    private static final double NEGLIGIBLE_RATE_ERROR = 1e-3;

    /** The same for a simulated average, which is shown to four significant digits. */
    private static final double NEGLIGIBLE_AVERAGE_ERROR = 1e-4;

    /** So many rates fit the panel: those of two or three populations. */
    private static final int RATES_ALWAYS_SHOWN = 6;

    Node checkCard() {
        return card("Theorem beside simulation", "check", windowState.results().check, EvidenceCards::checkRows);
    }

    Node invasionRatesCard() {
        ToggleButton all = new ToggleButton();
        return card(
                "Growth when rare", "rates", windowState.results().invasion, answer -> rateRows(answer.value(), all));
    }

    /** A long list shows the rates that decide the verdict, and the rest while {@code all} is pressed. */
    private static List<Node> rateRows(Invasion invasion, ToggleButton all) {
        List<InvasionRate> rates = invasion.rates();
        List<Node> rows = new ArrayList<>();
        boolean folds = rates.size() > RATES_ALWAYS_SHOWN && !rates.stream().allMatch(InvasionRate::decides);
        for (InvasionRate rate : rates) {
            Node row = rateRow(rate);
            if (folds && !rate.decides()) {
                row.visibleProperty().bind(all.selectedProperty());
                row.managedProperty().bind(all.selectedProperty());
            }
            rows.add(row);
        }
        if (folds) {
            all.setText("All " + rates.size() + " rates");
            rows.addFirst(Widgets.described(
                    all, "all-rates", "Show every invasion rate, and not only those that decide the regime"));
        }
        if (invasion.omitsDemography()) {
            rows.add(paragraph("These rates are for the model without demographic noise.", "muted"));
        }
        return rows;
    }

    private <T> Node card(
            String title,
            String id,
            Signal<Optional<ResultForSetting<T>>> signal,
            Function<ResultForSetting<T>, List<Node>> rows) {
        VBox content = Widgets.styled(new VBox(5), "card");
        content.setId(id);
        VBox block = new VBox(7, Widgets.heading(title), content);
        signal.watch(answer -> content.getChildren().setAll(answer.map(rows).orElse(List.of())));
        Signal.watchAll(
                () -> {
                    Setting now = windowState.session().setting.get();
                    Optional<Setting> computedFor = signal.get().map(ResultForSetting::setting);
                    boolean sameModel = computedFor.isPresent()
                            && computedFor.get().model().id().equals(now.model().id());
                    Widgets.setShown(block, sameModel && !content.getChildren().isEmpty());
                    content.setOpacity(computedFor.equals(Optional.of(now)) ? 1 : Styling.STALE_OPACITY);
                },
                signal,
                windowState.session().setting);
        return block;
    }

    private static Node rateRow(InvasionRate rate) {
        GrowthRate growth = rate.growth();
        String value = growth.isExact() || growth.stderr() < NEGLIGIBLE_RATE_ERROR * Math.abs(growth.value())
                ? Numbers.signed(growth.value())
                : (growth.value() > 0 ? "+" : "") + Numbers.withStandardError(growth.value(), growth.stderr());
        Label number =
                unshrinkable(label(value + (growth.positive() == Truth.UNKNOWN && !growth.isExact() ? " ?" : "")));
        Widgets.addTooltip(
                number,
                () -> growth.isExact()
                        ? "Exact: it needs no simulation"
                        : "Simulated, standard error " + Numbers.rounded(growth.stderr(), 1)
                                + growth.shortfall().map(why -> "; " + why).orElse(""));
        return Widgets.row(8, paragraph(rate.label()), Widgets.spacer(), number);
    }

    private static List<Node> checkRows(ResultForSetting<Check> answer) {
        Check check = answer.value();
        if (check.findings().isEmpty() && check.premises().isEmpty()) {
            return List.of();
        }
        GridPane grid = findingsGrid();
        grid.addRow(0, label(""), label("theorem", "muted"), label("simulated", "muted"));
        List<Finding> all = Stream.concat(check.findings().stream(), check.premises().stream())
                .toList();
        for (Finding finding : all.stream().filter(f -> !f.isReported()).toList()) {
            if (!isRedundant(finding, all)) {
                grid.addRow(grid.getRowCount(), findingRow(finding, answer.finished()));
            }
        }
        List<Finding> reported = all.stream().filter(Finding::isReported).toList();
        if (!reported.isEmpty()) {
            grid.addRow(grid.getRowCount(), label(""), label("reported", "muted"));
            reported.forEach(finding -> grid.addRow(grid.getRowCount(), findingRow(finding, answer.finished())));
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

    /** The subject takes the spare width; the stated value, the simulated one and the mark keep their own. */
    private static GridPane findingsGrid() {
        GridPane grid = new GridPane(8, 5);
        grid.getColumnConstraints()
                .add(new ColumnConstraints(
                        30, Region.USE_COMPUTED_SIZE, Double.MAX_VALUE, Priority.ALWAYS, HPos.LEFT, true));
        for (int column = 1; column < 4; column++) {
            grid.getColumnConstraints()
                    .add(new ColumnConstraints(
                            Region.USE_PREF_SIZE,
                            Region.USE_COMPUTED_SIZE,
                            Double.MAX_VALUE,
                            Priority.NEVER,
                            HPos.RIGHT,
                            true));
        }
        return grid;
    }

    /** A fate that agrees adds nothing to a claim about its species' average, nor to an earlier row that says the same. */
    private static boolean isRedundant(Finding finding, List<Finding> all) {
        if (finding.kind() != Finding.Kind.FATE || finding.verdict() != Verdict.AGREES) {
            return false;
        }
        String average = "⟨" + finding.subject() + "⟩";
        boolean hasAverage = all.stream()
                .anyMatch(other ->
                        other.kind() == Finding.Kind.CLAIM && other.subject().equals(average));
        boolean isRepeat = all.subList(0, all.indexOf(finding)).stream()
                .anyMatch(earlier -> earlier.kind() != Finding.Kind.CLAIM
                        && earlier.subject().equals(finding.subject())
                        && earlier.verdict() == Verdict.AGREES);
        return hasAverage || isRepeat;
    }

    private static Label verdictMark(Finding finding, boolean finished) {
        return switch (finding.verdict()) {
            case AGREES -> label("✓", "good-text");
            case UNCLEAR -> label(finished ? "?" : "…", "muted");
            case CONTRADICTS ->
                finding.kind() == Finding.Kind.PREMISE ? label("–", "muted") : label("✗", "danger-text");
        };
    }

    private static String simulatedText(Finding finding) {
        double simulated = finding.judgement().simulated();
        double stderr = finding.judgement().stderr();
        if (Double.isNaN(simulated)) {
            return "";
        }
        if (simulated == 0) {
            return "≈ 0";
        }
        return Numbers.withStandardError(
                simulated, stderr < NEGLIGIBLE_AVERAGE_ERROR * Math.abs(simulated) ? 0 : stderr);
    }

    private static Node[] findingRow(Finding finding, boolean finished) {
        boolean premise = finding.kind() == Finding.Kind.PREMISE;
        Verdict verdict = finding.verdict();
        Label mark = verdictMark(finding, finished);
        String words = finding.origin() + ": " + finding.statement() + "\n"
                + (premise ? "premise " + verdict.asPremise() : verdict.key())
                + (finished || verdict != Verdict.UNCLEAR
                        ? ": " + finding.judgement().reason()
                        : "");
        Label subject = label((premise ? "if " : "") + finding.subject());
        Stream.of(mark, subject).forEach(part -> {
            Widgets.addTooltip(part, () -> words);
            part.setAccessibleText(words);
        });
        // The column is too narrow for the longest fate's key.
        boolean isWeak = finding.stated().equals(Fate.WEAKLY_PERSISTENT.key());
        Label stated = label(isWeak ? Fate.PERSISTENT.key() : finding.stated());
        return new Node[] {subject, stated, label(simulatedText(finding)), mark};
    }
}
