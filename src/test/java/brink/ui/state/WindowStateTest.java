package brink.ui.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import brink.Loop;
import brink.Models;
import brink.analysis.paths.Ensemble;
import brink.analysis.theory.Prediction;
import brink.model.Fate;
import brink.model.file.Catalogue;
import brink.model.recipe.Recipe;
import brink.plot.frame.CustomLabels;
import brink.plot.view.QuasiExtinctionLevel;
import brink.plot.view.ViewToggle;
import brink.ui.state.files.ModelDraft;
import brink.ui.state.files.Prompts;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.results.SessionResults;
import brink.ui.state.results.StepAdvisor;
import brink.ui.state.session.FieldParser;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Session;
import brink.ui.summary.RegimeSummary;
import brink.ui.summary.RunOverview;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The view models, with no window. */
class WindowStateTest {
    @TempDir
    Path folder;

    private final Loop loop = new Loop();
    private final ScriptedPrompts answers = new ScriptedPrompts();
    private WindowState windowState;
    private Session session;
    private ModelDraft draft;

    /** Also stands for a restart after a kill: the state before is dropped with no chance to save. */
    @BeforeEach
    void launch() {
        if (windowState != null) {
            stop();
        }
        windowState = WindowState.open(new SettingsStore(folder.resolve("home")), answers, loop, loop);
        session = windowState.session();
        draft = windowState.documents().draft;
    }

    @AfterEach
    void stop() {
        windowState.scheduler().close();
        loop.until(windowState.scheduler()::isIdle);
    }

    private double value(String name) {
        return session.setting.get().value(name).constantValue();
    }

    private String notice() {
        return session.notice.get().map(Notice::text).orElse("");
    }

    private Path logisticFile() throws IOException {
        return Files.writeString(folder.resolve("m.toml"), "format = 1\n" + Models.LOGISTIC);
    }

    @Test
    void aDragIsOneStepOfUndo() {
        session.dragging.set(true);
        DoubleStream.of(0.6, 0.7, 0.8).forEach(to -> session.move("sigma1", to));
        session.dragging.set(false);
        session.setFromText("c", "0,2");
        assertThat(value("c")).isEqualTo(0.2);
        session.undo();
        session.undo();
        assertThat(List.of(value("sigma1"), value("c"))).containsExactly(0.5, 0.1);
        session.redo();
        assertThat(value("sigma1")).isEqualTo(0.8);
    }

    @Test
    void aRefusedValueOrFileChangesNothing() throws IOException {
        Workspace before = session.workspace.get();
        assertThat(session.setFromText("x", "-1")).isFalse();
        assertThat(notice()).contains("cannot be negative");
        windowState.documents().open(Files.writeString(folder.resolve("bad.toml"), "format = 1\n[speces.x]"));
        loop.until(() -> notice().contains("bad.toml"));
        assertThat(notice()).contains("bad.toml, line 2, column 1", "did you mean 'species'");
        assertThat(session.workspace.get()).isEqualTo(before);
    }

    @Test
    void typedNumbers() {
        assertThat(FieldParser.parseInteger("10,000", "")).isEqualTo(10_000);
        assertThatThrownBy(() -> FieldParser.parseInteger("1e30", "the seed")).hasMessageContaining("too large");
        assertThat(FieldParser.parseInteger("9223372036854775807", "")).isEqualTo(Long.MAX_VALUE);
        assertThat(FieldParser.normaliseDecimals("max(0,1)")).isEqualTo("max(0,1)");
        assertThatThrownBy(() -> FieldParser.parseNumber("2,000", "")).hasMessageContaining("could mean 2 or 2000");
    }

    @Test
    void aValidEditKeepsValuesAndAnInvalidOneKeepsTheModel() {
        session.move("sigma1", 0.9);
        draft.edit(draft.text.get().replace("r1 - a*x", "r1 - 2*a*x"));
        loop.until(() -> session.model.get().text().contains("2*a*x"));
        draft.edit(draft.text.get().replace("2*a*x", "2a*x"));
        loop.until(() -> draft.error.get().isPresent());
        assertThat(session.model.get().text()).contains("2*a*x");
        assertThat(value("sigma1")).isEqualTo(0.9);
    }

    @Test
    void nothingUnsavedIsLeftWithoutAsking() {
        draft.edit(draft.text.get() + "# mine");
        answers.choice = Prompts.UnsavedChoice.CANCEL;
        windowState.documents().openBundled(Catalogue.model("toxicant"));
        assertThat(windowState.documents().close()).isFalse();
        answers.choice = Prompts.UnsavedChoice.SAVE;
        assertThat(windowState.documents().close())
                .as("the file chooser was cancelled")
                .isFalse();
        answers.file = Optional.of(folder.resolve("mine.toml"));
        windowState.documents().openBundled(Catalogue.model("toxicant"));
        assertThat(folder.resolve("mine.toml")).content(UTF_8).endsWith("# mine");
        assertThat(session.model.get().id()).isEqualTo("toxicant");
        assertThat(windowState.settingsStore().recentFiles()).containsExactly(folder.resolve("mine.toml"));
    }

    @Test
    void theStateAndEvenInvalidEditsSurviveAKill() {
        session.move("sigma2", 1.2);
        draft.edit("half a thought [");
        windowState.documents().pollAndAutosave();
        loop.until(() -> Files.exists(folder.resolve("home/last.brink")));
        launch();
        assertThat(value("sigma2")).isEqualTo(1.2);
        assertThat(draft.text.get()).isEqualTo("half a thought [");
        assertThat(draft.isUnsaved()).isTrue();
    }

    @Test
    void aDamagedStateIsSetAsideWithAMessage() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("home")).resolve("last.brink"), "workspace = 1\n[reci");
        launch();
        assertThat(notice()).contains("set aside");
        assertThat(folder.resolve("home")).isDirectoryContaining("glob:**damaged-*last.brink");
        assertThat(session.model.get().id()).isEqualTo(Catalogue.DEFAULT_MODEL);
    }

    @Test
    void aFileChangedElsewhereReloadsUnlessThatWouldLoseEdits() throws IOException {
        Path file = logisticFile();
        windowState.documents().open(file);
        loop.until(() -> draft.file.get().isPresent());
        Files.writeString(file, Files.readString(file).replace("r = 1", "r = 2"));
        windowState.documents().pollAndAutosave();
        loop.until(() -> value("r") == 2);
        draft.edit(draft.text.get() + "# here");
        Files.writeString(file, "# there\n", StandardOpenOption.APPEND);
        assertThat(windowState.documents().saveModel(false))
                .as("before it is noticed")
                .isFalse();
        windowState.documents().pollAndAutosave();
        loop.until(() -> notice().contains("another program"));
        assertThat(draft.text.get()).endsWith("# here");
        assertThat(windowState.documents().saveModel(false)).isFalse();
        assertThat(file).content().endsWith("# there\n");
    }

    @Test
    void theHeadlineSaysWhatItRestsOn() {
        Recipe gap = Models.bundled("beddington/gap-lost");
        session.open(session.workspace.get().with(gap));
        Prediction prediction = Prediction.of(gap.setting());
        assertThat(RegimeSummary.of(prediction, Optional.empty(), Optional.empty(), Optional.empty())
                        .regime()
                        .name())
                .isEqualTo("Computing…");
        loop.until(() -> windowState
                .results()
                .invasion
                .get()
                .filter(answer -> answer.isFor(gap.setting()))
                .isPresent());
        RegimeSummary headline =
                RegimeSummary.of(prediction, windowState.results().invasion.get(), Optional.empty(), Optional.empty());
        assertThat(List.of(headline.basis(), headline.regime().name(), headline.estimated()))
                .containsExactly("Estimated regime", "Prey only", Set.of("y"));
        Prediction other =
                Prediction.of(Models.bundled("beddington/gap-coexist").setting());
        assertThat(RegimeSummary.of(other, windowState.results().invasion.get(), Optional.empty(), Optional.empty())
                        .regime()
                        .name())
                .as("stale rates decide nothing")
                .isEqualTo("Computing…");
    }

    private RegimeSummary settledHeadline(Recipe recipe) {
        session.open(session.workspace.get().with(recipe));
        SessionResults results = windowState.results();
        loop.until(() -> Stream.of(results.check.get(), results.invasion.get())
                .allMatch(answer -> answer.filter(a -> a.finished() && a.isFor(recipe.setting()))
                        .isPresent()));
        return RegimeSummary.of(
                Prediction.of(recipe.setting()), results.invasion.get(), results.check.get(), Optional.empty());
    }

    /** With σ = 1.6, r − σ²/2 is negative. */
    @Test
    void aContradictionChangesTheHeadline() {
        RegimeSummary headline = settledHeadline(Models.set(
                Models.of(Models.LOGISTIC + "[[theorems]]\nname = \"T\"\nfate.x = \"persistent\""), "sigma=1.6"));
        assertThat(headline.title()).isEqualTo("Simulation disagrees");
        assertThat(headline.fates()).containsEntry("x", Fate.EXTINCT);
        assertThat(headline.reasons().getFirst()).contains("contradicts T");
    }

    @Test
    void aPreyThatPersistsNearZeroIsReconciledWithTheCharts() {
        Recipe recipe = Models.timed(Models.bundled("ornstein-uhlenbeck/fig1"), 200, 0.02, 0, 128);
        RunOverview run = RunOverview.of(
                Ensemble.of(recipe, QuasiExtinctionLevel.PER_SPECIES.of(recipe.setting()), Models.WORKERS, _ -> {}),
                Prediction.of(recipe.setting()).fates());
        assertThat(run.rows()).hasSize(2);
        assertThat(run.mismatchNote().orElseThrow()).contains("x", "near zero");
    }

    /** Disasters that kill all at rate 0.3 have a median time of ln 2/0.3 = 2.3. */
    @Test
    void aPopulationThatCanBeLostOpensOnItsRiskAndIsToldHowSoon() {
        Recipe recipe = Models.timed(
                Models.single("1 - x", "[jumps.end]\nrate = 0.3\ncompensated = false\nsize.x = -1"),
                5,
                0.01,
                0,
                10_000);
        RunOverview run = RunOverview.of(
                Ensemble.of(recipe, QuasiExtinctionLevel.PER_SPECIES.of(recipe.setting()), Models.WORKERS, _ -> {}),
                Map.of());
        assertThat(run.rows().getFirst().label()).isEqualTo("x reached 0");
        assertThat(Double.parseDouble(run.rows().getLast().value()))
                .isCloseTo(Math.log(2) / 0.3, within(4 / 0.3 / 100));
        windowState.documents().openBundled(recipe.model());
        assertThat(session.view.get().isOn(ViewToggle.RISK)).isTrue();
        windowState.documents().openBundled(Models.bundled("toxicant").model());
        assertThat(session.view.get().isOn(ViewToggle.RISK)).isFalse();
    }

    @Test
    void aStepIsChosenForAFastModelAndAGivenOneGetsAWarningThatCanBeApplied() {
        Recipe fast = Models.fault("fast-exchange");
        session.open(
                session.workspace.get().with(fast.with(fast.run().withTEnd(0.1).withPaths(2))));
        loop.until(() -> session.recipe().run().dt() < 0.001);
        assertThat(session.canUndo()).isFalse();
        session.setFromText("k", "1");
        loop.until(() -> session.recipe().run().dt() == 0.01);
        session.changeRun(run -> run.withDt(0.01));
        session.setFromText("k", "1000");
        StepAdvisor advice = windowState.results().stepAdvisor;
        loop.until(() -> advice.warning.get().isPresent());
        advice.applySuggestedStep();
        loop.until(() -> advice.warning.get().isEmpty());
        assertThat(session.recipe().run().dt()).isLessThan(0.001);
    }

    @Test
    void aBrokenAssumptionIsShown() {
        RegimeSummary headline = RegimeSummary.of(
                Prediction.of(Models.bundled("toxicant", "q=0.9").setting()),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        assertThat(headline.warnings()).singleElement().asString().contains("outside the source's assumptions", "q ≤");
    }

    @Test
    void aCancelledExportLeavesTheOldFile() throws IOException {
        answers.file = Optional.of(Files.writeString(folder.resolve("paths.csv"), "old"));
        session.changeRun(run -> run.withPaths(15_000));
        windowState.exports().exportAllPaths();
        loop.until(() -> windowState.exports().progress.get().orElse(0) > 0);
        windowState.exports().cancel();
        stop();
        assertThat(folder.resolve("paths.csv")).hasContent("old");
        assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
    }

    @Test
    void aModelTypedOverABundledOneGetsItsOwnFileName() {
        String bundled = draft.text.get();
        draft.edit(bundled.replace("r1 - a*x", "r1 - 2*a*x"));
        loop.until(() -> session.model.get().text().contains("2*a*x"));
        assertThat(draft.fileName()).isEqualTo("my-leslie-gower.toml");
        draft.edit("format = 1\ntitle = \"Voles / stoats, 2\"\n" + Models.LOGISTIC);
        loop.until(() -> session.model.get().species().size() == 1);
        assertThat(draft.fileName()).isEqualTo("voles-stoats-2.toml");
    }

    @Test
    void aFiguresWordsAreSavedWithTheWorkspace() {
        CustomLabels words = CustomLabels.NONE
                .with("title", "\"Hares\" \\\\ ארנבות")
                .with("label.of.x", "hares")
                .with("unit.time", "years");
        session.changeView(view -> view.with(words).with(ViewToggle.BARE, true).withPaths(0));
        answers.file = Optional.of(folder.resolve("words.brink"));
        windowState.documents().saveWorkspace();
        assertThat(OpenedDocument.of(folder.resolve("words.brink")).workspace().view())
                .isEqualTo(session.view.get());
    }
}
