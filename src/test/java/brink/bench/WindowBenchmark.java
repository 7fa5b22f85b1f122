package brink.bench;

import static brink.bench.Benchmark.percentile;
import static brink.bench.Benchmark.report;
import static brink.ui.WindowDriver.act;
import static brink.ui.WindowDriver.read;

import brink.analysis.Regime;
import brink.analysis.paths.SamplePaths;
import brink.model.file.Catalogue;
import brink.plot.chart.TimeSeriesChart;
import brink.plot.frame.Chart;
import brink.plot.surface.Theme;
import brink.ui.MainWindow;
import brink.ui.state.ScriptedPrompts;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.geometry.Point2D;
import javafx.scene.control.Slider;
import javafx.scene.image.WritableImage;
import javafx.scene.input.MouseButton;
import javafx.scene.robot.Robot;
import javafx.stage.Stage;

/** What the drag probe cannot see from outside: Live, the maps, the idle window and the heap. A picture counts as on screen once the render thread has painted it. */
public final class WindowBenchmark {
    private static final long MOVE_NANOS = 16_666_667;

    private final MainWindow window;
    private final Stage stage;
    private final Robot robot;
    private final Session session;
    private final SessionResults results;
    private final List<Double> frames = new CopyOnWriteArrayList<>();
    private Optional<SamplePaths> shown = Optional.empty();

    private WindowBenchmark(Path home, Robot robot) {
        this.robot = robot;
        stage = new Stage();
        window = new MainWindow(stage, new SettingsStore(home), new ScriptedPrompts(), Optional.empty());

        window.addControls();
        session = window.windowState().session();
        results = window.windowState().results();
        stage.getScene()
                .addPostLayoutPulseListener(() -> window.drawnSeries()
                        .get()
                        .map(chart -> ((TimeSeriesChart) chart).samplePaths())
                        .filter(traces -> !shown.equals(Optional.of(traces)))
                        .ifPresent(traces -> {
                            shown = Optional.of(traces);
                            Platform.runLater(() -> afterPainting(() -> frames.add(now())));
                        }));
    }

    private static void afterPainting(Runnable task) {
        try {
            Class<?> toolkit = Class.forName("com.sun.javafx.tk.Toolkit");
            Class<?> job = Class.forName("com.sun.javafx.tk.RenderJob");
            toolkit.getMethod("addRenderJob", job)
                    .invoke(
                            toolkit.getMethod("getToolkit").invoke(null),
                            job.getConstructor(Runnable.class).newInstance(task));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Platform.startup(() -> {});
        Robot robot = read(Robot::new);
        if (args[0].contains("window")) {
            launch(robot);
        }
        Path home = Files.createTempDirectory(Path.of("target"), "home");
        WindowBenchmark benchmark = read(() -> new WindowBenchmark(home, robot));
        if (args[0].contains("window")) {
            List.of("leslie-gower", "stage-structure").forEach(benchmark::live);
            benchmark.maps();
            benchmark.idle();
        }
        if (args[0].contains("soak")) {
            benchmark.soak();
        }
        act(benchmark.window::close);
        System.exit(0);
    }

    private static double now() {
        return System.nanoTime() / 1e6;
    }

    private static void pause(double millis) {
        LockSupport.parkNanos((long) (millis * 1e6));
    }

    private static double waitFor(BooleanSupplier condition) {
        double began = now();
        while (!read(condition::getAsBoolean)) {
            pause(3);
        }
        return now() - began;
    }

    /** From starting the packaged program until a strip of the screen shows the predator's line in the chart. */
    private static void launch(Robot robot) throws IOException, InterruptedException {
        double[] times = new double[5];
        for (int k = 0; k < times.length; k++) {
            ProcessBuilder builder = new ProcessBuilder(Benchmark.BRINK.toString()).inheritIO();
            builder.environment()
                    .put(
                            "BRINK_HOME",
                            Files.createTempDirectory(Path.of("target"), "home").toString());
            double began = now();
            Process process = builder.start();
            while (!read(() -> {
                // A thin line is smoothed, so one row may hold no pixel of its full colour.
                WritableImage strip = robot.getScreenCapture(null, 400, 280, 700, 40);
                return IntStream.range(0, 700 * 40)
                        .anyMatch(at -> strip.getPixelReader().getArgb(at % 700, at / 700) == Theme.LIGHT.series(1));
            })) {
                if (!process.isAlive() || now() - began > 60_000) {
                    process.destroy();
                    System.err.println("The program drew no path");
                    System.exit(1);
                }
                pause(25);
            }
            times[k] = (now() - began) / 1000;
            process.destroy();
            process.waitFor();
            pause(300);
        }
        report("launch to the first drawn path", "%.2f s", percentile(Arrays.stream(times), 0.5));
    }

    private void open(String id) {
        act(() -> window.windowState().documents().openBundled(Catalogue.model(id)));
        pause(500);
        waitFor(window.windowState().scheduler()::isIdle);
    }

    /** Sixty moves a second, back and forth over the first slider. */
    private void drag(int count) {
        Slider slider = read(() -> (Slider) stage.getScene().lookup(".slider"));
        Point2D thumb = read(() -> slider.lookup(".thumb").localToScreen(8, 8));
        Point2D left = read(() -> slider.localToScreen(30, 10));
        act(() -> robot.mouseMove(thumb));
        act(() -> robot.mousePress(MouseButton.PRIMARY));
        long began = System.nanoTime();
        for (int k = 0; k < count; k++) {
            double x = left.getX() + 2 * Math.abs((k + 50) % 200 - 100);
            Platform.runLater(() -> robot.mouseMove(x, thumb.getY()));
            LockSupport.parkNanos(began + (k + 1) * MOVE_NANOS - System.nanoTime());
        }
        act(() -> robot.mouseRelease(MouseButton.PRIMARY));
    }

    private void forget() {
        frames.clear();
    }

    private void reportFrames(String what) {
        double[] gaps = read(() -> IntStream.range(1, frames.size())
                .mapToDouble(k -> frames.get(k) - frames.get(k - 1))
                .toArray());
        report(
                what,
                "%.0f a second; longest %.0f ms",
                1000 / Arrays.stream(gaps).average().orElseThrow(),
                Arrays.stream(gaps).max().orElseThrow());
    }

    private void live(String id) {
        open(id);
        act(() -> session.setLive(true));
        pause(2000);
        forget();
        pause(4000);
        reportFrames(id + ": frames in Live");
        act(() -> session.setLive(false));
    }

    /** From choosing a model, in a window that is open already. */
    private void maps() {
        for (String id : Catalogue.ids()) {
            act(() -> window.windowState().documents().openBundled(Catalogue.model(id)));
            double whole = waitFor(
                    () -> results.tab.chart().filter(WindowBenchmark::isWhole).isPresent());
            double finished = whole + waitFor(() -> results.tab.progress.get().isEmpty());
            report("the map of " + id, "whole after %.1f s; finished after %.1f s", whole / 1000, finished / 1000);
        }
    }

    /** A regime map's caption names what it shows. A risk map is whole from its first picture. */
    private static boolean isWhole(Chart map) {
        return !map.caption().contains(Regime.PENDING.name());
    }

    private void idle() {
        open("leslie-gower");
        pause(10_000);
        java.time.Duration before =
                ProcessHandle.current().info().totalCpuDuration().orElseThrow();
        pause(10_000);
        report(
                "an idle window",
                "%.1f%% of a core",
                ProcessHandle.current()
                                .info()
                                .totalCpuDuration()
                                .orElseThrow()
                                .minus(before)
                                .toMillis()
                        / 100.0);
    }

    private String heap() {
        forget();
        System.gc();
        return ((Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20) + " ";
    }

    private void soak() {
        open("leslie-gower");
        StringBuilder sizes = new StringBuilder();
        for (int k = 0; k < 5; k++) {
            drag(2000);
            waitFor(window.windowState().scheduler()::isIdle);
            sizes.append(heap());
        }
        report("heap after each 2,000 of 10,000 slider moves", "%sMB", sizes);
        act(() -> session.setLive(true));
        sizes.setLength(0);
        for (int k = 0; k < 5; k++) {
            pause(120_000);
            sizes.append(heap());
        }
        report("heap after each 2 of 10 minutes of Live", "%sMB", sizes);
    }
}
