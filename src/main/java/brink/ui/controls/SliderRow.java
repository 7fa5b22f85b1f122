package brink.ui.controls;

import brink.analysis.Regime;
import brink.analysis.fit.Fit;
import brink.analysis.invasion.Outcome;
import brink.analysis.scan.TrackSegment;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.expr.SliderValue;
import brink.model.Parameter;
import brink.model.Setting;
import brink.plot.surface.Theme;
import brink.ui.state.Session;
import brink.ui.widgets.Styling;
import brink.ui.widgets.ValueField;
import brink.ui.widgets.Widgets;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Pane;
import javafx.scene.layout.VBox;
import javafx.scene.text.TextAlignment;

/** One parameter: its name, a field, a reset, and a slider over a track that is coloured by regime. */
final class SliderRow extends VBox {
    /** Half the thumb's width in brink.css: the track's ends lie under the thumb's centre. */
    private static final double INSET = 8;

    private static final double TRACK_TOP = 7;
    private static final double TRACK_HEIGHT = 6;

    final Parameter parameter;
    private final Slider slider;
    private final ValueField field;
    private final Button reset;
    private final Canvas track = new Canvas(10, 32);
    private List<TrackSegment> segments = List.of();
    private Theme theme = Theme.LIGHT;
    private boolean showing;
    private Optional<Fit.Range> estimate = Optional.empty();
    private final Label interval = Widgets.label("", "muted", "interval");

    SliderRow(Parameter parameter, Session session) {
        this.parameter = parameter;
        String name = parameter.name();
        String spoken = (name + " " + parameter.about()).strip();
        slider = new Slider(parameter.min(), parameter.max(), parameter.min());
        slider.setId("slider-" + name);
        slider.setAccessibleText(spoken);
        double length = parameter.max() - parameter.min();
        int decimals = (int) Math.ceil(-Math.log10(length / 500));
        slider.setBlockIncrement(Math.pow(10, Math.floor(Math.log10(length / 50))));
        slider.valueProperty().addListener((_, _, value) -> {
            if (!showing) {
                double round = BigDecimal.valueOf(value.doubleValue())
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .doubleValue();
                session.move(name, Math.clamp(round, parameter.min(), parameter.max()));
            }
        });
        slider.addEventFilter(MouseEvent.MOUSE_PRESSED, _ -> session.dragging.set(true));
        slider.addEventFilter(MouseEvent.MOUSE_RELEASED, _ -> {
            session.dragging.set(false);
            // A refused value leaves the thumb where the model is not.
            show(session.setting.get(), session.recipe().reset().setting());
        });
        field = new ValueField(
                "value-" + name,
                "Value of " + spoken + ": a number, or an expression of t",
                text -> session.type(name, text));
        reset = Widgets.styled(
                Widgets.button("reset-" + name, "↺", "Reset " + name, () -> session.resetValue(name)), "flat", "reset");
        Label about = Widgets.label(parameter.about(), "muted");
        about.setWrapText(true);
        about.setMaxHeight(44);
        Widgets.tip(about, parameter::about);
        slider.setAccessibleHelp("");
        Widgets.tip(slider, slider::getAccessibleHelp);
        Pane lane = new Pane(track, slider) {
            @Override
            protected void layoutChildren() {
                slider.resizeRelocate(0, 0, getWidth(), 20);
                if (track.getWidth() != getWidth()) {
                    track.setWidth(getWidth());
                    repaint();
                }
            }
        };
        track.setManaged(false);
        lane.setMinSize(0, 32);
        lane.setPrefSize(100, 32);
        getChildren()
                .addAll(
                        Widgets.styled(
                                Widgets.row(
                                        6, Widgets.symbol(Names.pretty(name)), about, Widgets.spacer(), reset, field),
                                "slider-head"),
                        interval,
                        lane);
        interval.setId("interval-" + name);
        Widgets.present(interval, false);
    }

    String name() {
        return parameter.name();
    }

    void show(Setting setting, Setting base) {
        Expr value = setting.value(name());
        showing = true;
        if (!slider.isValueChanging()) {
            slider.setValue(SliderValue.of(value));
        }
        showing = false;
        field.show(Printer.plain(value));
        Widgets.present(reset, !value.equals(base.value(name())));
    }

    /** Its estimate from counts, with the 95% interval. */
    void show(Optional<Fit.Range> fitted) {
        if (!fitted.equals(estimate)) {
            estimate = fitted;
            interval.setText(fitted.map(range -> "fit, 95%: " + range.words()).orElse(""));
            Widgets.present(interval, fitted.isPresent());
            repaint();
        }
    }

    void paint(List<TrackSegment> now, Theme colours) {
        if (!now.equals(segments) || colours != theme) {
            segments = now;
            theme = colours;
            repaint();
            String words = now.stream()
                    .map(s -> Numbers.pretty(s.from(), 3) + " to " + Numbers.pretty(s.to(), 3) + ": "
                            + s.regime().name() + (s.source() == Outcome.Source.INVASION ? " (estimated)" : ""))
                    .collect(Collectors.joining("\n"));
            slider.setAccessibleHelp(words);
        }
    }

    private double place(double value) {
        return INSET + (track.getWidth() - 2 * INSET) * (value - parameter.min()) / (parameter.max() - parameter.min());
    }

    /** A line over the track, with a stop at each end that is on it. */
    private void bracket(GraphicsContext g, Fit.Range range) {
        double from = Math.rint(
                place(range.low() >= parameter.min() ? Math.min(range.low(), parameter.max()) : parameter.min()));
        double to = Math.rint(
                place(range.high() <= parameter.max() ? Math.max(range.high(), parameter.min()) : parameter.max()));
        g.setFill(Styling.colour(theme.ink));
        g.fillRect(from, 1, to - from, 2);
        g.fillRect(from - 1, 1, 2, range.low() >= parameter.min() ? TRACK_TOP + TRACK_HEIGHT - 1 : 0);
        g.fillRect(to - 1, 1, 2, range.high() <= parameter.max() ? TRACK_TOP + TRACK_HEIGHT - 1 : 0);
    }

    /** Proved segments are solid, estimated ones dashed, and open ones grey. */
    private void repaint() {
        GraphicsContext g = track.getGraphicsContext2D();
        g.clearRect(0, 0, track.getWidth(), track.getHeight());
        g.setFill(Styling.colour(theme.regime(Regime.UNDECIDED)));
        g.fillRect(INSET, TRACK_TOP, track.getWidth() - 2 * INSET, TRACK_HEIGHT);
        for (TrackSegment segment : segments) {
            double from = Math.rint(place(segment.from()));
            double to = Math.rint(place(segment.to()));
            boolean estimated = segment.source() == Outcome.Source.INVASION;
            int colour = theme.regime(segment.regime());
            g.setFill(Styling.colour(
                    segment.regime().isOpen() ? colour : Theme.mix(theme.paper, colour, estimated ? 0.22 : 0.8)));
            g.fillRect(from, TRACK_TOP, to - from, TRACK_HEIGHT);
            g.setFill(Styling.colour(Theme.mix(theme.paper, colour, 0.8)));
            for (double x = from; estimated && x < to; x += 5) {
                g.fillRect(x, TRACK_TOP, Math.min(2, to - x), TRACK_HEIGHT);
            }
        }
        estimate.filter(range -> !Double.isNaN(range.low()) || !Double.isNaN(range.high()))
                .ifPresent(range -> bracket(g, range));
        g.setFont(Styling.small());
        g.setTextAlign(TextAlignment.CENTER);
        g.setFill(Styling.colour(theme.muted));
        double free = 0;
        for (int k = 1; k < segments.size(); k++) {
            TrackSegment before = segments.get(k - 1);
            TrackSegment after = segments.get(k);
            if (before.regime().equals(after.regime())) {
                continue;
            }
            boolean proved = before.source() == Outcome.Source.THEOREM || after.source() == Outcome.Source.THEOREM;
            // A tipping point at zero is found only to within the search's resolution.
            double point = Math.abs(after.from()) < 1e-5 * (parameter.max() - parameter.min()) ? 0 : after.from();
            String label = (proved ? "" : "≈") + Numbers.pretty(point, Math.abs(point) < 1 || !proved ? 2 : 3);
            double half = 3.4 * label.length();
            double x = Math.min(track.getWidth() - half, Math.max(half, place(after.from())));
            g.fillRect(Math.rint(place(after.from())), TRACK_TOP - 3, 1, TRACK_HEIGHT + 6);
            if (x - half >= free) {
                g.fillText(label, x, 29);
                free = x + half + 2;
            }
        }
    }
}
