package brink.ui.controls;

import brink.analysis.Regime;
import brink.analysis.fit.FitResult;
import brink.analysis.invasion.Outcome;
import brink.analysis.scan.RegimeInterval;
import brink.expr.text.Numbers;
import brink.model.Parameter;
import brink.plot.surface.Theme;
import brink.ui.summary.SliderTracks.SliderTrack;
import brink.ui.widgets.Styling;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.text.TextAlignment;

/** What lies under a slider: its regimes in colour, the tipping points between them, and a fit's interval. */
final class TrackCanvas extends Canvas {
    /** Half the thumb's width in brink.css: the track's ends lie under the thumb's centre. */
    private static final double TRACK_INSET = 8;

    private static final double TRACK_TOP = 7;
    private static final double TRACK_HEIGHT = 6;

    /** A tipping point within this fraction of the range from zero is labelled 0: the search resolves no finer. */
    private static final double ZERO_TOLERANCE = 1e-5;

    /** Half the width of a digit in the track's labels, in pixels. */
    private static final double HALF_DIGIT_WIDTH = 3.4;

    private final Parameter parameter;
    private Optional<SliderTrack> track = Optional.empty();
    private Theme theme = Theme.LIGHT;
    private Optional<FitResult.IntervalEstimate> estimate = Optional.empty();

    TrackCanvas(Parameter parameter) {
        super(10, 32);
        this.parameter = parameter;
        setManaged(false);
        widthProperty().subscribe(this::repaint);
    }

    void show(Optional<SliderTrack> now, Theme colours) {
        if (!now.equals(track) || colours != theme) {
            track = now;
            theme = colours;
            repaint();
        }
    }

    void show(Optional<FitResult.IntervalEstimate> fitted) {
        if (!fitted.equals(estimate)) {
            estimate = fitted;
            repaint();
        }
    }

    private List<RegimeInterval> segments() {
        return track.map(SliderTrack::segments).orElse(List.of());
    }

    private Regime regimeOf(RegimeInterval segment) {
        return track.orElseThrow().isPending(segment) ? Regime.PENDING : segment.regime();
    }

    /** The track in words, a line for each segment. */
    String description() {
        return segments().stream()
                .map(s -> Numbers.pretty(s.from(), 3) + " to " + Numbers.pretty(s.to(), 3) + ": "
                        + regimeOf(s).name() + (s.source() == Outcome.Basis.INVASION ? " (estimated)" : ""))
                .collect(Collectors.joining("\n"));
    }

    private double xOf(double value) {
        return TRACK_INSET
                + (getWidth() - 2 * TRACK_INSET) * (value - parameter.min()) / (parameter.max() - parameter.min());
    }

    /** The interval as a line over the track, with a tick at each end that lies on it. An open end is NaN, and has none. */
    private void drawInterval(GraphicsContext g, FitResult.IntervalEstimate range) {
        boolean lowOnTrack = range.low() >= parameter.min();
        boolean highOnTrack = range.high() <= parameter.max();
        double from = Math.rint(xOf(lowOnTrack ? Math.min(range.low(), parameter.max()) : parameter.min()));
        double to = Math.rint(xOf(highOnTrack ? Math.max(range.high(), parameter.min()) : parameter.max()));
        g.setFill(Styling.colour(theme.foreground));
        g.fillRect(from, 1, to - from, 2);
        if (lowOnTrack) {
            g.fillRect(from - 1, 1, 2, TRACK_TOP + TRACK_HEIGHT - 1);
        }
        if (highOnTrack) {
            g.fillRect(to - 1, 1, 2, TRACK_TOP + TRACK_HEIGHT - 1);
        }
    }

    private void repaint() {
        GraphicsContext g = getGraphicsContext2D();
        g.clearRect(0, 0, getWidth(), getHeight());
        drawSegments(g);
        estimate.filter(range -> !Double.isNaN(range.low()) || !Double.isNaN(range.high()))
                .ifPresent(range -> drawInterval(g, range));
        drawTippingPoints(g);
    }

    /** Proved segments are solid, estimated ones dashed, and undecided ones grey. What is still to come is an empty outline. */
    private void drawSegments(GraphicsContext g) {
        g.setFill(Styling.colour(theme.regime(Regime.UNDECIDED)));
        g.fillRect(TRACK_INSET, TRACK_TOP, getWidth() - 2 * TRACK_INSET, TRACK_HEIGHT);
        g.setFill(Styling.colour(theme.background));
        g.fillRect(TRACK_INSET + 1, TRACK_TOP + 1, getWidth() - 2 * TRACK_INSET - 2, TRACK_HEIGHT - 2);
        for (RegimeInterval segment : segments()) {
            if (regimeOf(segment).equals(Regime.PENDING)) {
                continue;
            }
            double from = Math.rint(xOf(segment.from()));
            double to = Math.rint(xOf(segment.to()));
            boolean estimated = segment.source() == Outcome.Basis.INVASION;
            int colour = theme.regime(segment.regime());
            g.setFill(Styling.colour(
                    segment.regime().isOpen() ? colour : Theme.mix(theme.background, colour, estimated ? 0.22 : 0.8)));
            g.fillRect(from, TRACK_TOP, to - from, TRACK_HEIGHT);
            g.setFill(Styling.colour(Theme.mix(theme.background, colour, 0.8)));
            for (double x = from; estimated && x < to; x += 5) {
                g.fillRect(x, TRACK_TOP, Math.min(2, to - x), TRACK_HEIGHT);
            }
        }
    }

    /** A tick wherever the regime changes, with its value if that does not overlap the one before. */
    private void drawTippingPoints(GraphicsContext g) {
        g.setFont(Styling.smallFont());
        g.setTextAlign(TextAlignment.CENTER);
        g.setFill(Styling.colour(theme.muted));
        List<RegimeInterval> segments = segments();
        double nextFreeX = 0;
        for (int k = 1; k < segments.size(); k++) {
            RegimeInterval before = segments.get(k - 1);
            RegimeInterval after = segments.get(k);
            if (before.regime().equals(after.regime())) {
                continue;
            }
            boolean proved = before.source() == Outcome.Basis.THEOREM || after.source() == Outcome.Basis.THEOREM;

            double point =
                    Math.abs(after.from()) < ZERO_TOLERANCE * (parameter.max() - parameter.min()) ? 0 : after.from();
            String label = (proved ? "" : "≈") + Numbers.pretty(point, Math.abs(point) < 1 || !proved ? 2 : 3);
            double halfWidth = HALF_DIGIT_WIDTH * label.length();
            double x = Math.min(getWidth() - halfWidth, Math.max(halfWidth, xOf(after.from())));
            g.fillRect(Math.rint(xOf(after.from())), TRACK_TOP - 3, 1, TRACK_HEIGHT + 6);
            if (x - halfWidth >= nextFreeX) {
                g.fillText(label, x, 29);
                nextFreeX = x + halfWidth + 2;
            }
        }
    }
}
