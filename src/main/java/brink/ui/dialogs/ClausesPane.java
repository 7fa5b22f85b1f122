package brink.ui.dialogs;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;

import brink.analysis.theory.EvaluatedCondition;
import brink.analysis.theory.Prediction;
import brink.analysis.theory.ThresholdEvaluator;
import brink.model.Model;
import brink.model.Setting;
import brink.model.Theory;
import brink.ui.state.session.Session;
import brink.ui.widgets.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.VBox;
import javafx.stage.Window;

/** Every clause and assumption, whether it applies now, and the numbers that decide it. It follows the sliders. */
final class ClausesPane extends ScrollPane {
    private final VBox list = Widgets.styled(new VBox(8), "sheet");

    ClausesPane(Session session) {
        setId("clause-list");
        setContent(list);
        setFitToWidth(true);
        setFocusTraversable(true);
        setAccessibleText("All clauses and notes");
        Runnable refresh = () -> {
            if (getScene() != null
                    && getScene().getWindow() != null
                    && getScene().getWindow().isShowing()) {
                show(session.setting.get());
            }
        };
        show(session.setting.get());
        session.settledSetting.watch(_ -> refresh.run());
        sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(Window::showingProperty)
                .subscribe(_ -> refresh.run());
    }

    private void show(Setting setting) {
        Model model = setting.model();
        Prediction prediction = Prediction.of(setting);
        ThresholdEvaluator calculator = new ThresholdEvaluator(setting);
        List<Node> nodes = new ArrayList<>(List.of(paragraph(model.title(), "title")));
        Stream.of(model.about(), model.source())
                .filter(text -> !text.isEmpty())
                .forEach(text -> nodes.add(paragraph(text, "muted")));
        prediction.conflicts().forEach(conflict -> nodes.add(paragraph(conflict, "danger-text")));
        nodes.add(Widgets.heading("Clauses"));
        if (prediction.clauses().isEmpty()) {
            nodes.add(paragraph("This model states no theorems. Its regime is estimated from invasion rates."));
        }
        for (Prediction.Clause clause : prediction.clauses()) {

            VBox card = card(
                    model.theory(),
                    clause.theorem().nameWithAuthor(),
                    label(status(clause), clause.applies() ? "good-text" : "muted"),
                    clause.condition());
            clause.conclusions(calculator).forEach(line -> card.getChildren().add(paragraph(line)));
            if (!clause.theorem().note().isEmpty()) {
                card.getChildren().add(paragraph("Note: " + clause.theorem().note(), "note"));
            }
            nodes.add(card);
        }
        if (!prediction.assumptions().isEmpty()) {
            nodes.add(Widgets.heading("Assumptions"));
        }
        prediction
                .assumptions()
                .forEach(premise -> nodes.add(card(
                        model.theory(),
                        premise.assumption().about(),
                        premise.condition().holds() ? label("✓ holds", "good-text") : label("✗ broken", "danger-text"),
                        premise.condition())));
        list.getChildren().setAll(nodes);
    }

    private static String status(Prediction.Clause clause) {
        if (clause.theorem().isVoid()) {
            return "not valid: the equations were edited";
        }
        if (!clause.applies()) {
            return "does not apply";
        }
        return clause.theorem().isConditional() ? "conditional" : "✓ applies";
    }

    private static VBox card(Theory theory, String name, Label state, EvaluatedCondition condition) {
        VBox card = Widgets.styled(
                new VBox(3, Widgets.row(8, paragraph(name, "strong"), Widgets.spacer(), Widgets.unshrinkable(state))),
                "card");
        condition
                .comparisons()
                .forEach(comparison -> card.getChildren().add(paragraph(comparison.describe(theory), "muted")));
        return card;
    }
}
