package brink.ui.charts;

import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pixels;
import brink.plot.surface.ScreenSurface;
import brink.plot.surface.Theme;
import brink.plot.view.View;
import brink.service.Channel;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Pictures;
import brink.ui.widgets.Widgets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.geometry.HPos;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.image.ImageView;
import javafx.scene.layout.Region;
import javafx.stage.Window;

/** Shows a chart. It is drawn off the JavaFX thread, one drawing at a time; this thread only copies the pixels. */
public final class ChartView extends Region {
    /**
     * The background shows this far around the picture. It marks the focus, and spares JavaFX painting what is below.
     */
    static final double RIM = 2;

    /** The chart whose pixels are on screen. */
    final Signal<Optional<Chart>> drawn = Signal.empty();

    private final WindowState windowState;
    private final ImageView picture = new ImageView();
    private final Label message = Widgets.label("", "muted");
    private final Channel<Runnable> painter;
    private Optional<Chart> chart = Optional.empty();
    private List<Panel> panels = List.of();
    /** Touched only by the one drawing under way, and then by its delivery. */
    private Pixels buffer = new Pixels(1, 1);

    private boolean queued;
    private long lastPaint;
    private boolean yields;
    private long lastCost;

    ChartView(WindowState windowState, String id) {
        this.windowState = windowState;
        setId(id);
        Widgets.styled(this, "chart-view");
        painter = new Channel<>(
                windowState.scheduler(),
                brink.service.Priority.PATH,
                windowState.thread(),
                Runnable::run,
                windowState.session()::fail);
        picture.setSmooth(false);
        picture.setManaged(false);
        message.setVisible(false);
        getChildren().addAll(picture, message);
        setMinSize(60, 60);
        setPrefSize(200, 200);
        layoutBoundsProperty().addListener((_, _, _) -> repaint());
        sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(Window::renderScaleXProperty)
                .subscribe(_ -> repaint());
        Signal.watchAll(this::repaint, windowState.theme(), windowState.session().dragging);
    }

    /** Shows a chart, or else a sentence. */
    void show(Optional<Chart> next, String otherwise) {
        chart = next;
        message.setText(otherwise);
        message.setVisible(next.isEmpty());
        if (next.isEmpty()) {
            picture.setVisible(false);
            panels = List.of();
            drawn.set(next);
        }
        repaint();
    }

    void addOverlay(Node node) {
        node.setManaged(false);
        node.setMouseTransparent(true);
        getChildren().add(node);
    }

    public List<Panel> panels() {
        return panels;
    }

    @Override
    protected void layoutChildren() {
        layoutInArea(message, 8, 0, getWidth() - 16, getHeight(), 0, HPos.CENTER, VPos.CENTER);
        picture.relocate(RIM, RIM);
    }

    /** Several changes within one event make one drawing. */
    private void repaint() {
        if (!queued) {
            queued = true;
            boolean moving = windowState.session().dragging.get()
                    || windowState.session().live.get().isPresent();
            long rest = Math.clamp(5 * lastCost, 32_000_000, 120_000_000);
            long wait = yields && moving && !isHover() ? lastPaint + rest - System.nanoTime() : 0;
            (wait > 0
                            ? CompletableFuture.delayedExecutor(wait, TimeUnit.NANOSECONDS, windowState.thread())
                            : windowState.thread())
                    .execute(() -> {
                        queued = false;
                        lastPaint = System.nanoTime();
                        chart.filter(_ -> getWidth() > 2 * RIM && getHeight() > 2 * RIM)
                                .ifPresent(this::paint);
                    });
        }
    }

    /** During a drag or a live run, draws less often the longer it takes, to leave the time series the machine. */
    void yieldToSeries() {
        yields = true;
    }

    private void paint(Chart shown) {
        double scale = Pictures.scaleOf(this);
        double width = getWidth() - 2 * RIM;
        double height = getHeight() - 2 * RIM;
        Theme theme = windowState.theme().get();
        View view = windowState.session().view.get();
        Map<String, Range> held = new HashMap<>();
        if (windowState.session().dragging.get()) {
            panels.forEach(panel -> Stream.of(panel.x(), panel.y()).forEach(axis -> held.put(axis.id(), axis.range())));
        }
        painter.submitNext(
                (_, _) -> {
                    long began = System.nanoTime();
                    int across = (int) Math.ceil(width * scale);
                    int down = (int) Math.ceil(height * scale);
                    if (buffer.image().getWidth() != across || buffer.image().getHeight() != down) {
                        buffer = new Pixels(across, down);
                    }
                    try (ScreenSurface surface = new ScreenSurface(buffer, scale, theme.paper)) {
                        ChartCanvas canvas = new ChartCanvas(surface, theme, view.zoom(), held);
                        shown.draw(canvas, new java.awt.geom.Rectangle2D.Double(2, 0, width - 2, height));
                        long cost = System.nanoTime() - began;
                        return () -> {
                            lastCost = cost;
                            deliver(shown, canvas.panels(), scale);
                        };
                    }
                },
                true);
    }

    private void deliver(Chart shown, List<Panel> laidOut, double scale) {
        if (chart.isPresent()) {
            Pictures.show(buffer.image(), scale, picture);
            picture.setVisible(true);
            panels = laidOut;
            drawn.set(Optional.of(shown));
        }
    }
}
