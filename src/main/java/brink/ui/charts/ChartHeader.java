package brink.ui.charts;

import brink.ui.widgets.Widgets;
import javafx.geometry.HPos;
import javafx.geometry.Orientation;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.Region;

/** A row above a chart: controls at both ends, and the legend between. A long legend drops below. */
final class ChartHeader extends Region {
    private static final double GAP = 8;

    private final Node lead;
    private final FlowPane keys;

    private final Node trail;

    ChartHeader(Node lead, FlowPane keys, Node trail) {
        this.lead = lead;
        this.keys = keys;

        this.trail = trail;
        getChildren().addAll(lead, keys, trail);

        Widgets.styled(this, "chart-header");
        setMinSize(0, USE_PREF_SIZE);
    }

    private double keysWidth() {
        return keys.getChildren().stream()
                .mapToDouble(key -> snapSizeX(key.prefWidth(-1)) + keys.getHgap())
                .sum();
    }

    private double inner(double width) {
        return width - snappedLeftInset() - snappedRightInset();
    }

    private boolean keysFit(double width) {
        return keys.getChildren().isEmpty()
                || lead.prefWidth(-1) + keysWidth() + trail.prefWidth(-1) + 2 * GAP <= inner(width);
    }

    private double rowHeight() {
        return snapSizeY(Math.max(lead.prefHeight(-1), trail.prefHeight(-1)));
    }

    @Override
    public Orientation getContentBias() {
        return Orientation.HORIZONTAL;
    }

    @Override
    protected double computePrefHeight(double width) {
        return snappedTopInset()
                + rowHeight()
                + snappedBottomInset()
                + (width < 0 || keysFit(width) ? 0 : keys.prefHeight(inner(width)));
    }

    @Override
    protected void layoutChildren() {
        double left = snappedLeftInset();
        double end = getWidth() - snappedRightInset() - trail.prefWidth(-1);
        double x = left + place(lead, left, lead.prefWidth(-1));
        if (keysFit(getWidth())) {
            place(keys, x, keysWidth());
        } else {
            keys.resizeRelocate(
                    left - GAP, snappedTopInset() + rowHeight(), inner(getWidth()), keys.prefHeight(inner(getWidth())));
        }

        place(trail, end, trail.prefWidth(-1));
    }

    /** Returns the room taken, with the gap after it. */
    private double place(Node node, double x, double width) {
        layoutInArea(node, x, snappedTopInset(), width, rowHeight(), 0, HPos.LEFT, VPos.CENTER);
        return width + GAP;
    }
}
