package brink.ui.widgets;

import javafx.scene.control.Control;
import javafx.scene.layout.Region;

/**
 * Holds a control whose text follows a slider. In JavaFX any new text lays out every parent up to the window; here that
 * happens only when the control outgrows the room that it has had.
 */
public final class LayoutBarrier extends Region {
    private final Control control;
    private double widest;

    public LayoutBarrier(Control control) {
        this.control = control;
        control.setManaged(false);
        getChildren().add(control);
        setMinWidth(USE_PREF_SIZE);
        control.needsLayoutProperty().subscribe(needed -> {
            if (needed && control.prefWidth(-1) > widest) {
                requestLayout();
            }
        });
    }

    @Override
    protected double computePrefWidth(double height) {
        widest = Math.max(widest, control.prefWidth(-1));
        return widest;
    }

    @Override
    protected double computePrefHeight(double width) {
        return control.prefHeight(-1);
    }

    @Override
    public double getBaselineOffset() {
        return control.getBaselineOffset();
    }

    @Override
    protected void layoutChildren() {
        control.resizeRelocate(0, 0, getWidth(), getHeight());
    }
}
