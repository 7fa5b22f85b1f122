package brink.engine;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import brink.engine.record.PathRecorder;
import brink.engine.state.Workers;
import brink.engine.stats.TimeSeries;
import brink.engine.time.SampleTimes;
import brink.model.RunSettings;
import brink.model.Scheme;
import brink.model.file.Catalogue;
import brink.model.recipe.Recipe;
import brink.workspace.charts.MethodsText;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A single path takes its plain steps in a loop of its own. It must be the first path of a block, which does not. */
class SinglePathTest {
    /** Those that take steps. */
    static Stream<String> bundledModels() {
        return Catalogue.ids().stream().filter(id -> !MethodsText.isExact(Models.bundled(id)));
    }

    private static void assertSameAsInABlock(Recipe whole, int stepsPerSample) {
        RunSettings run = whole.run();
        Recipe recipe = whole.with(run.withTEnd(1500 * run.dt()).withBurnIn(333 * run.dt()));
        Workers workers = Workers.of(1);
        PathRecorder alone = new PathRecorder(recipe, UnaryOperator.identity(), 1, false, workers);
        PathRecorder averaged = new PathRecorder(recipe, UnaryOperator.identity(), 1, true, workers);
        PathRecorder block =
                new PathRecorder(new Run(recipe.with(recipe.run().withPaths(2)), List.of(), workers), true);
        SampleTimes times = SampleTimes.atMost(1500 / stepsPerSample, recipe.run());
        List.of(alone, averaged, block).forEach(recorder -> recorder.sample(times.times(0, times.count())));
        for (PathRecorder recorder : List.of(alone, averaged)) {
            assertThat(recorder.events()).isEqualTo(block.events());
            for (int column = 0; column < recorder.track().columns(); column++) {
                assertThat(column(recorder.track(), column)).isEqualTo(column(block.track(), column));
            }
        }
    }

    private static double[] column(TimeSeries track, int column) {
        double[] values = new double[track.size()];
        Arrays.setAll(values, row -> track.value(column, row));
        return values;
    }

    @ParameterizedTest
    @MethodSource("bundledModels")
    void everyBundledModel(String id) {
        assertSameAsInABlock(Models.bundled(id), 1);
        assertSameAsInABlock(Models.bundled(id), 50);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void everyScheme(Scheme scheme) {
        Recipe recipe = Models.bundled("stage-structure");
        assertSameAsInABlock(recipe.with(recipe.run().withScheme(scheme)), 3);
    }

    @Test
    void pulsesAndEdgesOnAndOffTheGridWithJumpsThatDependOnTheState() {
        assertSameAsInABlock(Models.of("""
                species.x = { initial = 1, growth = "if(mod(t, 1.2345) < 0.5, 2, 0.1) + sin(t) - x", noise = "0.3" }
                jumps.crash = { rate = "3*x*(1 + cos(t))", compensated = false, size = { x = "-0.1" } }
                pulses.on = { period = 0.64, set = { x = "0.9*x" } }
                pulses.off = { period = 0.7771, set = { x = "x + 0.1" } }
                """), 7);
    }
}
