package brink.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Measures the packaged program beside the peers that are installed. docs/performance.md gives the command. */
public final class Benchmark {
    static final Path BRINK = Path.of("target", "brink", "bin", "brink").toAbsolutePath();

    private Benchmark() {}

    /** The one argument names the parts: any of engine, fit, window, drag (a short part of window) and soak. */
    public static void main(String[] args) throws IOException, InterruptedException {
        if (args[0].contains("engine")) {
            new EngineBenchmark().run();
        }
        if (args[0].contains("fit")) {
            new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "@jlink-config/jvm.options",
                            "-cp",
                            System.getProperty("java.class.path"),
                            "brink.analysis.fit.FitBenchmark")
                    .inheritIO()
                    .start()
                    .waitFor();
        }
        if (args[0].contains("window") || args[0].contains("drag") || args[0].contains("soak")) {
            System.exit(window(args[0]));
        }
    }

    /** Runs the window on the packaged runtime, with a cache trained as the package's is, but open to the stopwatch. */
    private static int window(String parts) throws IOException, InterruptedException {
        Path lib = BRINK.getParent().resolveSibling("lib");
        String jars = Files.readAllLines(lib.resolve("app/class-path")).stream()
                .map(jar -> lib.resolve("app").resolve(jar).toString())
                .collect(Collectors.joining(":"));
        Path scratch = Files.createTempDirectory(Path.of("target"), "window");
        List<String> java = List.of(
                lib.resolve("runtime/bin/java").toString(),
                "@jlink-config/jvm.options",
                "--add-exports=javafx.graphics/com.sun.javafx.tk=ALL-UNNAMED");
        ProcessBuilder training = new ProcessBuilder(new ArrayList<>(java))
                .redirectErrorStream(true)
                .redirectOutput(scratch.resolve("log").toFile());
        training.environment().put("BRINK_HOME", scratch.toString());
        training.command()
                .addAll(List.of(
                        "-XX:AOTCacheOutput=" + scratch.resolve("aot"),
                        "-Dglass.platform=Headless",
                        "-Dprism.order=sw",
                        "-cp",
                        jars,
                        "brink.Rehearsal",
                        "window",
                        scratch.toString()));
        training.start().waitFor();
        List<String> command = new ArrayList<>(
                System.getenv("DISPLAY") == null
                        ? List.of("xvfb-run", "-a", "-s", "-screen 0 1440x900x24")
                        : List.of());
        command.addAll(java);
        command.addAll(List.of(
                "-XX:AOTMode=on",
                "-XX:AOTCache=" + scratch.resolve("aot"),
                "-cp",
                jars + ":target/test-classes",
                "brink.bench.WindowBenchmark",
                parts));
        return new ProcessBuilder(command).inheritIO().start().waitFor();
    }

    public static void report(String what, String format, Object... figures) {
        System.out.printf(Locale.ROOT, "%-58s %s%n", what, String.format(Locale.ROOT, format, figures));
    }

    static double percentile(DoubleStream sample, double share) {
        double[] sorted = sample.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    public static double median(int times, DoubleSupplier measure) {
        return percentile(DoubleStream.generate(measure).limit(times), 0.5);
    }
}
