package brink.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Measures the packaged program beside the peers that are installed. docs/performance.md gives the command. */
public final class Benchmark {
    static final Path BRINK = Path.of("target", "brink", "bin", "brink").toAbsolutePath();

    private Benchmark() {}

    /** The one argument names the parts: any of engine, window and soak. */
    public static void main(String[] args) throws IOException, InterruptedException {
        if (args[0].contains("engine")) {
            new EngineBenchmark().run();
        }
        if (args[0].contains("window") || args[0].contains("soak")) {
            List<String> command = new ArrayList<>(
                    System.getenv("DISPLAY") == null
                            ? List.of("xvfb-run", "-a", "-s", "-screen 0 1440x900x24")
                            : List.of());
            command.addAll(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "@jlink-config/jvm.options",
                    "--module-path",
                    "target/javafx",
                    "--add-modules",
                    "javafx.controls",
                    "--add-exports",
                    "javafx.graphics/com.sun.javafx.tk=ALL-UNNAMED",
                    "-cp",
                    System.getProperty("java.class.path"),
                    "brink.bench.WindowBenchmark",
                    args[0]));
            System.exit(new ProcessBuilder(command).inheritIO().start().waitFor());
        }
    }

    static void report(String what, String format, Object... figures) {
        System.out.printf(Locale.ROOT, "%-58s %s%n", what, String.format(Locale.ROOT, format, figures));
    }

    static double percentile(DoubleStream sample, double share) {
        double[] sorted = sample.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    static double median(int times, DoubleSupplier measure) {
        return percentile(DoubleStream.generate(measure).limit(times), 0.5);
    }
}
