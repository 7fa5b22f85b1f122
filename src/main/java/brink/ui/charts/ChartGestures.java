package brink.ui.charts;

import brink.expr.Numbers;
import brink.plot.chart.MapChart;
import brink.plot.chart.PhaseChart;
import brink.plot.frame.Axis;
import brink.plot.frame.Chart;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.view.ChartKind;
import brink.ui.state.Session;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import javafx.geometry.Point2D;
import javafx.scene.AccessibleRole;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;

/** The pointer and the keys on a chart: read-out, zoom, pan, and picking a point. */
final class ChartGestures {
    private static final double CLICK_SLACK = 4;

    private final ChartView view;
    private final Session session;
    private final Picker picker;
    private final Label readOut = Widgets.label("", "read-out");
    private final Region hair = Widgets.styled(new Region(), "hair");
    private Optional<Point2D> pointer = Optional.empty();
    private Optional<Panel> pressed = Optional.empty();
    private Point2D pressedAt = Point2D.ZERO;
    private boolean moved;

    /** What picking a point means on a chart. */
    interface Picker {
        /** {@code other} is true with Shift held. */
        void pick(Chart chart, double x, double y, boolean other);
    }

    ChartGestures(ChartView view, Session session, Picker picker) {
        this.view = view;
        this.session = session;
        this.picker = picker;
        hair.setTranslateX(ChartView.RIM);
        hair.setTranslateY(ChartView.RIM);
        view.addOverlay(hair);
        view.addOverlay(readOut);
        view.setFocusTraversable(true);
        view.setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        view.setAccessibleHelp(
                "Arrows move the read-out, and Enter picks its point. Plus and minus zoom, Shift with arrows pans, and 0 resets.");
        view.drawn.watch(chart -> {
            chart.ifPresent(shown -> view.setAccessibleText(shown.title() + ": " + shown.caption()));
            showReadOut();
        });
        view.setOnMouseMoved(event -> point(Optional.of(onPicture(event.getX(), event.getY()))));
        view.setOnMouseExited(_ -> point(Optional.empty()));
        view.focusedProperty().addListener((_, _, _) -> point(Optional.empty()));
        view.setOnMousePressed(this::press);
        view.setOnMouseDragged(this::drag);
        view.setOnMouseReleased(this::release);
        view.setOnScroll(event -> zoom(
                onPicture(event.getX(), event.getY()),
                Math.pow(
                        1.004,
                        -Math.clamp(event.getDeltaY() + (event.isShiftDown() ? event.getDeltaX() : 0), -200, 200)),
                event.isShiftDown()));
        view.setOnKeyPressed(this::key);
    }

    private static Point2D onPicture(double x, double y) {
        return new Point2D(x - ChartView.RIM, y - ChartView.RIM);
    }

    private Optional<Panel> panelAt(Point2D at) {
        return view.panels().stream()
                .filter(panel -> panel.area().contains(at.getX(), at.getY()))
                .findFirst();
    }

    private boolean dragsTheDot(MouseEvent event) {
        return view.drawn.get().filter(MapChart.class::isInstance).isPresent() && !event.isShiftDown();
    }

    private void press(MouseEvent event) {
        view.requestFocus();
        pressedAt = onPicture(event.getX(), event.getY());
        pressed = panelAt(pressedAt).filter(_ -> event.getButton() == MouseButton.PRIMARY);
        moved = false;
        session.dragging.set(pressed.isPresent() && dragsTheDot(event));
    }

    private void drag(MouseEvent event) {
        Point2D at = onPicture(event.getX(), event.getY());
        moved |= at.distance(pressedAt) > CLICK_SLACK;
        point(Optional.empty());
        pressed.ifPresent(panel -> {
            if (dragsTheDot(event)) {
                pick(panel, at, false);
            } else if (moved) {
                pan(panel, at.subtract(pressedAt));
            }
        });
    }

    private void release(MouseEvent event) {
        if (!moved) {
            pressed.ifPresent(panel -> pick(panel, pressedAt, event.isShiftDown()));
        }
        pressed = Optional.empty();
        session.dragging.set(false);
    }

    private void pick(Panel panel, Point2D at, boolean other) {
        ToDoubleBiFunction<Axis, Double> round =
                (axis, page) -> Double.parseDouble(Numbers.rounded(axis.toValue(page), 3));
        view.drawn
                .get()
                .ifPresent(chart -> picker.pick(
                        chart,
                        round.applyAsDouble(panel.x(), at.getX()),
                        round.applyAsDouble(panel.y(), at.getY()),
                        other));
    }

    private void pan(Panel panel, Point2D by) {
        BiFunction<Axis, Double, Range> shifted = (axis, distance) ->
                new Range(axis.toPosition(axis.from() - distance), axis.toPosition(axis.to() - distance));
        // A time axis is mostly panned sideways, and its heights then keep fitting themselves.
        boolean upwards = !isOverTime(panel) || Math.abs(by.getY()) > 20;
        set(panel.x(), shifted.apply(panel.x(), by.getX()));
        if (upwards) {
            set(panel.y(), shifted.apply(panel.y(), by.getY()));
        }
    }

    private void zoom(Point2D about, double factor, boolean heightOnly) {
        BiFunction<Axis, Double, Range> scaled = (axis, page) -> new Range(
                axis.toPosition(page + (axis.from() - page) * factor),
                axis.toPosition(page + (axis.to() - page) * factor));
        panelAt(about).filter(_ -> factor != 1).ifPresent(panel -> {
            if (!heightOnly) {
                set(panel.x(), scaled.apply(panel.x(), about.getX()));
            }
            if (heightOnly || !isOverTime(panel)) {
                set(panel.y(), scaled.apply(panel.y(), about.getY()));
            }
        });
    }

    private static boolean isOverTime(Panel panel) {
        return panel.x().id().endsWith(".t");
    }

    private void set(Axis axis, Range range) {
        if (range.isUsable() && (!axis.log() || range.high() < 300)) {
            session.show(v -> v.zoomed(axis.id(), range));
        }
    }

    private void key(KeyEvent event) {
        if (view.panels().isEmpty() || event.isShortcutDown() || event.isAltDown()) {
            return;
        }
        Panel first = view.panels().getFirst();
        Point2D at = pointer.filter(p -> panelAt(p).isPresent())
                .orElse(new Point2D(first.area().getCenterX(), first.area().getCenterY()));
        Panel panel = panelAt(at).orElse(first);
        switch (event.getCode()) {
            case LEFT, RIGHT, UP, DOWN -> {
                KeyCode code = event.getCode();
                Point2D step = new Point2D(
                        code == KeyCode.LEFT ? -1 : code == KeyCode.RIGHT ? 1 : 0,
                        code == KeyCode.UP ? -1 : code == KeyCode.DOWN ? 1 : 0);
                Point2D next = at.add(step.multiply(8));
                if (event.isShiftDown()) {
                    pan(panel, step.multiply(-40));
                } else {
                    point(Optional.of(panelAt(next).isPresent() ? next : at));
                }
            }
            case PLUS, EQUALS, ADD -> zoom(at, 0.7, false);
            case MINUS, SUBTRACT -> zoom(at, 1 / 0.7, false);
            case DIGIT0, NUMPAD0 ->
                ChartKind.named(panel.x().id().substring(0, panel.x().id().indexOf('.')))
                        .ifPresent(kind -> session.show(v -> v.unzoomed(kind)));
            case ENTER -> pick(panel, at, event.isShiftDown());
            default -> {
                return;
            }
        }
        event.consume();
    }

    private void point(Optional<Point2D> at) {
        pointer = at;
        showReadOut();
    }

    private void showReadOut() {
        Point2D at = pointer.orElse(new Point2D(-1, -1));
        Optional<Panel> panel = panelAt(at);
        List<String> lines = panel.flatMap(p -> view.drawn.get().map(chart -> chart.readOut(p, at.getX(), at.getY())))
                .orElse(List.of());
        readOut.setVisible(!lines.isEmpty());
        hair.setVisible(!lines.isEmpty());
        if (!lines.isEmpty()) {
            readOut.setText(String.join("\n", lines));
            readOut.applyCss();
            readOut.autosize();
            double x = at.getX() + 14 + readOut.getWidth() < view.getWidth()
                    ? at.getX() + 14
                    : Math.max(2, at.getX() - 14 - readOut.getWidth());
            readOut.relocate(
                    Math.rint(x),
                    Math.rint(Math.max(2, Math.min(at.getY() + 14, view.getHeight() - readOut.getHeight() - 2))));
            boolean isPlane = view.drawn
                    .get()
                    .filter(chart -> chart instanceof PhaseChart || chart instanceof MapChart)
                    .isPresent();
            java.awt.geom.Rectangle2D area = panel.orElseThrow().area();
            hair.resizeRelocate(
                    Math.floor(at.getX()) - (isPlane ? 1 : 0),
                    isPlane ? Math.floor(at.getY()) - 1 : area.getY(),
                    isPlane ? 3 : 1,
                    isPlane ? 3 : area.getHeight());
        }
    }
}
