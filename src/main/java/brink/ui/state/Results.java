package brink.ui.state;

import brink.analysis.check.Check;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Effort;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.TraceRecorder;
import brink.analysis.paths.Traces;
import brink.analysis.theory.Prediction;
import brink.export.Charts;
import brink.model.Recipe;
import brink.model.Setting;
import brink.plot.chart.SeriesChart;
import brink.plot.view.Level;
import brink.service.Channel;
import brink.service.LiveRun;
import brink.service.Priority;
import brink.service.Scheduler;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Everything that is computed for the session, each part restarted when what it depends on changes. */
public final class Results {
    public final Signal<Optional<Traces>> traces = Signal.empty();
    public final Signal<Optional<Ensemble>> ensemble = Signal.empty();
    public final Signal<Optional<SeriesChart.Ghost>> ghost = Signal.empty();
    public final Signal<SliderTracks> tracks = new Signal<>(SliderTracks.NONE);
    public final Signal<Optional<Answer<Invasion>>> invasion = Signal.empty();
    public final Signal<Optional<Answer<Check>>> check = Signal.empty();
    public final TabResult tab;
    public final StepAdvice step;

    private final Session session;
    private final Scheduler scheduler;
    private final Channel<Traces> pathChannel;
    private final Channel<Ensemble> bandChannel;
    private final Channel<LiveRun.Snapshot> liveChannel;
    private final Channel<SeriesChart.Ghost> ghostChannel;
    private final Channel<SliderTracks> trackChannel;
    private final Channel<Answer<Invasion>> invasionChannel;
    private final Channel<Answer<Check>> checkChannel;

    private List<Object> drawn = List.of();

    public Results(Session session, Scheduler scheduler, Executor home) {
        this.session = session;
        this.scheduler = scheduler;
        pathChannel = new Channel<>(scheduler, Priority.PATH, home, into(traces), session::fail);
        bandChannel = new Channel<>(scheduler, Priority.ENSEMBLE, home, into(ensemble), session::fail);
        liveChannel = new Channel<>(
                scheduler,
                Priority.PATH,
                home,
                snapshot -> {
                    ensemble.set(Optional.of(snapshot.ensemble()));
                    traces.set(Optional.of(snapshot.traces()));
                },
                session::fail);
        ghostChannel = new Channel<>(scheduler, Priority.ENSEMBLE, home, into(ghost), session::fail);
        trackChannel = new Channel<>(scheduler, Priority.ENSEMBLE, home, tracks::set, session::fail);
        invasionChannel = new Channel<>(scheduler, Priority.ENSEMBLE, home, into(invasion), session::fail);
        checkChannel = new Channel<>(scheduler, Priority.ESTIMATE, home, into(check), session::fail);
        step = new StepAdvice(session, scheduler, home);
        Signal.watchAll(this::refresh, session.workspace, session.live);
        tab = new TabResult(session, scheduler, home);
    }

    private static <T> Consumer<T> into(Signal<Optional<T>> signal) {
        return value -> signal.set(Optional.of(value));
    }

    private void refresh() {
        Recipe recipe = session.recipe();
        Traces.Wanted wanted = session.view.get().overlays(recipe.model());
        Level level = session.view.get().level();
        List<Object> inputs = List.of(recipe, wanted, level, session.live.get());
        if (!inputs.equals(drawn)) {
            drawn = inputs;
            scheduler.touch();
            session.live
                    .get()
                    .ifPresentOrElse(
                            run -> {
                                pathChannel.cancel();
                                bandChannel.cancel();
                                liveChannel.submitFor(run, run);
                            },
                            () -> {
                                liveChannel.cancel();
                                pathChannel.submitNext(
                                        (ticket, chunks) -> TraceRecorder.wholeRun(recipe, wanted, ticket, chunks),
                                        false);
                                bandChannel.submitFor(
                                        List.of(recipe, level),
                                        (ticket, chunks) ->
                                                Ensemble.of(recipe, level.of(recipe.setting()), ticket, chunks));
                            });
            analyse(recipe);
        }
        Recipe pinned = session.workspace.get().pinned();
        if (pinned == null) {
            ghostChannel.cancel();
            ghost.set(Optional.empty());
        } else {
            ghostChannel.submitFor(pinned, (ticket, _) -> Charts.ghost(pinned, ticket));
        }
    }

    private void analyse(Recipe recipe) {
        Setting setting = recipe.latest();
        long seed = recipe.run().seed();
        List<Object> key = List.of(setting, seed, recipe.scenario());
        trackChannel.submitFor(setting, tracks.get().update(setting, seed));
        Effort effort = Effort.of(seed, Effort.FULL);
        if (Invasion.handles(recipe.model())) {
            invasionChannel.submitFor(key, (ticket, chunks) -> {
                // The signs come first, and hurry if the regime waits for them; the digits follow.
                if (Outcome.of(Prediction.of(setting)).source() == Outcome.Source.THEOREM) {
                    ticket.become(Priority.ESTIMATE);
                    ticket.checkpoint();
                }
                chunks.accept(
                        new Answer<>(setting, Invasion.signs(setting, Effort.of(seed, Effort.QUICK), ticket), false));
                ticket.become(Priority.ESTIMATE);
                return new Answer<>(setting, Invasion.precise(setting, Effort.of(seed, Effort.FULL / 5), ticket), true);
            });
        } else {
            invasionChannel.cancel();
        }
        checkChannel.submitFor(
                key,
                (ticket, chunks) -> new Answer<>(
                        setting,
                        Check.of(
                                setting,
                                recipe.reported(),
                                effort,
                                ticket,
                                part -> chunks.accept(new Answer<>(setting, part, false))),
                        true));
    }

    /** The window says here that it has drawn these traces. */
    public void markShown(Traces shown) {
        if (traces.get().filter(shown::equals).isPresent()) {
            pathChannel.markShown();
        }
    }

    /**
     * The ensemble, if it fits the chart of these traces: that of an earlier setting does, another model's does not.
     */
    public Optional<Ensemble> ensembleFor(Traces shown) {
        return ensemble.get()
                .filter(e -> e.recipe()
                                .model()
                                .id()
                                .equals(shown.recipe().model().id())
                        && e.recipe()
                                .model()
                                .equations()
                                .names()
                                .equals(shown.recipe().model().equations().names()));
    }

    /** The finished results of the present recipe, which an export need not compute again. */
    public Charts.Known finished() {
        boolean live = session.live.get().isPresent();
        return new Charts.Known(
                traces.get()
                        .filter(t -> live
                                || (t.isFinished() && t.recipe().equals(session.recipe()) && !pathChannel.isBusy()))
                        .orElse(null),
                ensemble.get()
                        .filter(e -> live || (e.summary() != null && e.recipe().equals(session.recipe())))
                        .orElse(null),
                tab.finished().filter(_ -> !live).orElse(null));
    }
}
