package brink.engine;

import brink.engine.state.Block;
import brink.engine.state.Layout;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paths of a simulation as the particles of a filter: they can be placed, and replaced by copies of each other. */
public final class Swarm {
    private final Simulation simulation;
    private final Layout layout;
    private final List<Block> blocks;
    private final double[] scratch;

    public Swarm(Plan plan, double start, Workers workers) {
        // A step draws its noise as it opens, so the paths must begin at a whole number of steps.
        double step = start == 0
                ? plan.run().dt()
                : start / Math.ceil(start / plan.run().dt());
        simulation =
                new Simulation(Plan.of(plan.dynamics(), plan.run().withDt(step)).watching(plan.levels()), workers);
        layout = Layout.of(plan);
        blocks = simulation.beginAt(start);
        scratch = new double[simulation.paths()];
    }

    public Simulation simulation() {
        return simulation;
    }

    public void place(int coordinate, double[] values) {
        int path = 0;
        for (Block block : blocks) {
            for (int lane = 0; lane < block.lanes; lane++, path++) {
                block.registers[layout.value(coordinate)][lane] = values[path];
                if (layout.hasLog(coordinate)) {
                    block.registers[layout.log(coordinate)][lane] = Layout.logOf(values[path]);
                }
            }
        }
    }

    /** Each path takes the state and the past of its ancestor. It keeps its own random numbers and clocks, which have no memory. */
    public void resample(int[] ancestors) {
        List<List<double[]>> arrays = blocks.stream()
                .map(block -> Stream.concat(
                                IntStream.range(0, layout.size())
                                        .filter(r -> r < layout.stepped()
                                                || (r >= layout.state(0) && r < layout.clock(0))
                                                || r >= layout.side(0))
                                        .mapToObj(r -> block.registers[r]),
                                block.past == null ? Stream.empty() : block.past.arrays().stream())
                        .toList())
                .toList();
        for (int a = 0; a < arrays.getFirst().size(); a++) {
            for (int b = 0, path = 0; b < blocks.size(); path += blocks.get(b++).lanes) {
                System.arraycopy(arrays.get(b).get(a), 0, scratch, path, blocks.get(b).lanes);
            }
            for (int b = 0, path = 0; b < blocks.size(); b++) {
                double[] into = arrays.get(b).get(a);
                for (int lane = 0; lane < blocks.get(b).lanes; lane++) {
                    into[lane] = scratch[ancestors[path++]];
                }
            }
        }
        for (Block block : blocks) {
            block.queue = null;
            block.stopped.clear();
        }
    }

    /** Whether some block has lost every path, and so has stopped keeping time. */
    public boolean hasCollapsed() {
        return blocks.stream().anyMatch(block -> block.stopped.cardinality() == block.lanes);
    }

    /** Falls to the levels count from now. */
    public void forgetFalls() {
        for (Block block : blocks) {
            IntStream.range(0, layout.survivals()).forEach(s -> Arrays.fill(block.registers[layout.survival(s)], 1));
        }
    }
}
