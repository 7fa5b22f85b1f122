package brink.ui;

import brink.analysis.paths.Ensemble;
import brink.analysis.step.StepCheck;
import brink.export.Methods;
import brink.expr.Numbers;
import brink.model.RunSettings;
import brink.ui.state.Results;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Widgets;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import org.controlsfx.control.StatusBar;

/** The status line: what is being simulated, any warning from it, and a running export. */
final class Footer extends StatusBar {
    Footer(WindowState windowState) {
        setId("status");
        setFocusTraversable(false);
        Results results = windowState.results();
        Session session = windowState.session();
        Label warning = Widgets.label("", "warning-text");
        warning.setId("run-warning");
        Widgets.tip(warning, warning::getText);
        Button cancel = Widgets.styled(
                Widgets.button(
                        "cancel-export", "Cancel export", "The old file stays as it is", windowState.exports()::cancel),
                "small",
                "flat");
        Button apply = Widgets.styled(
                Widgets.button("apply-step", "", "Run again with the step that would do", results.step::apply),
                "small");
        results.step.warning.watch(check -> {
            OptionalDouble better = check.map(StepCheck::better).orElse(OptionalDouble.empty());
            Widgets.present(apply, better.isPresent());
            better.ifPresent(step -> apply.setText("Use step " + Numbers.exact(step)));
        });
        getRightItems().add(Widgets.row(8, warning, apply, cancel));
        warning.maxWidthProperty().bind(widthProperty().subtract(560));
        windowState.exports().progress.watch(share -> {
            Widgets.present(cancel, share.isPresent());
            setProgress(
                    share.isEmpty()
                            ? 0
                            : share.getAsDouble() <= 0
                                    ? ProgressIndicator.INDETERMINATE_PROGRESS
                                    : share.getAsDouble());
        });
        Signal.watchAll(
                () -> {
                    RunSettings run = session.recipe().run();
                    Optional<Ensemble> own = results.ensemble
                            .get()
                            .filter(e ->
                                    session.live.get().isPresent() || e.recipe().equals(session.recipe()));
                    String paths = Numbers.count(run.paths()) + (run.paths() == 1 ? " path" : " paths");
                    boolean exact = Methods.isExact(session.recipe());
                    double reached = own.map(e -> e.bands().end()).orElse(0.0);
                    setText((session.live.get().isPresent()
                                    ? paths + ", live"
                                    : own.map(Ensemble::summary).isPresent()
                                            ? paths + " to t = " + Numbers.exact(run.tEnd())
                                            : paths
                                                    + (reached > 0
                                                            ? ", at t = " + Numbers.rounded(reached, 3)
                                                            : ", starting"))
                            + (exact ? " · " : " · " + session.model.get().calculus() + ", ")
                            + Methods.scheme(session.recipe())
                            + (exact || run.isStepGiven() || run.dt() == RunSettings.DEFAULT.dt() ? "" : " (chosen)"));
                    String problems = String.join(
                            "; ",
                            Stream.concat(
                                            results.step.warning.get().map(StepCheck::message).stream(),
                                            own.stream().flatMap(e -> e.warnings().stream()))
                                    .toList());
                    warning.setText(problems.isEmpty() ? "" : "⚠ " + problems);
                    warning.setAccessibleText(problems);
                },
                results.ensemble,
                results.step.warning,
                session.workspace);
    }
}
