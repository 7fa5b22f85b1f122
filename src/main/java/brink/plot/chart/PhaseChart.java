package brink.plot.chart;

import brink.analysis.flow.VectorField;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePaths;
import brink.engine.record.BandRecorder;
import brink.engine.stats.TimeSeries;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.counts.Counts;
import brink.model.equations.Coordinate;
import brink.plot.contour.ZeroContour;
import brink.plot.frame.Axis;
import brink.plot.frame.AxisQuantity;
import brink.plot.frame.AxisRange;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Two coordinates against each other: the path, the ensemble's density, and the noise-free nullclines and equilibria.
 */
public final class PhaseChart implements Chart {

    /** The most points of a path on screen, where it is redrawn at every move of a slider… */
    private static final int SCREEN_POINTS = 1200;

    /** …and in a figure. */
    private static final int PRINT_POINTS = 4000;

    private final SamplePaths traces;
    private final @Nullable Ensemble ensemble;
    private final TimeSeriesChart.@Nullable PinnedRun pinnedRun;
    private final @Nullable Counts counts;
    private final List<Coordinate> coordinates;
    private final ViewSettings view;
    private final int xCoordinate;
    private final int yCoordinate;
    private final boolean logX;
    private final boolean logY;

    /** The model must have two coordinates or more. */
    public PhaseChart(
            SamplePaths traces,
            @Nullable Ensemble ensemble,
            TimeSeriesChart.@Nullable PinnedRun ghost,
            @Nullable Counts counts,
            ViewSettings view) {
        this.counts = counts;
        this.traces = traces;
        this.ensemble = ensemble;
        this.pinnedRun = ghost;
        this.view = view;
        Model model = traces.recipe().model();
        coordinates = model.coordinates();
        xCoordinate = model.equations()
                .names()
                .indexOf(view.axes().phaseCoordinates(model).get(0));
        yCoordinate = model.equations()
                .names()
                .indexOf(view.axes().phaseCoordinates(model).get(1));
        logX = view.isOn(ViewToggle.PHASE_LOG) && coordinates.get(xCoordinate).isSpecies();
        logY = view.isOn(ViewToggle.PHASE_LOG) && coordinates.get(yCoordinate).isSpecies();
    }

    @Override
    public String title() {
        return ChartKind.PHASE.title();
    }

    @Override
    public String caption() {
        return "one path over the shaded density of all paths, with the noise-free nullclines and equilibria where those are fixed";
    }

    @Override
    public List<String> warnings() {
        return ensemble == null ? traces.warnings() : ensemble.warnings();
    }

    @Override
    public List<LegendEntry> legend(Theme theme) {
        return List.of();
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Surface surface = canvas.surface;
        Theme theme = canvas.theme;
        Optional<VectorField> field = traces.vectorField().get();
        ChartCanvas.AxisSpec x = axisSpec(xCoordinate, logX);
        ChartCanvas.AxisSpec y = axisSpec(yCoordinate, logY);
        Map<LegendEntry, List<TimeSeries>> curves = curves(theme, canvas.isOnScreen() ? 0.7 : 0.35);
        Map<LegendEntry, List<double[]>> points = points(theme);
        // The legend lists only the points in view, and is needed before the plot has its place.
        PlotPanel unit = new PlotPanel(
                new Rectangle2D.Double(0, 0, 1, 1),
                new Axis("", canvas.range(x), logX, 0, 1),
                new Axis("", canvas.range(y), logY, 1, 0));
        points.values()
                .forEach(states -> states.removeIf(state -> toPage(unit, state).isEmpty()));
        points.values().removeIf(List::isEmpty);
        List<LegendEntry> keys = new ArrayList<>(curves.keySet());
        if (ensemble != null) {
            keys.add(new LegendEntry("all paths", Marker.SHADE, new Pen(Theme.withOpacity(theme.cloud, 0.3), 1)));
        }
        if (field.isPresent()) {
            keys.add(nullclineEntry(xCoordinate, theme));
            keys.add(nullclineEntry(yCoordinate, theme));
        }
        keys.addAll(points.keySet());
        double[] xs = CountMarkers.countsOf(counts, coordinates.get(xCoordinate));
        double[] ys = CountMarkers.countsOf(counts, coordinates.get(yCoordinate));
        LegendEntry counted = CountMarkers.legendEntry(Marker.CROSS, Theme.DANGER);
        if (xs.length > 0 && ys.length > 0) {
            keys.add(counted);
        }
        if (field.isEmpty() || coordinates.size() > 2) {
            keys.add(LegendEntry.note(
                    field.isEmpty() ? "no fixed equilibria" : "nullclines with the others at equilibrium"));
        }
        PlotPanel panel = canvas.drawFrame(bounds, keys, x, y);
        surface.background(
                panel.clip(),
                List.of(panel, cloudKey(), field),
                () -> surface.clipped(panel.clip(), () -> drawBackground(canvas, panel, field)));
        int maxPoints = canvas.isOnScreen() ? SCREEN_POINTS : PRINT_POINTS;
        surface.clipped(
                panel.clip(),
                () -> curves.forEach((key, tracks) ->
                        tracks.forEach(track -> surface.stroke(thinnedPath(panel, track, maxPoints), key.pen()))));
        CountMarkers.draw(canvas, panel, counted, Math.min(xs.length, ys.length), k -> xs[k], k -> ys[k]);
        points.forEach((key, states) -> states.forEach(
                state -> toPage(panel, state).ifPresent(at -> canvas.drawMarker(key, at.getX(), at.getY(), 3.6))));
    }

    /** An ensemble's bands are its own, and quicker to compare than its cloud. */
    private Object cloudKey() {
        return ensemble == null ? "" : List.of(ensemble.bands(), isCloudStale());
    }

    private boolean isCloudStale() {
        return ensemble != null
                && !ensemble.recipe().latestSetting().equals(traces.recipe().latestSetting());
    }

    private void drawBackground(ChartCanvas canvas, PlotPanel panel, Optional<VectorField> field) {
        if (ensemble != null) {
            List<BandRecorder.CloudSlice> cloud = ensemble.cloud();
            canvas.surface.background(
                    panel.clip(),
                    List.of(panel, cloudKey()),
                    () -> StateCloud.draw(canvas, panel, cloud, xCoordinate, yCoordinate, isCloudStale()));
        }
        field.ifPresent(flow -> IntStream.of(xCoordinate, yCoordinate)
                .forEach(c -> canvas.surface.stroke(
                        nullcline(panel, flow, c),
                        nullclineEntry(c, canvas.theme).pen())));
    }

    private LegendEntry nullclineEntry(int c, Theme theme) {
        return new LegendEntry(
                Names.pretty(coordinates.get(c).name()) + " nullcline",
                Marker.LINE,
                new Pen(theme.series(c), 1.4, c == xCoordinate ? Pen.Dash.DASHED : Pen.Dash.LONG_DASHED));
    }

    /** The pinned path, if it is of the same coordinates. */
    private Optional<TimeSeries> pinnedPath() {
        if (pinnedRun == null
                || !pinnedRun.hasInColumn(coordinates.get(xCoordinate), xCoordinate)
                || !pinnedRun.hasInColumn(coordinates.get(yCoordinate), yCoordinate)) {
            return Optional.empty();
        }
        return Optional.of(pinnedRun.samplePaths().path());
    }

    private Map<LegendEntry, List<TimeSeries>> curves(Theme theme, double width) {
        Map<LegendEntry, List<TimeSeries>> curves = new LinkedHashMap<>();
        pinnedPath()
                .ifPresent(track -> curves.put(
                        new LegendEntry(
                                "pinned", Marker.LINE, new Pen(Theme.withOpacity(theme.series(4), 0.55), width)),
                        List.of(track)));
        traces.overlays()
                .forEach((overlay, track) ->
                        curves.put(TimeSeriesLines.legendEntry(overlay, theme.series(3), theme), List.of(track)));
        if (view.paths() > 0) {
            curves.put(
                    new LegendEntry("one path", Marker.LINE, new Pen(Theme.withOpacity(theme.foreground, 0.55), width)),
                    List.of(traces.path()));
        }
        return curves;
    }

    private Map<LegendEntry, List<double[]>> points(Theme theme) {
        Map<LegendEntry, List<double[]>> points = new LinkedHashMap<>();
        Pen pen = new Pen(theme.foreground, 1.3);
        for (VectorField.Equilibrium equilibrium : equilibria()) {
            LegendEntry key = switch (equilibrium.stable()) {
                case TRUE -> new LegendEntry("stable equilibrium", Marker.DOT, pen);
                case FALSE -> new LegendEntry("unstable", Marker.RING, pen);
                case UNKNOWN -> new LegendEntry("equilibrium of unknown stability", Marker.DIAMOND, pen);
            };
            addPoint(points, key, equilibrium.point());
        }
        String when = traces.from() == 0 ? "start" : "now";
        addPoint(points, new LegendEntry(when, Marker.SQUARE, pen), markedState(traces.path()));
        TimeSeries second = traces.overlays().get(SamplePaths.Overlay.SECOND_START);
        if (second != null) {
            addPoint(
                    points,
                    new LegendEntry(when + ", second", Marker.SQUARE, new Pen(theme.series(3), 1.3)),
                    markedState(second));
        }
        return points;
    }

    private static void addPoint(Map<LegendEntry, List<double[]>> points, LegendEntry key, double[] state) {
        points.computeIfAbsent(key, _ -> new ArrayList<>()).add(state);
    }

    /** A path's first state, or its latest once a live run has scrolled. */
    private double[] markedState(TimeSeries track) {
        int row = traces.from() == 0 ? 0 : track.size() - 1;
        return IntStream.range(0, coordinates.size())
                .mapToDouble(c -> track.value(c, row))
                .toArray();
    }

    private List<VectorField.Equilibrium> equilibria() {
        return traces.vectorField().get().map(VectorField::equilibria).orElse(List.of());
    }

    private Optional<Point2D> toPage(PlotPanel panel, double[] state) {
        double x = panel.x().valueToPage(state[xCoordinate]);
        double y = panel.y().valueToPage(state[yCoordinate]);
        return panel.x().containsPagePoint(x) && panel.y().containsPagePoint(y)
                ? Optional.of(new Point2D.Double(x, y))
                : Optional.empty();
    }

    /** A linear axis reaches this multiple of the final 95% quantile, to hold most of the cloud. */
    private static final double BAND_HEADROOM = 1.25;

    private ChartCanvas.AxisSpec axisSpec(int c, boolean log) {
        boolean fromZero = !log && coordinates.get(c).isSpecies();
        AxisRange data = fromZero ? AxisRange.EMPTY.including(0) : AxisRange.EMPTY;
        AxisRange times = new AxisRange(traces.from(), traces.to());
        TimeSeries bands = ensemble == null || log ? TimeSeries.EMPTY : ensemble.bands();
        int high = BandRecorder.column(c, BandRecorder.HIGH);
        boolean clipsSpikes = false;
        if (!bands.isEmpty()) {
            double top = BAND_HEADROOM * bands.value(high, bands.size() - 1);
            data = data.including(top);
            clipsSpikes = fromZero && top > 0;
        }
        if (clipsSpikes) {
            double bandTop = AxisFitting.extent(bands, TimeSeriesSubplot.LINEAR.positions(bands, high), times)
                    .high();
            data = data.including(AxisFitting.topExcludingSpikes(traces.path(), c, times, bandTop));
        } else {
            data = data.including(extent(traces.path(), c, log, times));
        }
        for (TimeSeries overlay : traces.overlays().values()) {
            data = data.including(extent(overlay, c, log, times));
        }
        Optional<TimeSeries> pinned = pinnedPath();
        if (pinned.isPresent()) {
            data = data.including(
                    extent(pinned.get(), c, log, new AxisRange(0, pinned.get().end())));
        }
        for (double count : CountMarkers.countsOf(counts, coordinates.get(c))) {
            data = data.including(Axis.position(count, log));
        }
        if (data.low() <= data.high()) {
            data = data.including(data.high() + data.length() / 25);
        }
        return new ChartCanvas.AxisSpec(
                "phase." + coordinates.get(c).name() + (log ? ".log" : ""),
                AxisQuantity.of(coordinates.get(c)),
                data,
                log,
                false);
    }

    private static AxisRange extent(TimeSeries track, int c, boolean log, AxisRange times) {
        return AxisFitting.extent(track, positions(track, c, log), times);
    }

    private static double[] positions(TimeSeries track, int c, boolean log) {
        return (log ? TimeSeriesSubplot.LOG : TimeSeriesSubplot.LINEAR).positions(track, c);
    }

    private Path2D thinnedPath(PlotPanel panel, TimeSeries track, int maxPoints) {
        int first = track.equals(pinnedPath().orElse(null)) ? 0 : track.rowAt(traces.from());
        return panel.thinnedLine(
                positions(track, xCoordinate, logX),
                positions(track, yCoordinate, logY),
                first,
                track.size(),
                maxPoints);
    }

    private Path2D nullcline(PlotPanel panel, VectorField field, int c) {
        double[] state = field.referenceState();
        return ZeroContour.trace(panel.area(), (x, y) -> {
            state[xCoordinate] = panel.x().pageToValue(x);
            state[yCoordinate] = panel.y().pageToValue(y);
            return field.nullcline(c, state);
        });
    }

    /** How near the pointer must be to an equilibrium, in pixels. */
    private static final double HOVER_DISTANCE = 10;

    @Override
    public List<String> tooltip(PlotPanel panel, double pageX, double pageY) {
        List<String> lines = new ArrayList<>();
        for (VectorField.Equilibrium equilibrium : equilibria()) {
            Optional<Point2D> at = toPage(panel, equilibrium.point());
            if (at.isPresent() && at.get().distance(pageX, pageY) < HOVER_DISTANCE) {
                lines.add("equilibrium ("
                        + Arrays.stream(equilibrium.point())
                                .mapToObj(v -> Numbers.pretty(v, 4))
                                .collect(Collectors.joining(", "))
                        + "): " + equilibrium.stabilityLabel());
                lines.add("eigenvalues "
                        + (equilibrium.realParts().length == 0 ? "undefined" : equilibrium.eigenvaluesAsText()));
            }
        }
        return !lines.isEmpty()
                ? lines
                : List.of(Names.pretty(coordinates.get(xCoordinate).name()) + " = "
                        + Numbers.pretty(panel.x().pageToValue(pageX), 3) + ", "
                        + Names.pretty(coordinates.get(yCoordinate).name()) + " = "
                        + Numbers.pretty(panel.y().pageToValue(pageY), 3));
    }

    @Override
    public ChartTable table() {
        TimeSeries path = traces.path();
        return new ChartTable(
                List.of(
                        "t",
                        coordinates.get(xCoordinate).name(),
                        coordinates.get(yCoordinate).name()),
                path.size(),
                row -> List.of(
                        path.time(row),
                        ValueWithLog.at(path, xCoordinate, row),
                        ValueWithLog.at(path, yCoordinate, row)));
    }
}
