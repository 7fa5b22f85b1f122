package brink.engine.event;

import brink.engine.kernel.Node;
import brink.engine.kernel.Program;
import brink.engine.state.Block;
import brink.engine.state.ExprTranslator;
import brink.engine.state.Layout;
import brink.engine.state.LogSum;
import brink.engine.state.StepContext;
import brink.expr.Expr;
import brink.model.Equations;
import java.util.HashMap;
import java.util.Map;

/** Applies one pulse to a block. Every right-hand side sees the state before it. */
public final class PulseStep {
    private final StepContext context;
    private final String name;
    private final int[] targets;
    private final int[] values;
    private final Map<Integer, LogSum.Terms> sums = new HashMap<>();
    private final Program program;

    public PulseStep(StepContext context, Equations.Pulse pulse) {
        this.context = context;
        name = pulse.name();
        targets = pulse.set().keySet().stream().mapToInt(context::indexOf).toArray();
        values = context.registers.allocate(targets.length);
        ExprTranslator before = context.current(context.graph.scalar(StepContext.END));
        Map<Integer, Node> outputs = new HashMap<>();
        int k = 0;
        for (Expr value : pulse.set().values()) {
            if (context.layout.hasLog(targets[k])) {
                sums.put(k, LogSum.Terms.of(value, before, context, outputs));
            } else {
                outputs.put(values[k], before.of(value));
            }
            k++;
        }
        program = context.graph.program(outputs);
    }

    public String name() {
        return name;
    }

    public void apply(Block block, double time) {
        program.run(block.lanes);
        Layout layout = context.layout;
        for (int k = 0; k < targets.length; k++) {
            int c = targets[k];
            LogSum.Terms terms = sums.get(k);
            for (int lane = block.stopped.nextClearBit(0);
                    lane < block.lanes;
                    lane = block.stopped.nextClearBit(lane + 1)) {
                double value = context.get(values[k], lane);
                if (terms != null) {
                    LogSum sum = terms.read(context, lane);
                    double log = sum.log();
                    value = sum.isNegative() ? -1 : Layout.density(log);
                    context.set(layout.log(c), lane, log);
                }
                context.set(layout.value(c), lane, value);
                if (!(Math.abs(value) <= Layout.CEILING) || (terms != null && value < 0)) {
                    String how = Double.isNaN(value) ? " undefined" : value == -1 ? " negative" : " blow up";
                    context.stop(block, lane, time, "pulse '" + name + "' made " + context.name(c) + how);
                } else if (value < 0 && context.coordinates.get(c).isSpecies()) {
                    block.wentNegative(lane, time, context.name(c));
                }
            }
        }
    }
}
