package brink.engine;

import brink.engine.event.EventClocks;
import brink.engine.kernel.StepLoop;
import brink.engine.random.Normals;
import brink.engine.scheme.SdeScheme;
import brink.engine.state.PathBlock;
import brink.engine.state.StepContext;
import brink.engine.time.Timeline;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a single path through the steps in which nothing happens: no event, no pulse and no repair. A step then costs
 * little more than its arithmetic, which is what lets a path follow a slider. The steps are computed a stretch ahead,
 * and handed to the block as it asks for them.
 */
final class PlainSteps {
    private static final int STRETCH = SdeScheme.STEPS_BETWEEN_RESETS;

    private final StepContext context;
    private final SdeScheme scheme;
    private final Timeline timeline;
    private final double dt;
    private final StepLoop loop;
    private final Columns columns;
    private final Normals.DrawBuffers scratch = new Normals.DrawBuffers(1);

    /** The first step of the stretch that the columns hold. */
    private long origin = -1;

    /** The states are known at these places of the stretch. Unless the last is its end, the step there is not plain. */
    private int firstKnown;

    private int lastKnown;

    /** By step of a stretch. {@code states} has a column for each of the {@code registers}. */
    private record Columns(
            int[] registers, double[][] states, double[][] normals, double[] starts, double[] middles, double[] ends) {}

    private PlainSteps(StepContext context, SdeScheme scheme, Timeline timeline, StepLoop loop, Columns columns) {
        this.context = context;
        this.scheme = scheme;
        this.timeline = timeline;
        this.loop = loop;
        this.columns = columns;
        dt = context.plan.run().dt();
    }

    /** Empty for a scheme that has no plain steps, or a model that is too large. */
    static Optional<PlainSteps> of(
            StepContext context, SdeScheme scheme, @Nullable EventClocks events, Timeline timeline) {
        int[] registers = IntStream.range(0, context.layout.size()).toArray();
        Columns columns = new Columns(
                registers,
                new double[registers.length][STRETCH + 1],
                new double[context.normals.length][STRETCH],
                new double[STRETCH],
                new double[STRETCH],
                new double[STRETCH]);
        StepLoop.Builder step = new StepLoop.Builder();
        Arrays.stream(registers).forEach(r -> step.carry(r, columns.states[r]));
        IntStream.range(0, context.normals.length)
                .forEach(s -> step.setRegister(context.normals[s], columns.normals[s]));
        step.setScalar(StepContext.START, columns.starts);
        step.setScalar(StepContext.INTERIOR_TIME, columns.middles);
        step.setScalar(StepContext.END, columns.ends);
        step.setScalar(StepContext.LENGTH, context.plan.run().dt());
        step.setScalar(StepContext.EVENT_WINDOW, context.plan.run().dt() / 2);
        if (events != null) {
            events.addWindowTo(step);
        }
        if (!scheme.addStepTo(step)) {
            return Optional.empty();
        }
        IntStream.range(0, context.layout.steppedRegisters())
                .forEach(r -> step.copyRegister(context.layout.next(r), r));
        if (events != null) {
            step.copyScalar(StepContext.END, StepContext.START);
            events.addWindowTo(step);
        }
        return step.build().map(loop -> new PlainSteps(context, scheme, timeline, loop, columns));
    }

    /** Advances the block's one path as far towards a time as plain steps go, and returns the time reached. */
    double advance(PathBlock block, double from, double to) {
        long step = Math.round(from / dt);
        if (step * dt != from) {
            return from;
        }
        long last = Math.round(to / dt);
        last -= last * dt > to ? 1 : 0;
        while (step < last) {
            int place = (int) (step % STRETCH);
            if (step - place != origin || !isKnown(block, place)) {
                computeFrom(block, step - place, place);
            }
            int reached = (int) Math.min(lastKnown, last - origin);
            if (reached == place) {
                break;
            }
            for (int r : columns.registers) {
                block.registers[r][0] = columns.states[r][reached];
            }
            block.brownians.skip(reached - place);
            step = origin + reached;
            if (reached == STRETCH) {
                context.attach(block);
                scheme.afterStep(1, step - 1);
                context.workers.checkpoint();
            }
        }
        return step * dt;
    }

    /** As {@link BlockStepper#peek}, for times that the path has not reached. */
    int peek(double[] times, int first, int[] registers, double[][] out) {
        int row = first;
        // The end of a stretch is left to the block, since the scheme has more to do there.
        int last = Math.min(lastKnown, STRETCH - 1);
        double tolerance = Timeline.tolerance((origin + STRETCH) * dt, dt);
        for (int place = firstKnown + 1; place <= last && row < times.length; place++) {
            if (Math.abs((origin + place) * dt - times[row]) <= tolerance) {
                for (int k = 0; k < registers.length; k++) {
                    out[k][row] = columns.states[registers[k]][place];
                }
                row++;
            }
        }
        return row;
    }

    /** Others may have changed the state since it was computed, as the end of a burn-in does. */
    private boolean isKnown(PathBlock block, int place) {
        boolean isKnown = firstKnown <= place && place <= lastKnown;
        for (int r : columns.registers) {
            isKnown &= block.registers[r][0] == columns.states[r][place];
        }
        return isKnown;
    }

    private void computeFrom(PathBlock block, long stretch, int place) {
        if (stretch != origin) {
            origin = stretch;
            for (int k = place; k < STRETCH; k++) {
                columns.starts[k] = (origin + k) * dt;
                columns.ends[k] = (origin + k + 1) * dt;
                columns.middles[k] = (columns.starts[k] + columns.ends[k]) / 2;
            }
            block.brownians.preview(columns.normals, place, STRETCH, scratch);
        }
        for (int r : columns.registers) {
            columns.states[r][place] = block.registers[r][0];
        }
        firstKnown = place;
        lastKnown = loop.run(place, place + timeline.wholeStepsAfter(columns.starts[place], STRETCH - place));
    }
}
