package brink.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import brink.Loop;
import brink.Models;
import brink.analysis.paths.SamplePathRecorder;
import brink.analysis.paths.SamplePaths;
import brink.engine.state.Workers;
import brink.engine.stats.TimeSeries;
import brink.expr.Algebra;
import brink.model.input.InputException;
import brink.model.recipe.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ChannelTest {
    private final Scheduler scheduler = new Scheduler();
    private final Loop loop = new Loop();
    private final List<String> seen = new ArrayList<>();
    private final JobChannel<String> channel =
            new JobChannel<>(scheduler, Priority.PATH, loop, seen::add, failure -> seen.add("failed: " + failure));

    @AfterEach
    void close() {
        scheduler.close();
    }

    @Test
    void aNewerRequestCancelsTheOlderAndItsChunksAreNeverDelivered() {
        CompletableFuture<Thread> posted = new CompletableFuture<>();
        channel.submit(new Object(), (ticket, chunks) -> {
            while (true) {
                chunks.accept("stale");
                posted.complete(Thread.currentThread());
                ticket.checkpoint();
            }
        });
        assertThat(posted.join()).isNotSameAs(Thread.currentThread());
        channel.submit(new Object(), (_, _) -> "fresh");
        loop.until(() -> scheduler.isIdle() && loop.waiting() == 0);
        assertThat(seen).containsExactly("fresh");
    }

    @Test
    void aSlowReaderGetsOnlyTheLatestChunk() {
        channel.submit(new Object(), (_, chunks) -> {
            IntStream.range(0, 10_000).forEach(k -> chunks.accept("chunk " + k));
            return "last";
        });
        new Loop().until(scheduler::isIdle);
        assertThat(loop.waiting()).isOne();
        loop.until(() -> !channel.isBusy());
        assertThat(seen).containsExactly("last");
    }

    @Test
    void ofJobsThatFollowEachOtherTheFirstAndTheNewestAreDelivered() {
        CompletableFuture<String> release = new CompletableFuture<>();
        channel.follow(1, (_, _) -> release.join());
        channel.follow(2, (_, _) -> "second");
        channel.follow(3, (_, _) -> "third");
        release.complete("first");
        loop.until(() -> seen.contains("third"));
        assertThat(seen).containsExactly("first", "third");
    }

    @Test
    void aQuickJobIsRunHereAndOneThatOverrunsGoesToAWorker() {
        Thread here = Thread.currentThread();
        channel.followHere(1, Long.MAX_VALUE / 8, (_, _) -> "here: " + here.equals(Thread.currentThread()));
        assertThat(seen).containsExactly("here: true");
        channel.followHere(2, 1, (ticket, _) -> {
            while (here.equals(Thread.currentThread())) {
                ticket.checkpoint();
            }
            return "on a worker";
        });
        loop.until(() -> seen.contains("on a worker"));
    }

    @Test
    void whileASliderMovesOnlyWhatFollowsItRuns() {
        scheduler.setSliderMoving(true);
        AtomicBoolean rested = new AtomicBoolean();
        new JobChannel<String>(scheduler, Priority.BAND, loop, seen::add, seen::add)
                .submit(1, (_, _) -> "band after rest: " + rested.get());
        channel.submit(1, (_, _) -> "path");
        loop.until(() -> seen.contains("path"));
        LockSupport.parkNanos(50_000_000);
        rested.set(true);
        scheduler.setSliderMoving(false);
        loop.until(() -> seen.size() == 2);
        assertThat(seen).containsExactly("path", "band after rest: true");
    }

    @Test
    void aFailureBecomesAMessage() {
        channel.submit(new Object(), (_, _) -> {
            throw new InputException("too many paths");
        });
        loop.until(() -> !channel.isBusy());
        assertThat(seen).containsExactly("failed: too many paths");
    }

    @Test
    void lesserWorkWaitsForThePath() {
        CompletableFuture<String> release = new CompletableFuture<>();
        AtomicBoolean released = new AtomicBoolean();
        channel.submit(new Object(), (_, _) -> release.join());
        new JobChannel<String>(scheduler, Priority.ESTIMATE, loop, seen::add, seen::add)
                .submit(new Object(), (_, _) -> "after release: " + released.get());
        LockSupport.parkNanos(50_000_000);
        released.set(true);
        release.complete("path");
        loop.until(() -> seen.size() == 2);
        assertThat(seen).contains("after release: true");
    }

    /** After the change, ln x falls at about b₁ − c·b₂/f = −0.508; before it the path is that of the unchanged run. */
    @Test
    void aLiveChangeActsFromThatMomentAndItsRecipeRepeatsTheRun() {
        Recipe recipe = Models.timed(Models.bundled("leslie-gower"), 400, 0.01, 0, 32);
        LiveRun live = new LiveRun(recipe, SamplePaths.PathSelection.NONE, List.of(), 32);
        List<LiveRun.LiveFrame> snapshots = new ArrayList<>();
        Recipe.ParameterChange change = live.change("sigma1", Algebra.num(1.4));
        live.setSpeed(20);
        new JobChannel<>(
                        scheduler,
                        Priority.PATH,
                        loop,
                        (LiveRun.LiveFrame snapshot) -> snapshots.add(snapshot),
                        seen::add)
                .submit(live, live);
        loop.until(() ->
                !snapshots.isEmpty() && snapshots.getLast().traces().path().end() > 200);
        SamplePaths shown = snapshots.stream()
                .map(LiveRun.LiveFrame::traces)
                .filter(t -> t.path().end() > 200)
                .findFirst()
                .orElseThrow();
        TimeSeries unchanged = SamplePathRecorder.recordWholeRun(
                        recipe, SamplePaths.PathSelection.NONE, Workers.of(1), _ -> {})
                .path();
        TimeSeries replayed = SamplePathRecorder.recordWholeRun(
                        shown.recipe(), SamplePaths.PathSelection.NONE, Workers.of(1), _ -> {})
                .path();
        ToDoubleBiFunction<TimeSeries, Double> logAt = (track, time) -> track.log(0, track.rowAt(time));
        assertThat(change.time()).isEqualTo(32);
        assertThat(logAt.applyAsDouble(shown.path(), 32.0)).isEqualTo(logAt.applyAsDouble(unchanged, 32.0));
        assertThat(logAt.applyAsDouble(shown.path(), 192.0))
                .isEqualTo(logAt.applyAsDouble(replayed, 192.0))
                .isCloseTo(-0.508 * 160, within(4 * 1.4 * Math.sqrt(160)));
        assertThat(shown.prediction().regime().name()).isEqualTo("Predator only");
    }
}
