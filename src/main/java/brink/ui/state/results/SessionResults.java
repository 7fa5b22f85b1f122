package brink.ui.state.results;

import brink.analysis.check.Check;
import brink.analysis.flow.VectorField;
import brink.analysis.invasion.Invasion;
import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Budget;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePathRecorder;
import brink.analysis.paths.SamplePaths;
import brink.analysis.theory.Prediction;
import brink.model.Setting;
import brink.model.recipe.Recipe;
import brink.plot.chart.TimeSeriesChart;
import brink.plot.view.QuasiExtinctionLevel;
import brink.service.Job;
import brink.service.JobChannel;
import brink.service.LiveRun;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.summary.RegimeSummary;
import brink.ui.summary.ResultForSetting;
import brink.ui.summary.SliderTracks;
import brink.workspace.charts.WorkspaceCharts;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Everything that is computed for the session, each part restarted when what it depends on changes. */
public final class SessionResults {
    /** A path that takes less than this, about a frame, is traced in the frame of the slider's move. */
    private static final long PATH_IN_FRAME_NANOS = 18_000_000;

    public final Signal<Optional<SamplePaths>> traces = Signal.empty();
    public final Signal<Optional<Ensemble>> ensemble = Signal.empty();

    /** The ensemble; or, while a slider moves, a sketch of it from a few paths at the newer values. */
    public final Signal<Optional<Ensemble>> band = Signal.empty();

    /** The model without noise at the sketch's values, for the phase plane. It is that of the traces at rest. */
    public final Signal<Optional<VectorField.LazyVectorField>> vectorField = Signal.empty();

    public final Signal<Optional<TimeSeriesChart.PinnedRun>> pinnedRun = Signal.empty();
    public final Signal<Set<String>> slidersOutOfView = new Signal<>(Set.of());
    public final Signal<SliderTracks> tracks = new Signal<>(SliderTracks.NONE);
    public final Signal<Optional<ResultForSetting<Invasion>>> invasion = Signal.empty();
    public final Signal<Optional<ResultForSetting<Check>>> check = Signal.empty();
    public final Signal<Optional<RegimeSummary>> headline = Signal.empty();
    public final Signal<Optional<ThresholdCurve>> thresholdCurve = Signal.empty();
    public final TabComputation tab;
    public final StepAdvisor stepAdvisor;

    private final Session session;
    private final JobChannel<SamplePaths> pathChannel;
    private final Sketcher sketcher;
    private final JobChannel<Ensemble> ensembleChannel;
    private final JobChannel<LiveRun.LiveFrame> liveChannel;
    private final JobChannel<TimeSeriesChart.PinnedRun> pinnedRunChannel;
    private final JobChannel<SliderTracks> trackChannel;
    private final JobChannel<ResultForSetting<Invasion>> invasionChannel;
    private final JobChannel<ResultForSetting<Check>> checkChannel;

    private final RecentPaths recentPaths = new RecentPaths();

    public SessionResults(Session session, Scheduler scheduler, Executor uiThread) {
        this.session = session;
        pathChannel = new JobChannel<>(scheduler, Priority.PATH, uiThread, into(traces), session::showError);
        traces.watch(now -> now.filter(_ -> session.moving.get()).ifPresent(recentPaths::add));
        sketcher = new Sketcher(scheduler, uiThread, this::showSketch);
        ensemble.watch(band::set);
        Signal.watchAll(
                () -> {
                    if (!session.moving.get() || session.live.get().isPresent()) {
                        vectorField.set(traces.get().map(SamplePaths::vectorField));
                    }
                },
                traces,
                session.moving);
        ensembleChannel = new JobChannel<>(scheduler, Priority.BAND, uiThread, into(ensemble), session::showError);
        liveChannel = new JobChannel<>(
                scheduler,
                Priority.PATH,
                uiThread,
                snapshot -> {
                    ensemble.set(Optional.of(snapshot.ensemble()));
                    traces.set(Optional.of(snapshot.traces()));
                },
                session::showError);
        pinnedRunChannel = new JobChannel<>(scheduler, Priority.ANSWER, uiThread, into(pinnedRun), session::showError);
        trackChannel = new JobChannel<>(scheduler, Priority.ANSWER, uiThread, tracks::set, session::showError);
        invasionChannel = new JobChannel<>(scheduler, Priority.ANSWER, uiThread, into(invasion), session::showError);
        checkChannel = new JobChannel<>(scheduler, Priority.ESTIMATE, uiThread, into(check), session::showError);
        stepAdvisor = new StepAdvisor(session, scheduler, uiThread);
        Signal.watchAll(this::startPaths, session.workspace, session.live);
        Signal.watchAll(this::startTheRest, session.settled, session.live, session.moving, slidersOutOfView);
        tab = new TabComputation(session, scheduler, uiThread);
        Signal.watchAll(
                () -> headline.set(traces.get().map(now -> summary(now.prediction()))),
                traces.map(now -> now.map(SamplePaths::prediction)),
                invasion,
                check);
        JobChannel<Optional<ThresholdCurve>> curves =
                new JobChannel<>(scheduler, Priority.PATH, uiThread, thresholdCurve::set, _ -> {});
        Signal.watchAll(() -> ThresholdCurve.request(session, curves), session.lastMovedSlider, session.setting);
    }

    private RegimeSummary summary(Prediction prediction) {
        Optional<Outcome> onTrack =
                session.lastMovedSlider.get().flatMap(name -> tracks.get().estimateAt(prediction.setting(), name));
        return RegimeSummary.of(prediction, invasion.get(), check.get(), onTrack);
    }

    private static <T> Consumer<T> into(Signal<Optional<T>> signal) {
        return value -> signal.set(Optional.of(value));
    }

    /** All that a move of a slider starts. */
    private void startPaths() {
        Optional<LiveRun> live = session.live.get();
        if (live.isPresent()) {
            sketcher.stop();
            pathChannel.cancel();
            ensembleChannel.cancel();
            liveChannel.submit(live.get(), live.get());
            return;
        }
        liveChannel.cancel();
        Recipe recipe = session.recipe();
        SamplePaths.PathSelection wanted = session.view.get().pathSelection(recipe.model());
        Job<SamplePaths> job = (ticket, chunks) -> SamplePathRecorder.recordWholeRun(recipe, wanted, ticket, chunks);
        if (!session.moving.get()) {
            pathChannel.submit(List.of(recipe, wanted), job);
            return;
        }
        recentPaths
                .at(recipe)
                .ifPresentOrElse(
                        known -> pathChannel.deliver(List.of(recipe, wanted), known),
                        () -> pathChannel.followHere(List.of(recipe, wanted), PATH_IN_FRAME_NANOS, job));
        sketcher.follow(recipe, vectorField.get());
    }

    private void showSketch(Sketcher.Sketch sketch) {
        vectorField.set(Optional.of(sketch.field()));
        if (sketch.band().isPresent()) {
            band.set(sketch.band());
        }
    }

    /** What waits for the sliders to rest. */
    private void startTheRest() {
        if (session.moving.get()) {
            return;
        }
        Recipe recipe = session.recipe();
        QuasiExtinctionLevel level = session.view.get().level();
        sketcher.stop();
        recentPaths.clear();
        // After a drag the track shows the verdict, but a new model needs that as much as its band.
        Priority priority = session.lastMovedSlider.get().isPresent() ? Priority.BAND : Priority.ANSWER;
        boolean started = session.live.get().isEmpty()
                && ensembleChannel.submit(List.of(recipe, level), (ticket, chunks) -> {
                    ticket.setPriority(priority);
                    return Ensemble.of(recipe, level.of(recipe.setting()), ticket, chunks);
                });
        if (!started && !ensembleChannel.isBusy()) {
            // A slider may have come back to where it was.
            band.set(ensemble.get());
        }
        startAnalyses(recipe);
        Recipe pinned = session.workspace.get().pinned();
        if (pinned == null) {
            pinnedRunChannel.cancel();
            pinnedRun.set(Optional.empty());
        } else {
            pinnedRunChannel.submit(pinned, (ticket, _) -> WorkspaceCharts.pinnedRun(pinned, ticket));
        }
    }

    private void startAnalyses(Recipe recipe) {
        Setting setting = recipe.latestSetting();
        long seed = recipe.run().seed();
        List<Object> key = List.of(setting, seed, recipe.scenario());
        trackChannel.submit(
                List.of(setting, slidersOutOfView.get()),
                tracks.get().updateJob(setting, session.sliders.get(), slidersOutOfView.get(), seed));
        Budget budget = Budget.of(seed, Budget.FULL);
        invasionChannel.submit(key, (ticket, chunks) -> {
            // The signs come first, and are urgent unless a theorem gives the regime. The digits follow.
            if (Outcome.of(Prediction.of(setting)).source() == Outcome.Basis.THEOREM) {
                ticket.setPriority(Priority.ESTIMATE);
                ticket.checkpoint();
            }
            Invasion signs = Invasion.of(setting, Invasion.Depth.SIGNS, Budget.of(seed, Budget.QUICK), ticket);
            chunks.accept(new ResultForSetting<>(setting, signs, false));
            ticket.setPriority(Priority.ESTIMATE);
            return new ResultForSetting<>(setting, Invasion.of(setting, Invasion.Depth.DIGITS, budget, ticket), true);
        });
        checkChannel.submit(
                key,
                (ticket, chunks) -> new ResultForSetting<>(
                        setting,
                        Check.of(
                                setting,
                                recipe.reportedFates(),
                                budget,
                                ticket,
                                part -> chunks.accept(new ResultForSetting<>(setting, part, false))),
                        true));
    }

    /**
     * An ensemble, if it fits the chart of these traces: that of an earlier setting does, another model's does not.
     */
    public static Optional<Ensemble> compatibleEnsemble(Optional<Ensemble> ensemble, SamplePaths shown) {
        return ensemble.filter(
                e -> e.recipe().model().id().equals(shown.recipe().model().id())
                        && e.recipe()
                                .model()
                                .equations()
                                .names()
                                .equals(shown.recipe().model().equations().names()));
    }

    /** The finished results of the present recipe, which an export need not compute again. */
    public WorkspaceCharts.Precomputed finished() {
        boolean live = session.live.get().isPresent();
        return new WorkspaceCharts.Precomputed(
                traces.get()
                        .filter(t -> live
                                || (t.isFinished() && t.recipe().equals(session.recipe()) && !pathChannel.isBusy()))
                        .orElse(null),
                ensemble.get()
                        .filter(e -> live || (e.summary() != null && e.recipe().equals(session.recipe())))
                        .orElse(null),
                live ? null : tab.finished().orElse(null));
    }
}
