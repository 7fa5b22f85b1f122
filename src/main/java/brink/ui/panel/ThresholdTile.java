package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;

import brink.analysis.theory.Value;
import brink.expr.Numbers;
import brink.model.Theory;
import brink.plot.surface.Theme;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Rectangle;

/** A threshold's tile. Where its sign decides a clause, a bar from zero shows which side it is on. */
final class ThresholdTile extends Card {
    private static final double BAR = WIDTH - 30;
    private static final int POSITIVE = 0xFF009E73;

    private final boolean signed;
    private final Label symbol = label("", "symbol");
    private final Label number = Widgets.rigid(label("", "number"));
    private final Label about = Widgets.paragraph("", "muted");
    private final Rectangle bar = new Rectangle(0, 6);

    ThresholdTile(Theory.Threshold threshold, boolean signed) {
        this(threshold, signed, new VBox(1));
    }

    private ThresholdTile(Theory.Threshold threshold, boolean signed, VBox content) {
        super(content);
        this.signed = signed;
        setId("threshold-" + threshold.name());
        Region groove = Widgets.styled(new Region(), "groove");
        groove.setPrefSize(BAR, 6);
        groove.relocate(0, 5);
        Region zero = Widgets.styled(new Region(), "zero");
        zero.setPrefSize(1, 12);
        zero.relocate(BAR / 2, 2);
        bar.setY(5);
        bar.setManaged(false);
        Pane gauge = new Pane(groove, bar, zero);
        content.getChildren().addAll(Widgets.row(6, symbol, Widgets.spacer(), number), about, gauge);
        Widgets.present(gauge, signed);
        setTitle(threshold.symbol());
    }

    /** {@code reach} is the size that fills half the bar. */
    void show(Value value, String description, double reach) {
        setMinValue(-reach);
        setMaxValue(reach);
        setValue(value.isDefined() ? Math.clamp(value.number(), -reach, reach) : 0);
        setBarColor(Styling.colour(value.number() < 0 ? Theme.DANGER : POSITIVE));
        setText(signed ? Numbers.signed(value.distinct()) : Numbers.pretty(value.distinct(), 4));
        setDescription(value.isDefined() ? description : value.whyUndefined());
        setAccessibleText(getTitle() + " " + getText() + ", " + getDescription());
        refresh();
    }

    @Override
    void refresh() {
        symbol.setText(getTitle());
        number.setText(getText());
        about.setText(getDescription());
        Widgets.present(about, !about.getText().isEmpty());
        double length = BAR * getValue() / getRange();
        bar.setX(BAR / 2 + Math.min(0, length));
        bar.setWidth(Math.abs(length));
        bar.setFill(getBarColor());
    }
}
