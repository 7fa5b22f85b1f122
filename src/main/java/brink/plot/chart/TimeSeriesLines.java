package brink.plot.chart;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePaths;
import brink.analysis.paths.SamplePaths.Overlay;
import brink.engine.record.BandRecorder;
import brink.engine.stats.TimeSeries;
import brink.model.Model;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.IntegerValues;
import brink.model.dynamics.ZeroReachability;
import brink.plot.frame.AxisRange;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines and bands of the time series, with their keys. */
final class TimeSeriesLines {
    private final SamplePaths samplePaths;
    private final @Nullable Ensemble ensemble;
    private final TimeSeriesChart.@Nullable PinnedRun pinnedRun;
    private final ViewSettings view;
    private final Theme theme;
    private final double lineWidthScale;
    private final Model model;
    private final TimeSeries bands;
    private final boolean showsMean;
    private final boolean showsMedian;

    /** How much of a line the axis must hold. */
    private enum AxisCoverage {
        WHOLE,
        EXCEPT_SPIKES,
        NONE
    }

    private record SeriesLine(TimeSeries track, int column, Pen pen, AxisCoverage coverage) {}

    /** An average that is {@code predicted} is to be compared with the mean, so that takes the median's place. */
    TimeSeriesLines(TimeSeriesChart chart, ChartCanvas canvas, boolean predicted) {
        samplePaths = chart.samplePaths();
        ensemble = chart.ensemble();
        pinnedRun = chart.pinnedRun();
        view = chart.view();
        theme = canvas.theme;
        lineWidthScale = canvas.isOnScreen() ? 1 : 0.7;
        model = samplePaths.recipe().model();
        bands = chart.bands();
        showsMean = chart.hasBand() && (predicted || view.isOn(ViewToggle.MEAN));
        showsMedian = chart.hasBand() && (!showsMean || view.isOn(ViewToggle.MEDIAN));
    }

    static Pen pen(Overlay overlay, int colour, Theme theme) {
        return switch (overlay) {
            case NOISE_FREE -> new Pen(Theme.mix(colour, theme.foreground, 0.35), 1.8, Pen.Dash.LONG_DASHED);
            case SECOND_START -> new Pen(Theme.mix(colour, theme.background, 0.45), 1);
            case HALF_STEP -> new Pen(Theme.mix(colour, theme.foreground, 0.7), 0.6);
        };
    }

    static LegendEntry legendEntry(Overlay overlay, int colour, Theme theme) {
        return new LegendEntry(
                switch (overlay) {
                    case NOISE_FREE -> "noise-free path";
                    case SECOND_START -> "second start, same noise";
                    case HALF_STEP -> "half the step, same noise";
                },
                Marker.LINE,
                pen(overlay, colour, theme));
    }

    private Pen pathPen(int colour) {
        return samplePaths.otherPaths().isEmpty()
                ? new Pen(colour, lineWidthScale)
                : new Pen(Theme.withOpacity(colour, 0.6), 0.7 * lineWidthScale);
    }

    private Pen meanPen(int colour) {
        return new Pen(Theme.mix(colour, theme.foreground, 0.25), 2 * lineWidthScale);
    }

    private Pen medianPen(int colour) {
        return new Pen(
                Theme.mix(colour, theme.background, view.paths() == 0 && !showsMean ? 0 : 0.42), 2 * lineWidthScale);
    }

    private Pen averagePen(int colour) {
        return new Pen(Theme.mix(colour, theme.foreground, 0.55), 2.8 * lineWidthScale);
    }

    private int pinnedColour(int colour) {
        return Theme.mix(Theme.mix(colour, theme.axis, 0.6), theme.background, 0.4);
    }

    List<LegendEntry> legendEntries() {
        int colour = model.coordinates().size() == 1 ? theme.series(0) : theme.muted;
        List<LegendEntry> keys = new ArrayList<>();
        if (view.paths() > 0) {
            keys.add(new LegendEntry(
                    samplePaths.otherPaths().isEmpty()
                            ? "one path"
                            : (samplePaths.otherPaths().size() + 1) + " paths",
                    Marker.LINE,
                    pathPen(colour)));
        }
        if (showsMean) {
            keys.add(new LegendEntry("mean", Marker.LINE, meanPen(colour)));
        }
        if (showsMedian) {
            keys.add(new LegendEntry("median", Marker.LINE, medianPen(colour)));
        }
        if (showsMean || showsMedian) {
            int paths = ensemble == null ? 0 : ensemble.recipe().run().paths();
            boolean sketch = paths > 0 && paths < samplePaths.recipe().run().paths();
            keys.add(new LegendEntry(
                    "5–95% of " + (sketch ? paths + " paths" : "paths"), Marker.BAND, new Pen(colour, 1)));
        }
        samplePaths.overlays().keySet().forEach(overlay -> keys.add(legendEntry(overlay, colour, theme)));
        if (showsRunningAverage()) {
            keys.add(new LegendEntry("running time average", Marker.LINE, averagePen(colour)));
        }
        if (pinnedRun != null) {
            keys.add(new LegendEntry(
                    pinnedRun.legendLabel(samplePaths.recipe()), Marker.LINE, new Pen(pinnedColour(colour), 1.5)));
        }
        return keys;
    }

    private boolean showsRunningAverage() {
        return view.isOn(ViewToggle.RUNNING_AVERAGE)
                && samplePaths.path().columns() > model.coordinates().size();
    }

    /** From the back to the front. */
    private List<SeriesLine> lines(TimeSeriesSubplot strip, int c) {
        List<SeriesLine> lines = new ArrayList<>();
        int colour = theme.series(c);
        OptionalInt pinnedColumn = pinnedRun == null
                ? OptionalInt.empty()
                : pinnedRun.column(model.coordinates().get(c));
        if (pinnedRun != null && pinnedColumn.isPresent()) {
            int pinned = pinnedColumn.getAsInt();
            if (showsMean || showsMedian) {
                lines.add(new SeriesLine(
                        pinnedRun.ensemble().bands(),
                        BandRecorder.column(pinned, showsMean ? BandRecorder.MEAN : BandRecorder.MEDIAN),
                        new Pen(pinnedColour(colour), 1.5),
                        AxisCoverage.WHOLE));
            }
            if (view.paths() > 0) {
                lines.add(new SeriesLine(
                        pinnedRun.samplePaths().path(),
                        pinned,
                        new Pen(pinnedColour(colour), 1),
                        AxisCoverage.EXCEPT_SPIKES));
            }
        }
        // A variable with no noise has one path, which a thick line would only blur.
        boolean varies = !bands.isEmpty()
                && (view.paths() == 0
                        || bands.value(BandRecorder.column(c, BandRecorder.LOW), bands.size() - 1)
                                != bands.value(BandRecorder.column(c, BandRecorder.HIGH), bands.size() - 1)
                        || strip != TimeSeriesSubplot.VARIABLES);
        if (showsMedian && varies) {
            lines.add(new SeriesLine(
                    bands, BandRecorder.column(c, BandRecorder.MEDIAN), medianPen(colour), AxisCoverage.NONE));
        }
        if (view.paths() > 0) {
            for (TimeSeries other : samplePaths.otherPaths()) {
                lines.add(new SeriesLine(other, c, pathPen(colour), AxisCoverage.EXCEPT_SPIKES));
            }
            lines.add(new SeriesLine(samplePaths.path(), c, pathPen(colour), AxisCoverage.EXCEPT_SPIKES));
        }
        samplePaths
                .overlays()
                .forEach((overlay, track) -> lines.add(new SeriesLine(
                        track,
                        c,
                        pen(overlay, colour, theme),
                        overlay == Overlay.NOISE_FREE ? AxisCoverage.WHOLE : AxisCoverage.EXCEPT_SPIKES)));
        if (showsMean && varies) {
            lines.add(new SeriesLine(
                    bands, BandRecorder.column(c, BandRecorder.MEAN), meanPen(colour), AxisCoverage.EXCEPT_SPIKES));
        }
        if (showsRunningAverage() && strip != TimeSeriesSubplot.RATE) {
            lines.add(new SeriesLine(
                    samplePaths.path(), model.coordinates().size() + c, averagePen(colour), AxisCoverage.NONE));
        }
        return lines;
    }

    /** What the strip's axis must hold. */
    AxisRange range(TimeSeriesSubplot strip, AxisRange times) {
        AxisRange data = strip == TimeSeriesSubplot.LINEAR || strip == TimeSeriesSubplot.RATE
                ? AxisRange.EMPTY.including(0)
                : AxisRange.EMPTY;
        // ln X/t is erratic at first and only its limit matters, so the first tenth is left out.
        AxisRange fittedTimes = strip == TimeSeriesSubplot.RATE
                ? new AxisRange(times.low() + times.length() / 10, times.high())
                : times;
        for (int c : strip.shownCoordinates(model, view)) {
            AxisRange band = bands.isEmpty()
                    ? AxisRange.EMPTY
                    : AxisFitting.extent(bands, lowEdge(strip, c), fittedTimes)
                            .including(AxisFitting.extent(bands, highEdge(strip, c), fittedTimes));
            data = data.including(band);
            for (SeriesLine line : lines(strip, c)) {
                if (line.coverage == AxisCoverage.EXCEPT_SPIKES && strip == TimeSeriesSubplot.LINEAR) {
                    data = data.including(AxisFitting.topExcludingSpikes(
                            line.track, line.column, fittedTimes, Math.max(0, band.high())));
                } else if (line.coverage != AxisCoverage.NONE) {
                    data = data.including(
                            AxisFitting.extent(line.track, strip.positions(line.track, line.column), fittedTimes));
                }
            }
        }
        return data;
    }

    /** The highest density that any path on the chart reaches. */
    double peak(AxisRange times) {
        return TimeSeriesSubplot.LINEAR.shownCoordinates(model, view).stream()
                .flatMap(c -> lines(TimeSeriesSubplot.LINEAR, c).stream())
                .filter(line -> line.coverage == AxisCoverage.EXCEPT_SPIKES)
                .mapToDouble(line -> AxisFitting.extent(
                                line.track, TimeSeriesSubplot.LINEAR.positions(line.track, line.column), times)
                        .high())
                .max()
                .orElse(0);
    }

    /** The least distance between two marks of one line, in pixels. */
    private static final double MIN_EXIT_SPACING = 8;

    /** Marks where lines leave by the top. */
    void drawOffScaleMarkers(ChartCanvas canvas, PlotPanel panel) {
        double top = panel.y().range().high();
        for (int c : TimeSeriesSubplot.LINEAR.shownCoordinates(model, view)) {
            for (SeriesLine line : lines(TimeSeriesSubplot.LINEAR, c)) {
                if (line.coverage != AxisCoverage.EXCEPT_SPIKES) {
                    continue;
                }
                double last = Double.NEGATIVE_INFINITY;
                for (int row = 1; row < line.track.size(); row++) {
                    if (line.track.value(line.column, row) > top && line.track.value(line.column, row - 1) <= top) {
                        double x = panel.x().positionToPage(line.track.time(row));
                        if (x - last > MIN_EXIT_SPACING && panel.x().range().contains(line.track.time(row))) {
                            Marker.TRIANGLE_UP.draw(
                                    canvas.surface, theme, x, panel.area().getMinY(), 3, line.pen);
                            last = x;
                        }
                    }
                }
            }
        }
    }

    void draw(Surface surface, PlotPanel panel, TimeSeriesSubplot strip) {
        List<Integer> members = strip.shownCoordinates(model, view);
        if (!bands.isEmpty()) {
            // The band of the setting before stays, paler, until this one's arrives.
            boolean stale = ensemble != null
                    && !ensemble.recipe()
                            .latestSetting()
                            .equals(samplePaths.recipe().latestSetting());
            surface.background(
                    panel.clip(),
                    List.of(panel, bands, members, stale),
                    () -> drawBands(surface, panel, strip, members, stale));
        }
        Dynamics dynamics = Dynamics.of(samplePaths.recipe().setting());
        for (int c : members.reversed()) {
            // What only events change moves in steps.
            boolean stepwise = IntegerValues.isIntegerValued(
                            dynamics, dynamics.coordinates().get(c))
                    || ZeroReachability.of(dynamics).isPureJump();
            for (SeriesLine line : lines(strip, c)) {
                boolean ofPath = line.coverage == AxisCoverage.EXCEPT_SPIKES && !line.track.equals(bands);
                Path2D drawn = panel.decimatedLine(
                        line.track, strip.positions(line.track, line.column), ofPath ? surface.resolution() : 1);
                surface.stroke(
                        stepwise && ofPath && strip != TimeSeriesSubplot.RATE ? PlotPanel.stepLine(drawn) : drawn,
                        line.pen);
            }
        }
    }

    /**
     * Overlapping tints would be muddy, so each band is opaque, with the narrower in front. All their edges are drawn
     * on top.
     */
    private void drawBands(
            Surface surface, PlotPanel panel, TimeSeriesSubplot strip, List<Integer> members, boolean stale) {
        int first = Math.max(0, bands.rowAt(panel.x().range().low()) - 1);
        int count = Math.min(bands.size(), bands.rowAt(panel.x().range().high()) + 1) - first;
        double paleness = stale ? 0.25 : 0;
        List<Integer> widestFirst = new ArrayList<>(members);
        widestFirst.sort(Comparator.<Integer>comparingDouble(c -> breadth(panel, strip, c))
                .reversed());
        for (int c : widestFirst) {
            double[] lows = lowEdge(strip, c);
            double[] highs = highEdge(strip, c);
            surface.fillCells(
                    panel.band(count, k -> bands.time(first + k), k -> lows[first + k], k -> highs[first + k]),
                    Marker.bandColour(Theme.mix(theme.series(c), theme.background, paleness), theme));
        }
        for (int c : members) {
            Pen pen = Marker.bandEdgePen(Theme.mix(theme.series(c), theme.background, paleness), theme);
            surface.stroke(panel.decimatedLine(bands, lowEdge(strip, c), 1), pen);
            surface.stroke(panel.decimatedLine(bands, highEdge(strip, c), 1), pen);
        }
    }

    private double[] lowEdge(TimeSeriesSubplot strip, int c) {
        return strip.positions(bands, BandRecorder.column(c, BandRecorder.LOW));
    }

    private double[] highEdge(TimeSeriesSubplot strip, int c) {
        return strip.positions(bands, BandRecorder.column(c, BandRecorder.HIGH));
    }

    /** Bands are compared by their height on the page, summed over this many times. */
    private static final int BREADTH_SAMPLES = 16;

    private double breadth(PlotPanel panel, TimeSeriesSubplot strip, int c) {
        double[] lows = lowEdge(strip, c);
        double[] highs = highEdge(strip, c);
        return IntStream.range(0, BREADTH_SAMPLES)
                .map(k -> k * (bands.size() - 1) / (BREADTH_SAMPLES - 1))
                .mapToDouble(
                        row -> panel.y().positionToPage(lows[row]) - panel.y().positionToPage(highs[row]))
                .sum();
    }
}
