package brink.ui.state.results;

import brink.analysis.step.StepCheck;
import brink.model.RunSettings;
import brink.model.recipe.Recipe;
import brink.plot.view.ViewToggle;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Chooses the time step where none was given, and warns when a given one is too large. */
public final class StepAdvisor {
    /** The check of the present time step, if it found the step too large. */
    public final Signal<Optional<StepCheck>> warning = Signal.empty();

    private final Session session;
    private final JobChannel<StepRecommendation> choiceChannel;
    private final JobChannel<StepCheck> halfStepChannel;
    private Optional<StepRecommendation> latest = Optional.empty();

    private record StepRecommendation(Recipe requested, StepCheck.StepChoice choice) {}

    StepAdvisor(Session session, Scheduler scheduler, Executor uiThread) {
        this.session = session;
        choiceChannel = new JobChannel<>(
                scheduler,
                Priority.PATH,
                uiThread,
                verdict -> {
                    latest = Optional.of(verdict);
                    refresh();
                },
                session::showError);
        halfStepChannel = new JobChannel<>(
                scheduler,
                Priority.ANSWER,
                uiThread,
                result -> session.showNotice(
                        result.isSmallEnough() ? Notice.Kind.GOOD : Notice.Kind.WARNING,
                        (result.isSmallEnough() ? "" : "Warning: ") + result.message()),
                session::showError);
        // Later, because choosing a step changes the workspace that is being watched.
        Signal.watchAll(() -> uiThread.execute(this::refresh), session.settled, session.live);
    }

    private void refresh() {
        if (session.moving.get()) {
            return;
        }
        Recipe now = session.recipeAtCurrentValues();
        // A live run cannot change its step without starting again, so there it only warns.
        boolean fixed = now.run().isStepGiven() || session.live.get().isPresent();
        Recipe asked =
                now.with(fixed ? now.run().withDt(now.run().dt()) : now.run().withChosenDt(RunSettings.DEFAULT.dt()));
        boolean isInteractive = session.dragging.get() || session.live.get().isPresent();
        choiceChannel.submit(asked, (ticket, _) -> {
            // A path at a far too large step would hold everything else up, so this goes first, except in a drag.
            ticket.setPriority(isInteractive || fixed ? Priority.ANSWER : Priority.PATH);
            ticket.checkpoint();
            return new StepRecommendation(asked, StepCheck.choose(asked, ticket));
        });
        Optional<StepCheck.StepChoice> current =
                latest.filter(verdict -> verdict.requested.equals(asked)).map(StepRecommendation::choice);
        warning.set(current.map(StepCheck.StepChoice::check).filter(check -> !check.isSmallEnough()));
        current.ifPresent(
                choice -> session.setAutomaticStep(choice.recipe().run().dt()));
        if (session.view.get().isOn(ViewToggle.HALF_STEP)) {
            halfStepChannel.submit(now, (ticket, _) -> StepCheck.measured(now, ticket));
        } else {
            halfStepChannel.cancel();
        }
    }

    /** Takes the step that the warning names. */
    public void applySuggestedStep() {
        warning.get()
                .ifPresent(
                        check -> check.suggestedStep().ifPresent(step -> session.changeRun(run -> run.withDt(step))));
    }
}
