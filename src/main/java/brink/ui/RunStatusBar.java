package brink.ui;

import brink.analysis.paths.Ensemble;
import brink.analysis.step.StepCheck;
import brink.expr.text.Numbers;
import brink.model.RunSettings;
import brink.model.recipe.Recipe;
import brink.ui.state.WindowState;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.widgets.Widgets;
import brink.workspace.charts.MethodsText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import org.controlsfx.control.StatusBar;

/** The status line: what is being simulated, any warning from it, and a running export. */
final class RunStatusBar extends StatusBar {
    /** The width that a long warning leaves for the status text and the buttons. */
    private static final double RESERVED_WIDTH = 560;

    RunStatusBar(WindowState windowState) {
        setId("status");
        setFocusTraversable(false);
        SessionResults results = windowState.results();
        Session session = windowState.session();
        Label warning = Widgets.label("", "warning-text");
        warning.setId("run-warning");
        Widgets.addTooltip(warning, warning::getText);
        Button cancel = Widgets.styled(
                Widgets.button(
                        "cancel-export", "Cancel export", "The old file stays as it is", windowState.exports()::cancel),
                "small",
                "flat");
        Button apply = Widgets.styled(
                Widgets.button(
                        "apply-step",
                        "",
                        "Run again with a time step that is small enough",
                        results.stepAdvisor::applySuggestedStep),
                "small");
        results.stepAdvisor.warning.watch(check -> {
            OptionalDouble better = check.map(StepCheck::suggestedStep).orElse(OptionalDouble.empty());
            Widgets.setShown(apply, better.isPresent());
            better.ifPresent(step -> apply.setText("Use step " + Numbers.exact(step)));
        });
        getRightItems().add(Widgets.row(8, warning, apply, cancel));
        warning.maxWidthProperty().bind(widthProperty().subtract(RESERVED_WIDTH));
        windowState.exports().progress.watch(share -> {
            Widgets.setShown(cancel, share.isPresent());
            boolean isUnknown = share.isPresent() && share.getAsDouble() <= 0;
            setProgress(isUnknown ? ProgressIndicator.INDETERMINATE_PROGRESS : share.orElse(0));
        });
        Signal.watchAll(
                () -> {
                    Optional<Ensemble> current = results.ensemble
                            .get()
                            .filter(e ->
                                    session.live.get().isPresent() || e.recipe().equals(session.recipe()));
                    setText(describePaths(session, current) + " · " + describeMethod(session));
                    List<String> warnings = new ArrayList<>();
                    results.stepAdvisor.warning.get().ifPresent(check -> warnings.add(check.message()));
                    current.ifPresent(ensemble -> warnings.addAll(ensemble.warnings()));
                    String problems = String.join("; ", warnings);
                    warning.setText(problems.isEmpty() ? "" : "⚠ " + problems);
                    warning.setAccessibleText(problems);
                },
                results.ensemble,
                results.stepAdvisor.warning,
                session.moving,
                session.settled);
    }

    /** How many paths are simulated, and how far they have got. */
    private static String describePaths(Session session, Optional<Ensemble> ensemble) {
        RunSettings run = session.recipe().run();
        String paths = Numbers.withThousands(run.paths()) + (run.paths() == 1 ? " path" : " paths");
        if (session.live.get().isPresent()) {
            return paths + ", live";
        }
        if (ensemble.map(Ensemble::summary).isPresent()) {
            return paths + " to t = " + Numbers.exact(run.tEnd());
        }
        double reached = ensemble.map(e -> e.bands().end()).orElse(0.0);
        return paths + (reached > 0 ? ", at t = " + Numbers.rounded(reached, 3) : ", starting");
    }

    private static String describeMethod(Session session) {
        Recipe recipe = session.recipe();
        if (MethodsText.isExact(recipe)) {
            return MethodsText.scheme(recipe);
        }
        boolean isChosen = !recipe.run().isStepGiven() && recipe.run().dt() != RunSettings.DEFAULT.dt();
        return session.model.get().calculus() + ", " + MethodsText.scheme(recipe) + (isChosen ? " (chosen)" : "");
    }
}
