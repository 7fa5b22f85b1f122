package brink.ui.charts;

import brink.plot.frame.AxisRange;
import brink.plot.frame.Chart;
import brink.plot.frame.Margins;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.KeptPixels;
import brink.plot.surface.LineRasteriser;
import brink.plot.view.ViewSettings;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.ui.state.WindowState;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.widgets.FxImages;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import javafx.geometry.HPos;
import javafx.geometry.Point2D;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.image.ImageView;
import javafx.scene.layout.Region;
import javafx.scene.shape.Circle;
import javafx.scene.shape.Line;
import javafx.stage.Window;

/** Shows a chart. It is drawn on a worker, one drawing at a time, or else in the frame of a slider's move. */
public final class ChartView extends Region {
    /** The room around the picture for the ring that marks the focus. */
    static final double BORDER_WIDTH = 2;

    /** The chart whose pixels are on screen. */
    final Signal<Optional<Chart>> drawn = Signal.empty();

    private final WindowState windowState;
    private final ImageView imageView = new ImageView();
    private final Label message = Widgets.label("", "muted");
    private final Circle marker = Widgets.styled(new Circle(6), "dot");
    private final Line rule = Widgets.styled(new Line(), "rule");
    private final JobChannel<ChartRenderer.RenderedChart> renderChannel;
    private final Queue<LineRasteriser> pixelPool = new ConcurrentLinkedQueue<>();
    private Optional<Chart> chart = Optional.empty();
    private List<PlotPanel> panels = List.of();
    private Margins margins = Margins.NONE;
    private Object shownCacheKey = "";
    private boolean repaintQueued;
    private boolean followsSliders;
    private KeptPixels backgrounds = new KeptPixels();

    ChartView(WindowState windowState, String id) {
        this.windowState = windowState;
        setId(id);
        Widgets.styled(this, "chart-view");
        renderChannel = new JobChannel<>(
                windowState.scheduler(),
                Priority.PATH,
                windowState.uiThread(),
                this::display,
                windowState.session()::showError);
        imageView.setSmooth(false);
        imageView.setManaged(false);
        message.setVisible(false);
        marker.setVisible(false);
        rule.setVisible(false);
        getChildren().addAll(imageView, message);
        addOverlay(rule);
        addOverlay(marker);
        setMinSize(60, 60);
        setPrefSize(200, 200);
        layoutBoundsProperty().addListener((_, _, _) -> repaint());
        localToSceneTransformProperty().addListener((_, _, _) -> placeImage());
        sceneProperty()
                .flatMap(Scene::windowProperty)
                .flatMap(Window::renderScaleXProperty)
                .subscribe(_ -> repaint());
        Session session = windowState.session();
        Signal.watchAll(this::repaint, windowState.theme(), session.view);
        Stream.of(session.dragging, session.moving)
                .forEach(held -> held.watch(on -> {
                    if (!on) {
                        repaint();
                    }
                }));
    }

    /** Shows a chart, or else a sentence. */
    void show(Optional<Chart> next, String placeholder) {
        chart = next;
        message.setText(placeholder);
        message.setVisible(next.isEmpty());
        if (next.isEmpty()) {
            renderChannel.cancel();
            imageView.setVisible(false);
            panels = List.of();
            shownCacheKey = "";
            drawn.set(next);
        }
        placeMarker();
        repaint();
    }

    void addOverlay(Node node) {
        node.setManaged(false);
        node.setMouseTransparent(true);
        getChildren().add(node);
    }

    public List<PlotPanel> panels() {
        return panels;
    }

    @Override
    protected void layoutChildren() {
        layoutInArea(message, 8, 0, getWidth() - 16, getHeight(), 0, HPos.CENTER, VPos.CENTER);
        placeImage();
    }

    /** On a whole device pixel, or it would be blurred. */
    private void placeImage() {
        double scale = FxImages.renderScale(this);
        Point2D origin = localToScene(0, 0);
        imageView.relocate(
                Math.floor((origin.getX() + BORDER_WIDTH) * scale) / scale - origin.getX(),
                Math.floor((origin.getY() + BORDER_WIDTH) * scale) / scale - origin.getY());
    }

    /** The present values move over the picture: as a dot, or as a rule where they lie along one axis. */
    private void placeMarker() {
        Optional<java.awt.geom.Point2D> values = chart.flatMap(Chart::currentValues)
                .filter(_ -> !panels.isEmpty()
                        && drawn.get().flatMap(Chart::currentValues).isPresent());
        if (values.isEmpty()) {
            Stream.of(marker, rule).forEach(mark -> mark.setVisible(false));
            return;
        }
        PlotPanel panel = panels.getFirst();
        double x = panel.x().valueToPage(values.get().getX());
        double y = panel.y().valueToPage(values.get().getY());
        marker.setVisible(panel.x().containsPagePoint(x) && panel.y().containsPagePoint(y));
        rule.setVisible(panel.x().containsPagePoint(x) && Double.isNaN(y));
        marker.setTranslateX(BORDER_WIDTH + x);
        marker.setTranslateY(BORDER_WIDTH + (Double.isNaN(y) ? 0 : y));
        rule.setTranslateX(BORDER_WIDTH + x);
        rule.setStartY(BORDER_WIDTH + panel.area().getMinY());
        rule.setEndY(BORDER_WIDTH + panel.area().getMaxY());
    }

    /** Any other view keeps its picture until the slider rests. */
    void followSliders() {
        followsSliders = true;
    }

    void setStale(boolean isStale) {
        imageView.setOpacity(isStale ? Styling.STALE_OPACITY : 1);
    }

    /** Several changes within one event or frame make one drawing. */
    private void repaint() {
        if (!repaintQueued) {
            repaintQueued = true;
            windowState.uiThread().execute(() -> {
                repaintQueued = false;
                chart.ifPresent(shown -> renderer().ifPresent(renderer -> paint(shown, renderer)));
            });
        }
    }

    private void paint(Chart shown, ChartRenderer renderer) {
        Object key = List.of(renderer.inputs(), shown);
        if (key.equals(shownCacheKey)) {
            renderChannel.cancel();
        } else if (!windowState.session().moving.get()) {
            renderChannel.follow(key, (_, _) -> renderer.render(shown));
        } else if (followsSliders) {
            renderChannel.cancel();
            display(renderer.render(shown));
        }
    }

    /** Empty while there is no room for a picture. */
    private Optional<ChartRenderer> renderer() {
        double scale = FxImages.renderScale(this);
        int width = (int) ((getWidth() - 2 * BORDER_WIDTH) * scale);
        int height = (int) ((getHeight() - 2 * BORDER_WIDTH) * scale);
        if (width < 1 || height < 1 || getScene() == null) {
            return Optional.empty();
        }
        ViewSettings view = windowState.session().view.get();
        // The axes hold still until the slider is let go.
        boolean dragging = followsSliders
                && (windowState.session().dragging.get()
                        || windowState.session().moving.get());
        if (!dragging) {
            backgrounds = new KeptPixels();
        }
        Map<String, AxisRange> held = new HashMap<>();
        for (PlotPanel panel : dragging ? panels : List.<PlotPanel>of()) {
            Stream.of(panel.x(), panel.y()).forEach(axis -> held.put(axis.id(), axis.range()));
        }
        return Optional.of(new ChartRenderer(
                new ChartRenderer.RenderInputs(
                        width, height, scale, windowState.theme().get(), view.customLabels(), view.zoom(), dragging),
                held,
                dragging ? margins : Margins.NONE,
                dragging ? backgrounds : new KeptPixels(),
                pixelPool));
    }

    private void display(ChartRenderer.RenderedChart made) {
        FxImages.show(made.pixels().image(), made.inputs().scale(), imageView);
        pixelPool.add(made.pixels());
        imageView.setVisible(true);
        panels = made.panels();
        margins = made.margins();
        shownCacheKey = List.of(made.inputs(), made.chart());
        drawn.set(Optional.of(made.chart()));
        placeMarker();
    }
}
