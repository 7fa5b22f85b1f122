package brink.bench;

import brink.model.file.Catalogue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Measures the packaged program beside the peers that are installed. docs/performance.md gives the command. */
public final class Benchmark {
    static final Path BRINK = Path.of("target", "brink", "bin", "brink").toAbsolutePath();

    private static final Path PEERS = Path.of("src", "test", "resources", "peers");

    private Benchmark() {}

    /** The one argument names the parts: any of engine, fit, drag, catch-up, window and soak. */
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
        if (args[0].contains("drag")) {
            drags();
        }
        for (String id : args[0].contains("catch-up") ? Catalogue.ids() : List.<String>of()) {
            probe(BRINK, id, "--catch-up");
        }
        if (args[0].contains("window") || args[0].contains("soak")) {
            System.exit(window(args[0]));
        }
    }

    /** The floor runs beside Brink each time, since the machine's own speed varies. */
    private static void drags() throws IOException, InterruptedException {
        Path classes = Files.createTempDirectory(Path.of("target"), "floor").toAbsolutePath();
        String javafx = "--module-path=" + Path.of("target", "javafx").toAbsolutePath();
        String source = PEERS.resolve("DragFloor.java").toString();
        ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, javafx, "--add-modules=javafx.controls", "-d", classes.toString(), source);
        Path floor = Files.writeString(
                classes.resolve("floor"),
                "#!/bin/sh\nexec '%s' --enable-native-access=javafx.graphics -cp '%s' DragFloor \"$@\"\n"
                        .formatted(BRINK.getParent().resolveSibling("lib/runtime/bin/java"), classes));
        Files.setPosixFilePermissions(floor, PosixFilePermissions.fromString("rwx------"));
        for (String id : List.of("leslie-gower", "stage-structure")) {
            System.out.println("The floor, Brink by mouse, and Brink by keys:");
            probe(floor, id);
            probe(BRINK, id);
            probe(BRINK, id, "--keys");
        }
        System.out.println("Switching, seasons, a delay, a level and individuals:");
        for (String id : List.of("switching", "crowley-martin", "blowflies", "pest-control", "individuals")) {
            probe(BRINK, id);
        }
    }

    private static void probe(Path launcher, String... arguments) throws IOException, InterruptedException {
        ProcessBuilder probe =
                new ProcessBuilder("python3", PEERS.resolve("drag-probe").toString(), launcher.toString());
        probe.command().addAll(List.of(arguments));
        probe.inheritIO().start().waitFor();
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
