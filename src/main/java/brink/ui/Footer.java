package brink.ui;

import brink.analysis.paths.Ensemble;
import brink.expr.Numbers;
import brink.model.RunSettings;
import brink.ui.state.Results;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Optional;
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
        getRightItems().add(Widgets.row(8, warning, cancel));
        warning.maxWidthProperty().bind(widthProperty().subtract(470));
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
                    double reached = own.map(e -> e.bands().end()).orElse(0.0);
                    setText((session.live.get().isPresent()
                                    ? paths + ", live"
                                    : own.map(Ensemble::summary).isPresent()
                                            ? paths + " to t = " + Numbers.exact(run.tEnd())
                                            : paths
                                                    + (reached > 0
                                                            ? ", at t = " + Numbers.rounded(reached, 3)
                                                            : ", starting"))
                            + " · Itô, " + run.scheme().key() + " scheme, step " + Numbers.exact(run.dt()));
                    String problems =
                            String.join("; ", own.map(Ensemble::warnings).orElse(List.of()));
                    warning.setText(problems.isEmpty() ? "" : "⚠ " + problems);
                    warning.setAccessibleText(problems);
                },
                results.ensemble,
                session.workspace);
    }
}
