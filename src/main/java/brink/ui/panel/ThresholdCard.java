package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;

import brink.analysis.calculus.ComputedValue;
import brink.expr.text.Numbers;
import brink.model.Theory;
import brink.plot.surface.Theme;
import brink.ui.widgets.LayoutBarrier;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import javafx.css.PseudoClass;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Rectangle;

/** A threshold's card. Where its sign decides a clause, a bar from zero shows which side it is on. */
final class ThresholdCard extends VBox {
    static final int POSITIVE_COLOUR = 0xFF009E73;

    private static final PseudoClass IDLE = PseudoClass.getPseudoClass("idle");
    private static final double BAR_WIDTH = SidePanel.CARD_WIDTH - 30;

    private final Theory.Threshold threshold;
    private final boolean signMatters;
    private final Label number = Widgets.unshrinkable(label("", "number"));
    private final Label about = Widgets.paragraph("", "muted");
    private final Rectangle bar = new Rectangle(0, 6);

    ThresholdCard(Theory.Threshold threshold, boolean signed) {
        super(1);
        this.threshold = threshold;
        this.signMatters = signed;
        number.setAlignment(Pos.CENTER_RIGHT);
        Widgets.styled(this, "card").setId("threshold-" + threshold.name());
        Region groove = Widgets.styled(new Region(), "groove");
        groove.setPrefSize(BAR_WIDTH, 6);
        groove.relocate(0, 5);
        Region zero = Widgets.styled(new Region(), "zero");
        zero.setPrefSize(1, 12);
        zero.relocate(BAR_WIDTH / 2, 2);
        bar.setY(5);
        bar.setManaged(false);
        Pane gauge = new Pane(groove, bar, zero);
        Node head = Widgets.row(6, Widgets.symbol(threshold.symbol()), Widgets.spacer(), new LayoutBarrier(number));
        getChildren().addAll(head, about, gauge);
        Widgets.setShown(gauge, signed);
        Widgets.addTooltip(about, this::getAccessibleText);
    }

    /** {@code fullScale} is the size that fills half the bar. */
    void show(ComputedValue value, double fullScale, boolean idle) {
        number.setText(signMatters ? Numbers.signed(value.numberOrZero()) : Numbers.pretty(value.numberOrZero(), 4));
        about.setText(value.whyUndefined().orElse(threshold.about()));
        Widgets.setShown(about, !about.getText().isEmpty());
        double length = value.isDefined() ? BAR_WIDTH / 2 * Math.clamp(value.number() / fullScale, -1, 1) : 0;
        bar.setX(BAR_WIDTH / 2 + Math.min(0, length));
        bar.setWidth(Math.abs(length));
        bar.setFill(idle ? Color.GRAY : Styling.colour(length < 0 ? Theme.DANGER : POSITIVE_COLOUR));
        pseudoClassStateChanged(IDLE, idle);
        setAccessibleText(threshold.symbol() + " " + number.getText() + ", " + about.getText()
                + (idle ? ". It plays no part in the current regime." : ""));
    }
}
