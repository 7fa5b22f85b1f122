package brink.ui.state.session;

import brink.analysis.fit.FitRequest;
import brink.analysis.fit.FitSummary;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.counts.Counts;
import brink.model.equations.Coordinate;
import brink.model.input.InputException;
import brink.model.recipe.Recipe;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.service.LiveRun;
import brink.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the user has chosen, and every way of changing it. A change that makes no model is refused with a notice. */
public final class Session {
    /** A second start is offered at this multiple of the first: far enough for the two paths to be told apart. */
    private static final double SECOND_START_FACTOR = 4;

    public final Signal<Workspace> workspace;
    public final Signal<Model> model;
    public final Signal<ViewSettings> view;
    /** The values in force now. */
    public final Signal<Setting> setting;

    /** The parameters with their sliders' ranges, which stay put while a slider is being moved. */
    public final Signal<List<Parameter>> sliders = new Signal<>(List.of());

    /** The observed counts, if they suit the model. */
    public final Signal<Optional<Counts>> counts;

    public final Signal<Optional<LiveRun>> live = Signal.empty();
    public final Signal<Boolean> paused = new Signal<>(false);
    public final Signal<Double> speed = new Signal<>(1.0);

    /** Whether the mouse holds a slider. */
    public final Signal<Boolean> dragging = new Signal<>(false);

    /** Whether a slider is on the move, by mouse or by key. {@link SliderMotion} sets it. */
    public final Signal<Boolean> moving = new Signal<>(false);

    /** The workspace as it was when the sliders were last at rest. All that need not follow a slider watches this. */
    public final Signal<Workspace> settled;

    public final Signal<Setting> settledSetting;
    /** The slider that was moved last. */
    public final Signal<Optional<String>> lastMovedSlider = Signal.empty();

    public final Signal<Optional<Notice>> notice = Signal.empty();

    private final UndoHistory history = new UndoHistory();
    private boolean movingSlider;

    public Session(Workspace start) {
        workspace = new Signal<>(start);
        setting = workspace.map(w -> w.recipe().latestSetting());
        setting.watch(now -> sliders.set(movingSlider ? sliders.get() : now.sliders()));
        counts = workspace.map(Workspace::counts);
        model = workspace.map(w -> w.recipe().model());
        view = workspace.map(Workspace::view);
        settled = new Signal<>(start);
        settledSetting = settled.map(w -> w.recipe().latestSetting());
        workspace.watch(_ -> moving.set(moving.get() && movingSlider));
        Signal.watchAll(() -> settled.set(moving.get() ? settled.get() : workspace.get()), workspace, moving);
        Signal.watchAll(
                () -> live.get().ifPresent(run -> {
                    run.setPaused(paused.get());
                    run.setSpeed(speed.get());
                }),
                live,
                paused,
                speed);
        dragging.watch(_ -> history.endGesture());
    }

    public Recipe recipe() {
        return workspace.get().recipe();
    }

    /** The present values as a run from time 0. */
    public Recipe recipeAtCurrentValues() {
        return recipe().with(recipe().latestSetting()).withChanges(List.of());
    }

    /** What a figure or a saved file needs to repeat what is on screen; in Live, the run so far. */
    public Workspace snapshot() {
        double now = live.get().map(LiveRun::now).orElse(0.0);
        RunSettings run = recipe().run();
        return now == 0
                ? workspace.get()
                : workspace
                        .get()
                        .with(recipe().with(run.withTEnd(now).withBurnIn(run.burnIn() < now ? run.burnIn() : 0)));
    }

    public void showNotice(Notice.Kind kind, String text) {
        notice.set(Optional.of(new Notice(kind, text)));
    }

    public void showError(String text) {
        showNotice(Notice.Kind.ERROR, text);
    }

    /** Runs an action, turning bad input into a notice. Says whether it went through. */
    public boolean attempt(Runnable action) {
        try {
            action.run();
            return true;
        } catch (InputException e) {
            showError(e.getMessage());
            return false;
        }
    }

    public void open(Workspace opened) {
        history.clear();
        lastMovedSlider.set(Optional.empty());
        notice.set(Optional.empty());
        live.set(Optional.empty());
        workspace.set(opened);
    }

    /** Takes up an edited model, keeping the values already set. */
    public void replaceModel(Model edited) {
        if (!edited.equals(model.get())) {
            replaceRecipe(recipeAtCurrentValues().transferTo(edited));
        }
    }

    /** A slider's move. */
    public void move(String parameter, double to) {
        move(Map.of(parameter, to));
    }

    public void move(Map<String, Double> values) {
        if (values.size() == 1) {
            lastMovedSlider.set(values.keySet().stream().findFirst());
        }
        movingSlider = true;
        try {
            moveValues(values);
        } finally {
            movingSlider = false;
        }
    }

    private void moveValues(Map<String, Double> values) {
        changeRecipe(values.keySet().toString(), recipe -> {
            Setting moved = recipe.setting();
            for (Map.Entry<String, Double> entry : values.entrySet()) {
                boolean isStart = recipe.model().equations().names().contains(entry.getKey());
                moved = isStart
                        ? moved.with(entry.getKey(), Algebra.num(entry.getValue()))
                        : moved.withSliderAt(entry.getKey(), entry.getValue());
            }
            return recipe.with(moved);
        });
    }

    /** Several values as one step. */
    public boolean setValues(Map<String, Expr> values) {
        return changeRecipe(recipe -> recipe.with(recipe.setting().with(values)));
    }

    /** Starts the model from the first counts, and runs it to the last. */
    public void alignRunWithCounts(Counts observed) {
        changeRecipe(recipe -> recipe.with(recipe.setting().with(observed.initialValues()))
                .with(observed.runToLastCount(recipe.run())));
        changeView(v -> v.withZoom(Map.of()));
    }

    public boolean setFromText(String name, String text) {
        return changeRecipe(recipe -> recipe.with(recipe.setting().with(name, FieldParser.normaliseDecimals(text))));
    }

    public void resetValue(String name) {
        changeRecipe(recipe -> recipe.with(
                recipe.setting().with(name, recipe.withFileValues().setting().value(name))));
    }

    public boolean changeRun(UnaryOperator<RunSettings> change) {
        return changeRecipe(recipe -> recipe.with(change.apply(recipe.run())));
    }

    /** Takes the step that Brink has chosen. That is no change of the user's, so it is not one to undo. */
    public void setAutomaticStep(double step) {
        if (step != recipe().run().dt()) {
            attempt(() -> {
                recipe().run().withDt(step).checked();
                // What failed at the provisional step, such as a lag too long to remember, is tried again.
                clearError();
                replaceRecipe(recipe().with(recipe().run().withChosenDt(step)));
            });
        }
    }

    public void nextSeed() {
        changeRun(run -> run.withSeed(run.seed() + 1));
    }

    /** "" is the model's own values. */
    public void chooseScenario(String name) {
        restart(
                name.isEmpty()
                        ? Recipe.of(model.get())
                        : Recipe.of(model.get(), model.get().scenario(name)));
    }

    public void reset() {
        restart(recipe().withFileValues());
    }

    private void restart(Recipe next) {
        if (!attempt(next::checked)) {
            return;
        }
        history.record(recipeAtCurrentValues(), null);
        notice.set(Optional.empty());
        changeView(v -> v.withZoom(Map.of()));
        replaceRecipe(next);
    }

    public void undo() {
        history.undo(recipeAtCurrentValues()).ifPresent(this::restore);
    }

    public void redo() {
        history.redo(recipeAtCurrentValues()).ifPresent(this::restore);
    }

    private void restore(Recipe earlier) {
        apply(earlier.model().equals(model.get()) ? earlier : earlier.transferTo(model.get()));
    }

    public boolean canUndo() {
        return history.canUndo();
    }

    public boolean canRedo() {
        return history.canRedo();
    }

    public void changeView(UnaryOperator<ViewSettings> change) {
        Workspace next = workspace.get().with(change.apply(view.get()));
        boolean sameOverlays =
                next.view().pathSelection(model.get()).equals(view.get().pathSelection(model.get()));
        workspace.set(next);
        if (!sameOverlays) {
            live.get().ifPresent(run -> startLive(run.now()));
        }
    }

    /** A second start well away from the first, or none. */
    public void setSecondStart(boolean on) {
        ViewSettings next = view.get().withSecondStart(Map.of());
        if (on) {
            for (Coordinate species : model.get().species()) {
                double first = setting.get().initialValue(species.name());
                double second = first == 0 ? 1 : Double.parseDouble(Numbers.rounded(SECOND_START_FACTOR * first, 3));
                next = next.withSecondStart(species.name(), second);
            }
        }
        ViewSettings chosen = next;
        changeView(_ -> chosen);
    }

    public void setPinned(boolean on) {
        workspace.set(workspace.get().withPinned(on ? snapshot().recipe() : null));
        setFitPinned(on);
    }

    /** Keeps the present fit, to compare later ones with. */
    public void setFitPinned(boolean on) {
        Workspace now = workspace.get();
        FitRequest study = now.study();
        if (study == null || (on && now.fit().isEmpty())) {
            return;
        }
        Optional<FitSummary> pinned = on ? now.fit().map(FitSummary::of) : Optional.empty();
        workspace.set(now.withStudy(study.withPinned(pinned)));
    }

    public void setLive(boolean on) {
        if (on != live.get().isPresent()) {
            workspace.set(workspace
                    .get()
                    .with(recipeAtCurrentValues())
                    .with(view.get().unzoomed(ChartKind.SERIES)));
            paused.set(false);
            if (on) {
                startLive(0);
            } else {
                live.set(Optional.empty());
            }
        }
    }

    private void startLive(double from) {
        live.set(Optional.of(new LiveRun(
                recipe(),
                view.get().pathSelection(model.get()),
                view.get().level().of(recipe().setting()),
                from)));
    }

    private void clearError() {
        if (notice.get().filter(shown -> shown.kind() == Notice.Kind.ERROR).isPresent()) {
            notice.set(Optional.empty());
        }
    }

    /** A change that is an undo step of its own. */
    private boolean changeRecipe(UnaryOperator<Recipe> change) {
        return changeRecipe(null, change);
    }

    private boolean changeRecipe(@Nullable String gesture, UnaryOperator<Recipe> change) {
        return attempt(() -> {
            Recipe before = recipeAtCurrentValues();
            Recipe next = change.apply(before).checked();
            clearError();

            if (!next.equals(before)) {
                history.record(before, gesture);
                apply(next);
            }
        });
    }

    /** In Live, new parameter values act from this moment; anything else starts the run again. */
    private void apply(Recipe next) {
        Map<String, Expr> different = next.setting().differencesFrom(setting.get());
        if (live.get().isEmpty()
                || !next.run().equals(recipe().run())
                || !next.scenario().equals(recipe().scenario())
                || model.get().equations().names().stream().anyMatch(different::containsKey)) {
            replaceRecipe(next);
            return;
        }
        List<Recipe.ParameterChange> changes = new ArrayList<>(recipe().changes());
        different.forEach((name, value) -> changes.add(live.get().orElseThrow().change(name, value)));
        workspace.set(workspace.get().with(recipe().withChanges(changes)));
    }

    private void replaceRecipe(Recipe next) {
        workspace.set(workspace.get().with(next));
        if (live.get().isPresent()) {
            startLive(0);
        }
    }
}
