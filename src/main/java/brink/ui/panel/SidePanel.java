package brink.ui.panel;

import brink.analysis.calculus.ComputedValue;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePaths;
import brink.analysis.theory.Prediction;
import brink.analysis.theory.ThresholdRelevance;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Scenario;
import brink.model.Setting;
import brink.model.Theory;
import brink.model.file.Catalogue;
import brink.plot.surface.Theme;
import brink.ui.state.PanelLayout;
import brink.ui.state.WindowState;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.summary.RegimeSummary;
import brink.ui.summary.ResultForSetting;
import brink.ui.summary.RunOverview;
import brink.ui.widgets.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** The right column: the verdict, the thresholds, the simulated evidence, and the source. */
public final class SidePanel extends ScrollPane {
    static final double CARD_WIDTH = PanelLayout.SIDE_PANEL_WIDTH - 28;

    /** The bars' scale is this multiple of the largest threshold, which leaves it room to grow in a drag. */
    private static final double BAR_HEADROOM = 1.3;

    private final ThresholdCurveCard curve = new ThresholdCurveCard();
    private final VBox cards = new VBox(7);
    private final VBox thresholdSection = new VBox(7, Widgets.heading("Thresholds"), curve, cards);
    private final List<ThresholdCard> thresholds = new ArrayList<>();
    private Theory shownTheory = new Theory(List.of(), List.of(), List.of());
    private double barFullScale = 1;

    public SidePanel(WindowState windowState, Runnable openClauses) {
        Widgets.uncached(Widgets.styled(this, "side-panel"));
        Session session = windowState.session();
        SessionResults results = windowState.results();
        RegimeCard verdict = new RegimeCard();
        Label about = Widgets.paragraph("", "muted");
        Label source = Widgets.paragraph("", "muted");
        Hyperlink clauses = Widgets.described(
                new Hyperlink("All clauses and notes ›"), "clauses", "Every clause, whether it applies, and why");
        clauses.setOnAction(_ -> openClauses.run());
        EvidenceCards evidence = new EvidenceCards(windowState);
        setContent(Widgets.styled(
                new VBox(
                        7,
                        verdict,
                        about,
                        thresholdSection,
                        evidence.checkCard(),
                        evidence.invasionRatesCard(),
                        source,
                        clauses),
                "content"));
        ((Region) getContent()).setPrefWidth(CARD_WIDTH + 13);
        setHbarPolicy(ScrollBarPolicy.NEVER);
        setMinWidth(PanelLayout.SIDE_PANEL_WIDTH);
        setPrefWidth(PanelLayout.SIDE_PANEL_WIDTH);

        Signal<Optional<Prediction>> prediction = results.traces.map(traces -> traces.map(SamplePaths::prediction));
        prediction.watch(now -> now.ifPresent(p -> showThresholds(p, session.moving.get() || session.dragging.get())));
        Signal.watchAll(
                () -> prediction.get().ifPresent(now -> curve.show(results.thresholdCurve.get(), now)),
                prediction,
                results.thresholdCurve);
        results.check.watch(answer -> answer.filter(ResultForSetting::finished).ifPresent(_ -> curve.ensureTile()));
        Signal.watchAll(
                () -> results.traces
                        .get()
                        .ifPresent(traces -> showVerdict(
                                verdict, windowState, traces.prediction().setting())),
                prediction,
                results.headline,
                results.ensemble,
                windowState.theme());
        Signal.watchAll(
                () -> {
                    Model model = session.model.get();
                    Optional<String> introduction =
                            introduction(model, session.recipe().scenario());
                    about.setText(introduction.orElse(""));
                    Widgets.setShown(about, introduction.isPresent());
                    String authors = model.theory().authors();
                    source.setText((model.theory().isVoid() ? "Edited from: " : "Model: ")
                            + model.shortSource()
                            + (authors.isEmpty() ? "" : "\nThresholds and clauses: " + authors));
                    Widgets.setShown(source, !model.source().isEmpty());
                },
                session.model,
                session.workspace.map(w -> w.recipe().scenario()));
    }

    private static void showVerdict(RegimeCard verdict, WindowState windowState, Setting setting) {
        Model model = setting.model();
        Theme theme = windowState.theme().get();
        RegimeSummary headline = windowState.results().headline.get().orElseThrow();
        verdict.show(headline, model, theme);
        Optional<Ensemble> ensemble = windowState
                .results()
                .ensemble
                .get()
                .filter(e -> e.recipe().model().equals(model)
                        && !e.quasiExtinctions().isEmpty());
        boolean stale =
                ensemble.isEmpty() || !ensemble.get().recipe().latestSetting().equals(setting);
        // Only a finished or a live run, at the present values, can be held against the predicted fates.
        boolean comparable = !stale
                && (ensemble.get().summary() != null
                        || windowState.session().live.get().isPresent());
        Map<String, Fate> fates = comparable ? headline.fates() : Map.of();
        verdict.show(ensemble.map(e -> RunOverview.of(e, fates)), stale, theme);
    }

    /** What the scenario shows. With none chosen, a classic model's own description, which says what to drag. */
    private static Optional<String> introduction(Model model, String scenarioName) {
        if (scenarioName.isEmpty()) {
            boolean isClassic = Catalogue.contains(model) && Catalogue.CLASSICS.contains(model.id());
            return isClassic && !model.about().isEmpty() ? Optional.of(model.about()) : Optional.empty();
        }
        Scenario scenario = model.scenario(scenarioName);
        return scenario.about().isEmpty()
                ? Optional.empty()
                : Optional.of(scenario.displayName() + ". " + scenario.about());
    }

    private void showThresholds(Prediction prediction, boolean dragging) {
        Theory theory = prediction.setting().model().theory();
        if (!theory.equals(shownTheory)) {
            shownTheory = theory;
            thresholds.clear();
            theory.thresholds()
                    .forEach(threshold -> thresholds.add(new ThresholdCard(threshold, theory.signMatters(threshold))));
            cards.getChildren().setAll(thresholds);
        }
        Widgets.setShown(thresholdSection, !thresholds.isEmpty() && !theory.isVoid());
        List<ComputedValue> values = List.copyOf(prediction.thresholds().values());
        // One scale for all bars, held still during a drag so that they visibly shrink.
        if (!dragging) {
            barFullScale = BAR_HEADROOM
                    * IntStream.range(0, values.size())
                            .filter(k -> theory.signMatters(theory.thresholds().get(k)))
                            .mapToDouble(k -> Math.abs(values.get(k).numberOrZero()))
                            .filter(size -> size > 0 && Double.isFinite(size))
                            .max()
                            .orElse(1);
        }
        Set<String> idle = ThresholdRelevance.irrelevantThresholds(prediction);
        for (int k = 0; k < values.size(); k++) {
            thresholds
                    .get(k)
                    .show(
                            values.get(k),
                            barFullScale,
                            idle.contains(theory.thresholds().get(k).name()));
        }
    }
}
