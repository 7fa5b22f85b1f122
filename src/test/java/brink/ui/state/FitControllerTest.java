package brink.ui.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import brink.Loop;
import brink.analysis.fit.FitRequest;
import brink.analysis.fit.FitResult;
import brink.analysis.fit.FitSummary;
import brink.model.Setting;
import brink.model.counts.StarterModel;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.session.Session;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts in the window's state. The series doubles and halves in turn, so with no observation error σ = ln 2 exactly. */
class FitControllerTest {
    private static final String CELLS =
            "Jahr;Anzahl\n2000;100,0\n2001;200,0\n2002;100,0\n2003;200,0\n2004;100,0\n2005;200,0\n2006;100,0";

    @TempDir
    Path folder;

    private final Loop loop = new Loop();
    private WindowState windowState;
    private FitController fitting;
    private Session session;

    @BeforeEach
    void paste() {
        windowState = WindowState.open(new SettingsStore(folder), new ScriptedPrompts(), loop, loop);
        fitting = windowState.fitting();
        session = windowState.session();
        fitting.windowShown.set(true);
        fitting.paste(CELLS);
        assertThat(fitting.errorMessage.get().orElseThrow())
                .contains("no column")
                .doesNotContain("--");
        fitting.switchToStarter(StarterModel.EXPONENTIAL);
        fitting.changeRequest(study -> study.withForecast(Optional.empty()).withError("0"));
    }

    @AfterEach
    void stop() {
        windowState.scheduler().close();
        loop.until(windowState.scheduler()::isIdle);
    }

    private FitResult fit() {
        fitting.fit();
        loop.until(() -> fitting.progress.get().isEmpty());
        return fitting.fit.get().orElseThrow();
    }

    @Test
    void aFitIsOneStepOfUndoAndItsSlidersReachIt() {
        assertThat(List.of(
                        session.setting.get().initialValue("N"),
                        session.recipe().run().tEnd()))
                .containsExactly(100.0, 6.0);
        Setting before = session.setting.get();
        FitResult fit = fit();
        assertThat(session.setting.get().initialValue("sigma")).isCloseTo(Math.log(2), within(1e-3));
        assertThat(session.sliders.get().getFirst().max()).isGreaterThan(Math.log(2));
        session.undo();
        assertThat(session.setting.get()).isEqualTo(before);
        assertThat(fitting.fit.get()).isEmpty();
        session.redo();
        assertThat(fitting.fit.get()).contains(fit);
    }

    @Test
    void aMovedSliderCancelsTheFit() {
        fitting.fit();
        session.move("r", 0.01);
        assertThat(fitting.progress.get()).isEmpty();
        loop.until(windowState.scheduler()::isIdle);
        assertThat(session.setting.get().initialValue("r")).isEqualTo(0.01);
    }

    @Test
    void theCountsAndAPinnedFitGoOnToTheNextModel() {
        FitResult first = fit();
        session.setPinned(true);
        fitting.switchToStarter(StarterModel.GOMPERTZ);
        FitResult second = fit();
        assertThat(second.problem().free()).containsExactly("sigma", "r", "K");
        assertThat(fitting.fitRequest.get().flatMap(FitRequest::pinned)).contains(FitSummary.of(first));
        assertThat(FitSummary.of(first).whyNotComparable(second)).isEmpty();
    }

    @Test
    void aWrongTableLeavesTheCountsThatWereThere() {
        Optional<FitRequest> before = fitting.fitRequest.get();
        fitting.paste("year,N\n2000,1\n2001,many");
        assertThat(fitting.errorMessage.get().orElseThrow()).contains("row 3");
        assertThat(fitting.fitRequest.get()).isEqualTo(before);
    }

    @Test
    void aSavedRunOpensWithoutThem() {
        Workspace saved = Workspace.of(StarterModel.LOGISTIC.model(Optional.empty()));
        windowState.documents().switchTo(new OpenedDocument(saved, OpenedDocument.Kind.WORKSPACE, null));
        loop.until(() -> windowState
                .results()
                .traces
                .get()
                .filter(traces -> traces.recipe().model().equals(saved.recipe().model()))
                .isPresent());
        assertThat(fitting.fitRequest.get()).isEmpty();
        assertThat(session.recipe().run().tEnd()).isEqualTo(50);
    }
}
