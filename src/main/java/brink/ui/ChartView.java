package brink.ui;

import brink.plot.Chart;
import brink.plot.Panel;
import brink.plot.Range;
import brink.plot.RasterSurface;
import brink.plot.Sheet;
import brink.plot.Theme;
import brink.plot.Typeface;
import brink.plot.View;
import brink.service.Channel;
import brink.ui.state.Desk;
import brink.ui.state.Signal;
import java.awt.image.BufferedImage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.geometry.HPos;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.image.ImageView;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import javafx.stage.Window;

/** Shows a chart. It is drawn off the JavaFX thread, one drawing at a time; this thread only copies the pixels. */
final class ChartView extends Region {
    /** The chart whose pixels are on screen. */
    final Signal<Optional<Chart>> drawn = Signal.empty();

    private final Desk desk;
    private final ImageView picture = new ImageView();
    private final Label message = Widgets.label("", "muted");
    private final Channel<Runnable> painter;
    private Optional<Chart> chart = Optional.empty();
    private List<Panel> panels = List.of();
    /** Touched only by the one drawing under way, and then by its delivery. */
    private BufferedImage buffer = Pictures.canvas(1, 1);

    private boolean queued;

    ChartView(Desk desk, String id) {
        this.desk = desk;
        setId(id);
        Widgets.styled(this, "chart-view");
        painter = new Channel<>(
                desk.scheduler(), brink.service.Priority.PATH, desk.thread(), Runnable::run, desk.session()::fail);
        picture.setSmooth(false);
        // With the keyboard's focus, the background shows through as a line along the top.
        focusVisibleProperty().addListener((_, _, focused) -> picture.setY(focused ? 2 : 0));
        getChildren().addAll(picture, message);
        setMinSize(60, 60);
        setPrefSize(200, 200);
        Rectangle clip = new Rectangle();
        setClip(clip);
        layoutBoundsProperty().addListener((_, _, bounds) -> {
            clip.setWidth(bounds.getWidth());
            clip.setHeight(bounds.getHeight());
            repaint();
        });
        sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(Window::renderScaleXProperty)
                .subscribe(_ -> repaint());
        Signal.watchAll(this::repaint, desk.theme(), desk.session().dragging);
    }

    /** Shows a chart, or else a sentence. */
    void show(Optional<Chart> next, String otherwise) {
        chart = next;
        message.setText(next.isPresent() ? "" : otherwise);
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

    List<Panel> panels() {
        return panels;
    }

    @Override
    protected void layoutChildren() {
        layoutInArea(message, 8, 0, getWidth() - 16, getHeight(), 0, HPos.CENTER, VPos.CENTER);
    }

    /** Several changes within one event make one drawing. */
    private void repaint() {
        if (!queued) {
            queued = true;
            desk.thread().execute(() -> {
                queued = false;
                chart.filter(_ -> getWidth() > 0 && getHeight() > 0).ifPresent(this::paint);
            });
        }
    }

    private void paint(Chart shown) {
        double scale = Pictures.scaleOf(this);
        double width = getWidth();
        double height = getHeight();
        Theme theme = desk.theme().get();
        View view = desk.session().view.get();
        Map<String, Range> held = new HashMap<>();
        if (desk.session().dragging.get()) {
            panels.forEach(panel -> Stream.of(panel.x(), panel.y()).forEach(axis -> held.put(axis.id(), axis.range())));
        }
        painter.submitNext(
                (_, _) -> {
                    if (buffer.getWidth() != (int) Math.ceil(width * scale)
                            || buffer.getHeight() != (int) Math.ceil(height * scale)) {
                        buffer = Pictures.canvas(width * scale, height * scale);
                    }
                    try (RasterSurface surface = new RasterSurface(buffer, scale, Typeface.SCREEN, theme.paper)) {
                        Sheet sheet = new Sheet(surface, theme, view, held);
                        shown.draw(sheet, new java.awt.geom.Rectangle2D.Double(4, 0, width - 4, height - 2));
                        return () -> deliver(shown, sheet.panels(), scale);
                    }
                },
                true);
    }

    private void deliver(Chart shown, List<Panel> laidOut, double scale) {
        if (chart.isPresent()) {
            Pictures.show(buffer, scale, picture);
            picture.setVisible(true);
            panels = laidOut;
            drawn.set(Optional.of(shown));
        }
    }
}
