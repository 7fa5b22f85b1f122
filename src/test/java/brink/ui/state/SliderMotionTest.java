package brink.ui.state;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Loop;
import brink.analysis.Regime;
import brink.analysis.paths.SamplePaths;
import brink.model.file.Catalogue;
import brink.model.recipe.Recipe;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.SliderMotion;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What follows a slider, and what waits for it to rest. The test draws the frames itself. */
class SliderMotionTest {
    private final Loop loop = new Loop();
    private final List<Runnable> nextFrame = new ArrayList<>();
    private WindowState window;
    private Session session;
    private SessionResults results;
    private SliderMotion slider;

    @BeforeEach
    void open(@TempDir Path folder) {
        window = WindowState.open(new SettingsStore(folder), new ScriptedPrompts(), loop, nextFrame::add);
        session = window.session();
        results = window.results();
        slider = window.sliders();
    }

    @AfterEach
    void close() {
        window.scheduler().close();
        loop.until(window.scheduler()::isIdle);
    }

    private void frame() {
        List<Runnable> due = List.copyOf(nextFrame);
        nextFrame.clear();
        due.forEach(Runnable::run);
    }

    private void untilThePathIsCurrent() {
        loop.until(() -> results.traces
                .get()
                .filter(paths -> paths.isFinished() && paths.recipe().equals(session.recipe()))
                .isPresent());
    }

    @Test
    void aFrameTakesTheLatestMoveAndTheRestWaitsForTheRelease() {
        Workspace before = session.workspace.get();
        List<Double> taken = new ArrayList<>();
        session.setting.watch(setting -> taken.add(setting.value("sigma1").constantValue()));
        slider.press();
        for (double value : new double[] {0.6, 0.7, 0.8, 0, 0.9, 1, 0}) {
            if (value == 0) {
                frame();
            } else {
                slider.moveTo("sigma1", value);
            }
        }
        assertThat(taken).containsExactly(0.5, 0.8, 1.0);
        assertThat(session.settled.get()).isEqualTo(before);
        slider.moveTo("sigma1", 1.1);
        slider.release();
        assertThat(session.settled.get().recipe().setting().value("sigma1").constantValue())
                .isEqualTo(1.1);
        session.undo();
        assertThat(session.workspace.get()).isEqualTo(before);
    }

    @Test
    void aSliderThatIsMovedByAKeyComesToRestByItself() {
        slider.moveTo("sigma1", 0.51);
        frame();
        assertThat(session.moving.get()).isTrue();
        loop.until(() -> results.ensemble
                .get()
                .filter(band -> band.summary() != null && band.recipe().equals(session.recipe()))
                .isPresent());
        assertThat(session.moving.get()).isFalse();
    }

    @Test
    void aMoveForAModelThatHasBeenLeftIsDropped() {
        slider.moveTo("sigma1", 0.9);
        window.documents().openBundled(Catalogue.model("allee"));
        frame();
        assertThat(session.recipe()).isEqualTo(Recipe.of(Catalogue.model("allee")));
        assertThat(session.notice.get()).isEmpty();
    }

    @Test
    void aValueThatComesAgainInOneMotionHasItsOwnPath() {
        session.moving.set(true);
        List<SamplePaths> shown = new ArrayList<>();
        for (double value : new double[] {0.6, 0.7, 0.6}) {
            session.move("sigma1", value);
            untilThePathIsCurrent();
            shown.add(results.traces.get().orElseThrow());
        }
        assertThat(shown.get(2)).isSameAs(shown.get(0));
    }

    /** The predator's rate is 0.272481 + 0.02 − σ₂²/2, by the prey's Gamma distribution, so it is lost beyond σ₂ = 0.7648. */
    @Test
    void anEstimatedVerdictComesFromTheTrackOrIsPending() {
        session.open(session.workspace
                .get()
                .with(OpenedDocument.of(Path.of("docs", "rosenzweig-macarthur.toml"))
                        .workspace()
                        .recipe()));
        loop.until(() -> Optional.ofNullable(results.tracks.get().entries().get("sigma2"))
                .filter(track -> track.isEstimated() && track.isFor(session.setting.get()))
                .isPresent());
        session.moving.set(true);
        session.move("sigma2", 0.85);
        untilThePathIsCurrent();
        assertThat(results.headline.get().orElseThrow().title()).isEqualTo("Prey only");
        assertThat(results.headline.get().orElseThrow().basis()).isEqualTo("Estimated regime");
        session.move("sigma1", session.setting.get().value("sigma1").constantValue() + 0.01);
        untilThePathIsCurrent();
        assertThat(results.headline.get().orElseThrow().regime()).isEqualTo(Regime.PENDING);
    }
}
