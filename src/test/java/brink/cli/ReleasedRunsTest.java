package brink.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A saved run repeats its numbers in every later release. The tables in format-1-runs are what commit a36ca85 wrote
 * for these same commands: the first path, the means and the quantiles, up to the end. They are never written again.
 */
class ReleasedRunsTest {
    @TempDir
    Path folder;

    private void assertRepeats(String file, String table, String... flags) throws IOException {
        Path csv = folder.resolve("run.csv");
        String[] args = Stream.concat(
                        Stream.of("run", Models.resource(file).toString(), "--csv", csv.toString()), Stream.of(flags))
                .toArray(String[]::new);
        assertThat(Cli.run(args, OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), _ -> {}))
                .isZero();
        assertThat(csv).content(UTF_8).isEqualTo(Files.readString(Models.resource("format-1-runs/" + table + ".csv")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"workspace.brink", "figure.png", "figure.svg", "figure.pdf"})
    void aWorkspaceAndItsFigures(String name) throws IOException {
        assertRepeats("format-1/" + name, "workspace", "--every", "1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"splitting", "euler", "backward-euler"})
    void aModelFileWithEveryKey(String scheme) throws IOException {
        assertRepeats("format-1/model.toml", "model-" + scheme, "--every", "5", "--scheme", scheme);
    }

    @ParameterizedTest
    @MethodSource("brink.Models#released")
    void aSavedRunOfEachBundledModel(String id) throws IOException {
        assertRepeats("format-1-runs/" + id + ".brink", id);
    }
}
