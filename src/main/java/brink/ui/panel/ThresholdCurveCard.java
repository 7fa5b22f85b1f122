package brink.ui.panel;

import static java.util.Objects.requireNonNull;

import brink.analysis.theory.Prediction;
import brink.expr.SliderValue;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Parameter;
import brink.ui.state.results.ThresholdCurve;
import brink.ui.widgets.Widgets;
import eu.hansolo.tilesfx.Tile;
import eu.hansolo.tilesfx.chart.ChartData;
import java.util.Collections;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Circle;
import org.jspecify.annotations.Nullable;

/** A threshold's curve along the slider that was moved last, with its zero line and a dot for the present value. */
final class ThresholdCurveCard extends VBox {
    private static final double WIDTH = SidePanel.CARD_WIDTH - 30;
    private static final double HEIGHT = 44;

    /** The lowest point lies this share of the height above the foot. */
    private static final double BOTTOM_MARGIN = 0.06;

    private final Label title = Widgets.label("", "muted");
    private final Label from = Widgets.label("", "caption");
    private final Label to = Widgets.label("", "caption");
    private final Pane plot = new Pane();
    private final Region zeroLine = Widgets.styled(new Region(), "zero");
    private final Label zeroLabel = Widgets.label("0", "caption");
    private final Circle dot = Widgets.styled(new Circle(4), "dot");
    private @Nullable Tile tile;
    private Optional<ThresholdCurve> shown = Optional.empty();
    private DoubleUnaryOperator heightFraction = _ -> 0;

    ThresholdCurveCard() {
        super(3);
        Widgets.styled(this, "card").setId("threshold-curve");
        plot.setMinHeight(HEIGHT);
        plot.setPrefSize(WIDTH, HEIGHT);
        zeroLine.setPrefSize(WIDTH, 1);
        dot.setManaged(false);
        plot.getChildren().addAll(zeroLine, zeroLabel, dot);
        getChildren().addAll(title, plot, Widgets.row(0, from, Widgets.spacer(), to));
        Widgets.setShown(this, false);
    }

    /** Making the tile takes long enough to be felt, so it is best done before the first drag. */
    Tile ensureTile() {
        if (tile == null) {
            // The skin draws in the lower half of its tile.
            tile = Tiles.of(Tile.SkinType.SMOOTH_AREA_CHART, WIDTH, 2 * HEIGHT);
            tile.setValueVisible(false);
            tile.setSmoothing(false);
            tile.setBarColor(Color.web("#7d8590"));
            tile.setManaged(false);
            tile.setCache(true);

            plot.getChildren().addFirst(tile);
            tile.applyCss();
        }
        return tile;
    }

    void show(Optional<ThresholdCurve> curve, Prediction now) {
        Optional<ThresholdCurve> applicable =
                curve.filter(c -> now.setting().model().theory().thresholds().contains(c.threshold())
                        && now.setting().values().containsKey(c.slider().name()));
        Widgets.setShown(this, applicable.isPresent());
        if (!applicable.equals(shown)) {
            shown = applicable;
            applicable.ifPresent(this::draw);
        }
        applicable.ifPresent(c -> placeDot(c, now));
    }

    private void placeDot(ThresholdCurve curve, Prediction now) {
        Parameter slider = curve.slider();
        double sliderValue = SliderValue.of(now.setting().value(slider.name()));
        double thresholdValue =
                requireNonNull(now.thresholds().get(curve.threshold().name())).number();
        double along = (sliderValue - slider.min()) / (slider.max() - slider.min());
        double up = Math.clamp(heightFraction.applyAsDouble(thresholdValue), 0, 1);
        dot.setVisible(along >= 0 && along <= 1);
        dot.setTranslateX(WIDTH * along);
        dot.setTranslateY(HEIGHT * (1 - up));
    }

    private void draw(ThresholdCurve curve) {
        double low = Math.min(0, Collections.min(curve.values()));
        double high = Math.max(0, Collections.max(curve.values()));
        // The skin stretches its highest point to the top, so that is what the others are shares of.
        double top = Collections.max(curve.values());
        heightFraction = value -> BOTTOM_MARGIN + (1 - BOTTOM_MARGIN) * (value - low) / (high - low);
        Tile chartTile = ensureTile();
        double used = heightFraction.applyAsDouble(top);

        chartTile.resizeRelocate(0, HEIGHT - 2 * HEIGHT * used, WIDTH, 2 * HEIGHT * used);
        chartTile
                .getChartData()
                .setAll(curve.values().stream()
                        .map(value -> new ChartData(100 * heightFraction.applyAsDouble(value)))
                        .toList());
        double level = Math.rint(HEIGHT * (1 - heightFraction.applyAsDouble(0)));
        zeroLine.relocate(0, level);
        zeroLabel.relocate(-11, level - 8);
        String slider = Names.pretty(curve.slider().name());
        title.setText(curve.threshold().symbol() + " along " + slider);
        from.setText(Numbers.pretty(curve.slider().min(), 3));
        to.setText(slider + " = " + Numbers.pretty(curve.slider().max(), 3));
        setAccessibleText(
                title.getText() + ": from " + Numbers.signed(curve.values().getFirst()) + " to "
                        + Numbers.signed(curve.values().getLast()));
    }
}
