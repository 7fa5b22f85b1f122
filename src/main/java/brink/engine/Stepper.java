package brink.engine;

import brink.engine.kernel.Node;
import brink.engine.kernel.Program;
import brink.engine.kernel.Registers;
import brink.expr.Op;
import brink.model.Equations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One thread's compiled model. It advances any block, borrowing the block's arrays while it does. */
final class Stepper {
    private final Workbench bench;
    private final Method method;
    private final @Nullable RandomEvents events;
    private final List<PulseStep> pulses;
    private final Program passage;
    private final Timeline piece;
    private final Normals.Scratch scratch;

    Stepper(Plan plan, int lanes, Pace pace) {
        bench = new Workbench(plan, lanes, pace);
        method = Method.of(bench);
        events = bench.layout.clocks() == 0 ? null : new RandomEvents(bench);
        List<Equations.Pulse> written = plan.dynamics().equations().pulses();
        pulses = written.stream().map(pulse -> new PulseStep(bench, pulse)).toList();
        passage = passage(bench);
        piece = new Timeline(
                plan.run().dt(),
                plan.refinement(),
                written.stream()
                        .mapToDouble(
                                pulse -> plan.dynamics().known(pulse.period()).constant())
                        .toArray());
        scratch = new Normals.Scratch(lanes);
    }

    /** A Brownian bridge that starts a above a level and ends b above it touches it with chance exp(-2ab / σ²h). */
    private static Program passage(Workbench bench) {
        Layout layout = bench.layout;
        Frame before = bench.current(bench.middle());
        Frame after = bench.next(bench.middle());
        double level = bench.plan.level();
        Map<Integer, Node> outputs = new HashMap<>();
        for (int c = 0; c < layout.survivals(); c++) {
            boolean logs = layout.hasLog(c);
            Node shift = bench.graph.parameter("#level", logs ? -StrictMath.log(level) : -level);
            Node a = (logs ? before.log(c) : before.value(c)).plus(shift).max(0);
            Node b = (logs ? after.log(c) : after.value(c)).plus(shift).max(0);
            Node variance = bench.variance(before, c)
                    .times(logs ? bench.length : before.value(c).squared().times(bench.length));
            Node touches =
                    a.times(b).over(variance.plus(1e-300)).times(-2).max(-100).apply(Op.EXP);
            outputs.put(
                    layout.next(layout.survival(c)),
                    bench.graph
                            .register(layout.survival(c))
                            .times(touches.times(-1).plus(1)));
        }
        return bench.graph.program(outputs);
    }

    void advance(Block block, double from, double to, Consumer<Event> log) {
        for (int r = 0; r < block.registers.length; r++) {
            bench.registers.set(r, block.registers[r]);
        }
        piece.startAt(from);
        // The second half of one piece's events and the first half of the next one's are taken together.
        double owed = 0;
        for (int count = 1; block.stopped.nextClearBit(0) < block.lanes && piece.advance(to); count++) {
            passEvents(block, piece.start(), owed + piece.length() / 2, log);
            move(block);
            owed = piece.length() / 2;
            for (int p = 0; p < pulses.size(); p++) {
                if (piece.endsAtPulse(p)) {
                    passEvents(block, piece.end(), owed, log);
                    owed = 0;
                    pulses.get(p).apply(block, piece.end());
                    log.accept(new Event(
                            piece.end(), Event.Kind.PULSE, pulses.get(p).name()));
                }
            }
            if (count % 32 == 0) {
                bench.pace.checkpoint();
            }
        }
        passEvents(block, piece.end(), owed, log);
        for (int r = 0; r < block.registers.length; r++) {
            block.registers[r] = bench.registers.get(r);
        }
    }

    private void passEvents(Block block, double time, double window, Consumer<Event> log) {
        if (events != null && window > 0) {
            events.pass(block, time, window, log);
        }
    }

    private void move(Block block) {
        Registers registers = bench.registers;
        registers.setScalar(Workbench.START, piece.start());
        registers.setScalar(Workbench.END, piece.end());
        registers.setScalar(Workbench.LENGTH, piece.length());
        for (int s = 0; s < bench.normals.length; s++) {
            block.brownians.next(s, piece, registers.get(bench.normals[s]), scratch);
        }
        method.step(block.lanes);
        for (int lane = registers.nextFlagged(bench.flag, 0, block.lanes);
                lane >= 0;
                lane = registers.nextFlagged(bench.flag, lane + 1, block.lanes)) {
            if (!block.stopped.get(lane)) {
                method.mend(block, lane, piece);
            }
        }
        passage.run(block.lanes);
        for (int r = 0; r < bench.layout.stepped(); r++) {
            registers.swap(r, bench.layout.next(r));
        }
        method.finish(block.lanes, piece);
    }
}
