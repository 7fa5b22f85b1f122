package brink.engine;

import brink.engine.event.CompiledPulse;
import brink.engine.event.EventClocks;
import brink.engine.event.PathEvent;
import brink.engine.kernel.Registers;
import brink.engine.random.Normals;
import brink.engine.scheme.SdeScheme;
import brink.engine.state.PathBlock;
import brink.engine.state.SimulationPlan;
import brink.engine.state.StepContext;
import brink.engine.state.Workers;
import brink.engine.time.Discontinuities;
import brink.engine.time.Timeline;
import brink.engine.trigger.ConditionalPulses;
import brink.expr.Expr;
import brink.model.equations.Equations;
import brink.model.equations.PulseTiming;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Advances a block in time steps. It works directly on the block's arrays. */
final class TimeStepper implements BlockStepper {
    /** Often enough to be cancelled promptly, and seldom enough to cost nothing. */
    private static final int PIECES_PER_CHECKPOINT = 32;

    private final StepContext context;
    private final SdeScheme scheme;
    private final @Nullable EventClocks events;
    private final List<CompiledPulse> pulses;
    private final @Nullable FirstPassage firstPassage;
    private final @Nullable ConditionalPulses triggers;
    private final Timeline timeline;
    private final @Nullable PlainSteps plainSteps;
    private final Normals.DrawBuffers scratch;

    TimeStepper(SimulationPlan plan, int lanes, Workers workers) {
        context = new StepContext(plan, lanes, workers);
        scheme = SdeScheme.of(context);
        events = context.layout.clocks() == 0 ? null : new EventClocks(context);
        List<Equations.Pulse> allPulses = plan.dynamics().equations().pulses();
        pulses = allPulses.stream()
                .filter(pulse -> pulse.trigger().isEmpty())
                .map(pulse -> new CompiledPulse(context, pulse))
                .toList();
        firstPassage = plan.levels().isEmpty() ? null : new FirstPassage(context, lanes);
        triggers = context.layout.triggers() == 0
                ? null
                : new ConditionalPulses(
                        context, scheme, firstPassage == null ? (_, _) -> {} : firstPassage::updateLane);
        List<PulseTiming> timings = pulses.stream().map(CompiledPulse::timing).toList();
        List<Expr> discontinuous = Stream.concat(
                        plan.dynamics().equations().expressions().stream(), plan.integrands().stream())
                .filter(e -> e.contains(part -> part instanceof Expr.Apply a && a.op().isDiscontinuous()))
                .map(plan.dynamics()::substituteConstants)
                .toList();
        timeline = new Timeline(
                plan.run().dt(),
                plan.piecesPerStep(),
                timings,
                new Discontinuities(plan.run().dt(), discontinuous, plan.lags().toArray(), timings),
                plan.hints().cuts());
        scratch = new Normals.DrawBuffers(lanes);
        boolean isWatched =
                triggers != null || firstPassage != null || !plan.delays().isEmpty();
        boolean isCut = plan.piecesPerStep() > 1 || !plan.hints().cuts().isEmpty();
        plainSteps = lanes > 1 || isWatched || isCut
                ? null
                : PlainSteps.of(context, scheme, events, timeline).orElse(null);
    }

    @Override
    public void advance(PathBlock block, double from, double to, Consumer<PathEvent> log) {
        double now = from;
        while (plainSteps != null && block.history == null && block.stopped.isEmpty() && now < to) {
            now = block.started ? plainSteps.advance(block, now, to) : now;
            if (now < to) {
                double next = Math.min(to, timeline.endOfStepAt(now));
                advanceInPieces(block, now, next, log);
                now = next;
            }
        }
        if (now < to) {
            advanceInPieces(block, now, to, log);
        }
    }

    @Override
    public int peek(double[] times, int first, int[] registers, double[][] out) {
        return plainSteps == null ? first : plainSteps.peek(times, first, registers, out);
    }

    private void advanceInPieces(PathBlock block, double from, double to, Consumer<PathEvent> log) {
        context.attach(block);
        if (!block.started) {
            block.started = true;
            context.delayedValues.record(block, 0);
            context.enterPiece(block, 0, context.plan.run().dt());
            pulses.stream().filter(CompiledPulse::firesAtTheStart).forEach(pulse -> fire(pulse, block, 0, log));
        }
        if (block.history != null && block.history.isEmpty()) {
            context.delayedValues.record(block, from);
        }
        timeline.startAt(from);
        // Strang splitting: events over half a piece, the continuous motion, then events over the other half.
        // That second half is held back, and taken together with the first half of the next piece.
        double heldBack = 0;
        for (int count = 1; block.stopped.nextClearBit(0) < block.lanes && timeline.advance(to); count++) {
            context.enterPiece(block, timeline.start(), timeline.end());
            applyEvents(block, timeline.start(), heldBack + timeline.length() / 2, log);
            stepPiece(block, log);
            context.delayedValues.record(block, timeline.end());
            heldBack = timeline.length() / 2;
            if (timeline.endsAtDiscontinuity()) {
                applyEvents(block, timeline.end(), heldBack, log);
                heldBack = 0;
            }
            for (int p = 0; p < pulses.size(); p++) {
                if (timeline.endsAtPulse(p)) {
                    applyEvents(block, timeline.end(), heldBack, log);
                    heldBack = 0;
                    fire(pulses.get(p), block, timeline.end(), log);
                }
            }
            if (count % PIECES_PER_CHECKPOINT == 0) {
                context.workers.checkpoint();
            }
        }
        applyEvents(block, timeline.end(), heldBack, log);
        for (int r = 0; r < block.registers.length; r++) {
            block.registers[r] = context.registers.get(r);
        }
    }

    private void fire(CompiledPulse pulse, PathBlock block, double time, Consumer<PathEvent> log) {
        context.registers.setScalar(StepContext.END, time);
        context.registers.setScalar(
                StepContext.INTERIOR_TIME,
                time + Timeline.tolerance(time, context.plan.run().dt()));
        pulse.apply(block, time);
        context.delayedValues.record(block, time);
        log.accept(new PathEvent(time, PathEvent.Kind.PULSE, pulse.name()));
    }

    private void applyEvents(PathBlock block, double time, double window, Consumer<PathEvent> log) {
        if (events != null && window > 0) {
            events.advance(block, time, window, log);
            context.delayedValues.record(block, time);
        }
    }

    private void stepPiece(PathBlock block, Consumer<PathEvent> log) {
        Registers registers = context.registers;
        context.setTimeSpan(timeline.start(), timeline.end(), timeline.length());
        for (int s = 0; s < context.normals.length; s++) {
            block.brownians.next(s, timeline, registers.get(context.normals[s]), scratch);
        }
        scheme.step(block.lanes);
        for (int lane = registers.nextFlagged(context.flag, 0, block.lanes);
                lane >= 0;
                lane = registers.nextFlagged(context.flag, lane + 1, block.lanes)) {
            if (!block.stopped.get(lane)) {
                scheme.repairLane(block, lane, timeline);
            }
        }
        scheme.afterRepairs(block);
        if (triggers != null) {
            triggers.fireDue(block, timeline, log);
        }
        if (firstPassage != null) {
            firstPassage.update(block.lanes, timeline.start() + timeline.length() / 2);
        }
        for (int r = 0; r < context.layout.steppedRegisters(); r++) {
            registers.swap(r, context.layout.next(r));
        }
        if (timeline.closesStep()) {
            scheme.afterStep(block.lanes, timeline.step());
        }
    }
}
