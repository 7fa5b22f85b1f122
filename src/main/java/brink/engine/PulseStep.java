package brink.engine;

import brink.engine.kernel.Node;
import brink.engine.kernel.Program;
import brink.expr.Expr;
import brink.model.Equations;
import java.util.HashMap;
import java.util.Map;

/** Applies one pulse to a block. Every right-hand side sees the state before it. */
final class PulseStep {
    private final Workbench bench;
    private final String name;
    private final int[] targets;
    private final int[] values;
    private final Map<Integer, LogSum.Terms> sums = new HashMap<>();
    private final Program program;

    PulseStep(Workbench bench, Equations.Pulse pulse) {
        this.bench = bench;
        name = pulse.name();
        targets = pulse.set().keySet().stream().mapToInt(bench::indexOf).toArray();
        values = bench.registers.allocate(targets.length);
        Frame before = bench.current(bench.graph.scalar(Workbench.END));
        Map<Integer, Node> outputs = new HashMap<>();
        int k = 0;
        for (Expr value : pulse.set().values()) {
            if (bench.layout.hasLog(targets[k])) {
                sums.put(k, LogSum.Terms.of(value, before, bench, outputs));
            } else {
                outputs.put(values[k], before.of(value));
            }
            k++;
        }
        program = bench.graph.program(outputs);
    }

    String name() {
        return name;
    }

    void apply(Block block, double time) {
        program.run(block.lanes);
        Layout layout = bench.layout;
        for (int k = 0; k < targets.length; k++) {
            int c = targets[k];
            LogSum.Terms terms = sums.get(k);
            for (int lane = block.stopped.nextClearBit(0);
                    lane < block.lanes;
                    lane = block.stopped.nextClearBit(lane + 1)) {
                double value = bench.get(values[k], lane);
                if (terms != null) {
                    LogSum sum = terms.read(bench, lane);
                    double log = sum.log();
                    value = sum.isNegative() ? -1 : Layout.density(log);
                    bench.set(layout.log(c), lane, log);
                }
                bench.set(layout.value(c), lane, value);
                if (!(Math.abs(value) <= Layout.CEILING) || (terms != null && value < 0)) {
                    String how = Double.isNaN(value) ? " undefined" : value == -1 ? " negative" : " blow up";
                    bench.stop(block, lane, time, "pulse '" + name + "' made " + bench.name(c) + how);
                } else if (value < 0 && bench.coordinates.get(c).isSpecies()) {
                    block.wentNegative(lane, time, bench.name(c));
                }
            }
        }
    }
}
