package brink.ui.panel;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.Traces;
import brink.analysis.theory.Prediction;
import brink.analysis.theory.Relevance;
import brink.analysis.theory.Value;
import brink.model.Model;
import brink.model.Theory;
import brink.model.file.Catalogue;
import brink.ui.state.Folds;
import brink.ui.state.Results;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.summary.Answer;
import brink.ui.summary.Headline;
import brink.ui.summary.ThisRun;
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
    static final double CARD = Folds.PANEL - 28;

    private final CurveCard curve = new CurveCard();
    private final VBox cards = new VBox(7);
    private final VBox tiles = new VBox(7, Widgets.heading("Thresholds"), curve, cards);
    private final List<ThresholdTile> thresholds = new ArrayList<>();
    private Theory shownTheory = new Theory(List.of(), List.of(), List.of());
    private double reach = 1;

    public SidePanel(WindowState windowState, Runnable openClauses) {
        Widgets.uncached(Widgets.styled(this, "side-panel"));
        Session session = windowState.session();
        Results results = windowState.results();
        RegimeTile verdict = new RegimeTile();
        Label about = Widgets.paragraph("", "muted");
        Label source = Widgets.paragraph("", "muted");
        Hyperlink clauses = Widgets.described(
                new Hyperlink("All clauses and notes ›"), "clauses", "Every clause, whether it applies, and why");
        clauses.setOnAction(_ -> openClauses.run());
        EvidenceBlocks evidence = new EvidenceBlocks(windowState);
        setContent(Widgets.styled(
                new VBox(7, verdict, about, tiles, evidence.check(), evidence.rates(), source, clauses), "content"));
        ((Region) getContent()).setPrefWidth(CARD + 13);
        setHbarPolicy(ScrollBarPolicy.NEVER);
        setMinWidth(Folds.PANEL);
        setPrefWidth(Folds.PANEL);

        Signal<Optional<Prediction>> prediction = results.traces.map(traces -> traces.map(Traces::prediction));
        prediction.watch(now -> now.ifPresent(p -> showThresholds(p, session.dragging.get())));
        Signal.watchAll(
                () -> prediction.get().ifPresent(now -> curve.show(results.curve.get(), now)),
                prediction,
                results.curve);
        results.check.watch(answer -> answer.filter(Answer::finished).ifPresent(_ -> curve.prepare()));
        Signal.watchAll(
                () -> results.traces.get().map(Traces::prediction).ifPresent(now -> {
                    Model model = now.setting().model();
                    Headline headline = results.headline.get().orElseThrow();
                    verdict.show(headline, model, windowState.theme().get());
                    Optional<Ensemble> ensemble = results.ensemble
                            .get()
                            .filter(e -> e.recipe().model().equals(model)
                                    && !e.falls().isEmpty());
                    boolean stale = ensemble.filter(e -> e.recipe().latest().equals(now.setting()))
                            .isEmpty();
                    verdict.show(
                            ensemble.map(e -> ThisRun.of(
                                    e,
                                    stale
                                                    || (e.summary() == null
                                                            && session.live
                                                                    .get()
                                                                    .isEmpty())
                                            ? Map.of()
                                            : headline.fates())),
                            stale,
                            windowState.theme().get());
                }),
                prediction,
                results.headline,
                results.ensemble,
                windowState.theme());
        Signal.watchAll(
                () -> {
                    Model model = session.model.get();
                    String scenario = session.recipe().scenario();
                    // A classic says what to drag.
                    about.setText(
                            scenario.isEmpty()
                                    ? Catalogue.holds(model) && Catalogue.CLASSICS.contains(model.id())
                                            ? model.about()
                                            : ""
                                    : model.scenario(scenario).words() + ". "
                                            + model.scenario(scenario).about());
                    Widgets.present(
                            about,
                            scenario.isEmpty()
                                    ? !about.getText().isEmpty()
                                    : !model.scenario(scenario).about().isEmpty());
                    String authors = model.theory().authors();
                    source.setText((model.theory().isVoid() ? "Edited from: " : "Model: ")
                            + model.shortSource()
                            + (authors.isEmpty() ? "" : "\nThresholds and clauses: " + authors));
                    Widgets.present(source, !model.source().isEmpty());
                },
                session.model,
                session.workspace.map(w -> w.recipe().scenario()));
    }

    private void showThresholds(Prediction prediction, boolean dragging) {
        Theory theory = prediction.setting().model().theory();
        if (!theory.equals(shownTheory)) {
            shownTheory = theory;
            thresholds.clear();
            theory.thresholds()
                    .forEach(threshold -> thresholds.add(new ThresholdTile(threshold, theory.signMatters(threshold))));
            cards.getChildren().setAll(thresholds);
        }
        Widgets.present(tiles, !thresholds.isEmpty() && !theory.isVoid());
        List<Value> values = List.copyOf(prediction.thresholds().values());
        // One scale for all bars, held still during a drag so that they visibly shrink.
        if (!dragging) {
            reach = 1.3
                    * IntStream.range(0, values.size())
                            .filter(k -> theory.signMatters(theory.thresholds().get(k)))
                            .mapToDouble(k -> Math.abs(values.get(k).distinct()))
                            .filter(size -> size > 0 && Double.isFinite(size))
                            .max()
                            .orElse(1);
        }
        Set<String> idle = Relevance.idle(prediction);
        for (int k = 0; k < values.size(); k++) {
            thresholds
                    .get(k)
                    .show(
                            values.get(k),
                            reach,
                            idle.contains(theory.thresholds().get(k).name()));
        }
    }
}
