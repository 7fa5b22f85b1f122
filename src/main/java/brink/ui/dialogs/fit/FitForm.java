package brink.ui.dialogs.fit;

import brink.analysis.fit.FitRequest;
import brink.analysis.fit.FitResult;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.counts.StarterModel;
import brink.ui.state.FitController;
import brink.ui.state.WindowState;
import brink.ui.state.session.FieldParser;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.widgets.DropDown;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/** What is asked of the counts: the model, what to fit, the kind of observation error, and the forecast. */
final class FitForm extends VBox {
    private static final Map<String, String> OBSERVATION_ERROR_LABELS =
            Map.of("fit", "log-normal, fitted", "0", "none", "poisson", "Poisson");
    /** The standard deviation, on the log scale, that choosing a fixed observation error starts from. */
    private static final String DEFAULT_FIXED_ERROR = "0.1";

    private final FitController fitting;
    private final Session session;

    FitForm(WindowState windowState) {
        super(8);
        fitting = windowState.fitting();
        session = windowState.session();
        Label title = Widgets.label("", "muted");
        session.model.watch(model -> title.setText(model.title()));
        HBox starters = Widgets.row(6, Widgets.unshrinkable(Widgets.label("Change to")));
        for (StarterModel starter : StarterModel.values()) {
            starters.getChildren()
                    .add(Widgets.smallButton(
                            "start-" + starter.title().toLowerCase(Locale.ROOT),
                            starter.title(),
                            "Open " + starter.equation() + " with these counts",
                            () -> fitting.switchToStarter(starter)));
        }
        VBox questions =
                new VBox(8, Widgets.heading("Parameters to fit"), parameters(), observationErrorRow(), forecastRow());
        Signal.watchAll(
                () -> {
                    Widgets.setShown(questions, fitting.fitRequest.get().isPresent());
                    Widgets.setShown(starters, fitting.suitsStarters());
                },
                fitting.fitRequest,
                fitting.sheet);
        getChildren()
                .addAll(
                        Widgets.row(8, Widgets.unshrinkable(Widgets.heading("Model")), Widgets.spacer(), title),
                        starters,
                        questions);
    }

    private Node parameters() {
        FlowPane boxes = new FlowPane(12, 6);
        Map<String, CheckBox> named = new LinkedHashMap<>();
        session.settled.watch(workspace -> {
            FitRequest study = workspace.study();
            if (study == null) {
                return;
            }
            List<String> names = study.candidates(workspace.recipe().latestSetting());
            if (!List.copyOf(named.keySet()).equals(names)) {
                named.clear();
                for (String name : names) {
                    CheckBox box = parameterBox(name, workspace.recipe().model());
                    box.setOnAction(_ -> fitting.changeRequest(now -> now.withFree(ticked(named))));
                    named.put(name, box);
                }
                boxes.getChildren().setAll(named.values());
            }
            named.forEach((name, box) -> box.setSelected(study.free().contains(name)));
        });
        return boxes;
    }

    private static CheckBox parameterBox(String name, Model model) {
        boolean isStart = model.equations().names().contains(name);
        String label = Names.pretty(name) + (isStart ? "(0)" : "");
        CheckBox box = Widgets.described(new CheckBox(label), "free-" + name, "Fit " + label);
        box.setMnemonicParsing(false);
        return box;
    }

    private static List<String> ticked(Map<String, CheckBox> boxes) {
        return boxes.entrySet().stream()
                .filter(entry -> entry.getValue().isSelected())
                .map(Map.Entry::getKey)
                .toList();
    }

    private Node observationErrorRow() {
        DropDown<String> kind = Widgets.styled(
                new DropDown<String>(
                        "fit-error",
                        "How a count differs from the true number",
                        key -> OBSERVATION_ERROR_LABELS.getOrDefault(key, "log-normal, τ ="),
                        key -> fitting.changeRequest(study -> study.withError(key))),
                "small");
        ValueField tau = new ValueField(
                "fit-tau",
                "The standard deviation of the log of a count",
                text -> fitting.changeRequest(study -> study.withError(text.strip())));
        fitting.fitRequest
                .map(study -> study.map(FitRequest::error).orElse("fit"))
                .watch(error -> {
                    kind.show(
                            List.of("fit", DEFAULT_FIXED_ERROR, "0", "poisson"),
                            OBSERVATION_ERROR_LABELS.containsKey(error) ? error : DEFAULT_FIXED_ERROR);
                    tau.show(error);
                    Widgets.setShown(tau, !OBSERVATION_ERROR_LABELS.containsKey(error));
                });
        return Widgets.row(6, Widgets.unshrinkable(Widgets.label("Observation error")), kind, tau);
    }

    private Node forecastRow() {
        ValueField level = new ValueField(
                "fit-level",
                "The quasi-extinction level, at or below which a species counts as lost; leave it empty for no forecast",
                text -> changeForecast(
                        text,
                        old -> new FitResult.ForecastRequest(
                                old.horizon(), FieldParser.parseNumber(text, "the level"))));
        ValueField horizon = new ValueField(
                "fit-horizon",
                "How far beyond the last count to forecast; in days if the counts have dates",
                text -> changeForecast(
                        text,
                        old -> new FitResult.ForecastRequest(
                                FieldParser.parseNumber(text, "the time horizon"), old.level())));
        Stream.of(level, horizon).forEach(field -> field.setPrefWidth(68));
        fitting.fitRequest.map(study -> study.flatMap(FitRequest::forecast)).watch(asked -> {
            level.show(asked.map(own -> Numbers.exact(own.level())).orElse(""));
            horizon.show(asked.map(own -> Numbers.exact(own.horizon())).orElse(""));
        });

        return Widgets.row(6, Widgets.label("Quasi-extinction at"), level, Widgets.label("within"), horizon);
    }

    private boolean changeForecast(String text, UnaryOperator<FitResult.ForecastRequest> change) {
        return fitting.changeRequest(study -> study.withForecast(
                text.isBlank()
                        ? Optional.empty()
                        : Optional.of(change.apply(study.forecast()
                                .orElseGet(() -> FitResult.ForecastRequest.suggestedFor(study.counts()))))));
    }
}
