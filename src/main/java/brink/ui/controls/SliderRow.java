package brink.ui.controls;

import brink.analysis.fit.FitResult;
import brink.expr.Expr;
import brink.expr.SliderValue;
import brink.expr.text.ExprPrinter;
import brink.expr.text.Names;
import brink.model.Parameter;
import brink.model.Setting;
import brink.plot.surface.Theme;
import brink.ui.state.session.Session;
import brink.ui.state.session.SliderMotion;
import brink.ui.summary.SliderTracks;
import brink.ui.widgets.LayoutBarrier;
import brink.ui.widgets.Styling;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;

/** One parameter: its name, a field, a reset, and a slider over a track that is coloured by regime. */
final class SliderRow extends VBox {
    /** A dragged value is rounded to the fewest decimals that give at least this many steps: finer than a pixel. */
    private static final double MIN_DRAG_STEPS = 500;

    /** An arrow key moves by the largest power of ten that gives at least this many steps. */
    private static final double MIN_KEY_STEPS = 50;

    final Parameter parameter;
    private final Slider slider;
    private final ValueField field;
    private final Button reset;
    private final TrackCanvas track;
    private boolean updatingFromModel;
    private Expr fileValue;
    private final Label interval = Widgets.label("", "muted", "interval");

    SliderRow(Parameter parameter, Session session, SliderMotion motion) {
        this.parameter = parameter;
        fileValue = parameter.value();
        track = new TrackCanvas(parameter);
        String name = parameter.name();
        String accessibleName = (name + " " + parameter.about()).strip();
        slider = new Slider(parameter.min(), parameter.max(), parameter.min());
        slider.setId("slider-" + name);
        slider.setAccessibleText(accessibleName);
        double length = parameter.max() - parameter.min();
        int decimals = (int) Math.ceil(-Math.log10(length / MIN_DRAG_STEPS));
        slider.setBlockIncrement(Math.pow(10, Math.floor(Math.log10(length / MIN_KEY_STEPS))));
        slider.valueProperty().addListener((_, _, value) -> {
            if (!updatingFromModel) {
                double round = BigDecimal.valueOf(value.doubleValue())
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .doubleValue();
                motion.moveTo(name, Math.clamp(round, parameter.min(), parameter.max()));
            }
        });
        slider.addEventFilter(MouseEvent.MOUSE_PRESSED, _ -> motion.press());
        slider.addEventFilter(MouseEvent.MOUSE_RELEASED, _ -> {
            motion.release();
            // A refused value leaves the thumb where the model is not.
            show(session.setting.get());
        });
        field = new ValueField(
                "value-" + name,
                "Value of " + accessibleName + ": a number, or an expression of t",
                text -> session.setFromText(name, text));
        reset = Widgets.styled(
                Widgets.button("reset-" + name, "↺", "Reset " + name, () -> session.resetValue(name)), "flat", "reset");
        Label about = Widgets.label(parameter.about(), "muted");
        about.setWrapText(true);
        about.setMaxHeight(44);
        Widgets.addTooltip(about, parameter::about);
        slider.setAccessibleHelp("");
        Widgets.addTooltip(slider, slider::getAccessibleHelp);
        Pane trackPane = new Pane(track, slider) {
            @Override
            protected void layoutChildren() {
                slider.resizeRelocate(0, 0, getWidth(), 20);
                track.setWidth(getWidth());
            }
        };
        // Unmanaged, so that a move of its thumb lays out nothing else.
        slider.setManaged(false);
        trackPane.setMinSize(0, 32);
        trackPane.setPrefSize(100, 32);
        getChildren()
                .addAll(
                        Widgets.styled(
                                Widgets.row(
                                        6,
                                        Widgets.symbol(Names.pretty(name)),
                                        about,
                                        Widgets.spacer(),
                                        reset,
                                        new LayoutBarrier(field)),
                                "slider-head"),
                        interval,
                        trackPane);
        interval.setId("interval-" + name);
        Widgets.setShown(interval, false);
    }

    String name() {
        return parameter.name();
    }

    /** {@code original} is the value that the reset goes back to. */
    void show(Setting setting, Expr original) {
        fileValue = original;
        show(setting);
    }

    void show(Setting setting) {
        Expr value = setting.value(name());
        updatingFromModel = true;
        if (!slider.isValueChanging()) {
            slider.setValue(SliderValue.of(value));
        }
        updatingFromModel = false;
        field.show(ExprPrinter.plain(value));
        Widgets.setShown(reset, !value.equals(fileValue));
    }

    /** Its estimate from counts, with the 95% interval. */
    void show(Optional<FitResult.IntervalEstimate> fitted) {
        interval.setText(fitted.map(range -> "fit, 95%: " + range.words()).orElse(""));
        Widgets.setShown(interval, fitted.isPresent());
        track.show(fitted);
    }

    void show(Optional<SliderTracks.SliderTrack> now, Theme theme) {
        track.show(now, theme);
        slider.setAccessibleHelp(track.description());
    }

    /** A track for older values of the other sliders is faded. */
    void setStale(boolean isStale) {
        track.setOpacity(isStale ? Styling.STALE_OPACITY : 1);
    }
}
