package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.SamplePaths;
import brink.engine.record.BandRecorder;
import brink.engine.stats.TimeSeries;
import brink.expr.text.ExprPrinter;
import brink.expr.text.Names;
import brink.expr.text.Numbers;
import brink.model.Model;
import brink.model.counts.Counts;
import brink.model.equations.Coordinate;
import brink.model.recipe.Recipe;
import brink.plot.frame.Axis;
import brink.plot.frame.AxisQuantity;
import brink.plot.frame.AxisRange;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.LegendEntry;
import brink.plot.frame.Marker;
import brink.plot.frame.PlotPanel;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Populations over time: paths, their centre and the 5–95% band, with strips below for variables and ln X/t. */
public record TimeSeriesChart(
        SamplePaths samplePaths,
        @Nullable Ensemble ensemble,
        @Nullable PinnedRun pinnedRun,
        @Nullable Counts counts,
        ViewSettings view)
        implements Chart {
    /** Names at the lines' ends may take this share of the width. Longer ones are left to the legend. */
    private static final double MAX_LABEL_SHARE = 0.2;

    /** A result pinned behind the present one. */
    public record PinnedRun(SamplePaths samplePaths, Ensemble ensemble) {

        /** Where it has a coordinate of this name, if it has one. */
        OptionalInt column(Coordinate coordinate) {
            int index = samplePaths.recipe().model().equations().names().indexOf(coordinate.name());
            return index < 0 ? OptionalInt.empty() : OptionalInt.of(index);
        }

        boolean hasInColumn(Coordinate coordinate, int column) {
            return column(coordinate).equals(OptionalInt.of(column));
        }

        /** How it differs from the present run. */
        String legendLabel(Recipe now) {
            Recipe pinned = samplePaths.recipe();
            List<String> parts = new ArrayList<>();
            pinned.latestSetting()
                    .differencesFrom(now.latestSetting())
                    .forEach((name, value) -> parts.add(Names.pretty(name) + " = " + ExprPrinter.pretty(value)));
            if (!pinned.model().equations().equals(now.model().equations())) {
                parts.addFirst("other equations");
            }
            if (!pinned.run().equals(now.run())) {
                parts.add("other run settings");
            }
            return "pinned: " + (parts.isEmpty() ? "the same run" : String.join(", ", parts));
        }
    }

    private Model model() {
        return samplePaths.recipe().model();
    }

    @Override
    public String title() {
        return ChartKind.SERIES.title();
    }

    @Override
    public String caption() {
        return hasBand() ? "sample paths, and the middle and the 5–95% band of all paths" : "sample paths";
    }

    boolean hasBand() {
        return !view.isOn(ViewToggle.NO_BAND) && samplePaths.recipe().run().paths() > 1;
    }

    TimeSeries bands() {
        return ensemble != null && hasBand() ? ensemble.bands() : TimeSeries.EMPTY;
    }

    @Override
    public List<String> warnings() {
        return ensemble == null ? samplePaths.warnings() : ensemble.warnings();
    }

    @Override
    public List<LegendEntry> legend(Theme theme) {
        return IntStream.range(0, model().coordinates().size())
                .mapToObj(c -> LegendEntry.of(model(), c, theme))
                .toList();
    }

    private List<Integer> coordinatesIn(TimeSeriesSubplot strip) {
        return strip.shownCoordinates(model(), view);
    }

    private List<TimeSeriesSubplot> subplots() {
        if (model().species().isEmpty()) {
            return List.of(TimeSeriesSubplot.VARIABLES);
        }
        List<TimeSeriesSubplot> strips = new ArrayList<>();
        strips.add(view.isOn(ViewToggle.LOG) ? TimeSeriesSubplot.LOG : TimeSeriesSubplot.LINEAR);
        if (view.isOn(ViewToggle.LOG_RATE)) {
            strips.add(TimeSeriesSubplot.RATE);
        }
        if (!coordinatesIn(TimeSeriesSubplot.VARIABLES).isEmpty()) {
            strips.add(TimeSeriesSubplot.VARIABLES);
        }
        return strips;
    }

    private AxisQuantity quantity(TimeSeriesSubplot strip) {
        return switch (strip) {
            case RATE -> new AxisQuantity("log_rate", "ln X / t");
            case VARIABLES -> new AxisQuantity("variables", "level");
            case LINEAR, LOG -> AxisQuantity.DENSITY;
        };
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        List<TimeSeriesSubplot> strips = subplots();
        TimeSeriesAnnotations marks =
                new TimeSeriesAnnotations(canvas, samplePaths, view, coordinatesIn(TimeSeriesSubplot.LINEAR));
        TimeSeriesLines lines = new TimeSeriesLines(this, canvas, marks.hasPredictions());
        AxisRange run = new AxisRange(samplePaths.from(), samplePaths.to());
        ChartCanvas.AxisSpec time = counts == null
                ? new ChartCanvas.AxisSpec("series.t", AxisQuantity.TIME, run, false, true)
                : CountMarkers.timeAxis(
                        "series.t", counts, samplePaths.from() == 0 ? run.including(counts.lastTime()) : run);
        AxisRange times = canvas.range(time);
        List<ChartCanvas.AxisSpec> scales = strips.stream()
                .map(strip -> new ChartCanvas.AxisSpec(
                        "series." + strip.name().toLowerCase(Locale.ROOT),
                        quantity(strip),
                        withCounts(lines.range(strip, times), strip),
                        strip == TimeSeriesSubplot.LOG,
                        false))
                .toList();
        List<LegendEntry> keys = new ArrayList<>(lines.legendEntries());
        keys.addAll(marks.legendEntries(times));
        if (counts != null) {
            keys.add(CountMarkers.legendEntry(
                    Marker.RING, model().coordinates().size() == 1 ? canvas.theme.series(0) : canvas.theme.muted));
        }
        double peak = strips.getFirst() == TimeSeriesSubplot.LINEAR ? lines.peak(times) : Double.NEGATIVE_INFINITY;
        boolean offScale = peak > canvas.range(scales.getFirst()).high();
        if (offScale) {
            keys.add(new LegendEntry(
                    "off the scale, up to " + Numbers.pretty(peak, 2),
                    Marker.TRIANGLE_UP,
                    new Pen(canvas.theme.muted, 1)));
        }
        double labelWidth = model().coordinates().stream()
                .filter(view::shows)
                .mapToDouble(c -> canvas.surface.width(Names.pretty(c.name()), canvas.textStyle(0)) + 5)
                .max()
                .orElse(0);
        boolean labelled = model().coordinates().size() > 1 && labelWidth <= MAX_LABEL_SHARE * bounds.getWidth();
        List<PlotPanel> panels = canvas.drawFrame(bounds, keys, time, scales, labelled ? labelWidth + 2 : 0);
        for (int k = 0; k < strips.size(); k++) {
            TimeSeriesSubplot strip = strips.get(k);
            PlotPanel panel = panels.get(k);
            canvas.surface.clipped(panel.clip(), () -> lines.draw(canvas.surface, panel, strip));
            if (labelled) {
                labelLineEnds(canvas, panel, strip);
            }
        }
        marks.draw(panels.getFirst());
        if (counts != null) {
            double[] when = counts.times();
            for (int c : coordinatesIn(TimeSeriesSubplot.LINEAR)) {
                double[] observed =
                        CountMarkers.countsOf(counts, model().coordinates().get(c));
                CountMarkers.draw(
                        canvas,
                        panels.getFirst(),
                        CountMarkers.legendEntry(Marker.ofSeries(c), canvas.theme.series(c)),
                        observed.length,
                        k -> when[k],
                        k -> observed[k]);
            }
        }
        if (offScale) {
            lines.drawOffScaleMarkers(canvas, panels.getFirst());
        }
    }

    private AxisRange withCounts(AxisRange heights, TimeSeriesSubplot strip) {
        AxisRange range = heights;
        if (strip == TimeSeriesSubplot.LINEAR || strip == TimeSeriesSubplot.LOG) {
            for (int c : coordinatesIn(strip)) {
                for (double count :
                        CountMarkers.countsOf(counts, model().coordinates().get(c))) {
                    range = range.including(Axis.position(count, strip == TimeSeriesSubplot.LOG));
                }
            }
        }
        return range;
    }

    /** Names each line at its end, so that colour does not stand alone. */
    private void labelLineEnds(ChartCanvas canvas, PlotPanel panel, TimeSeriesSubplot strip) {
        Rectangle2D area = panel.area();
        boolean ofBand = view.paths() != 1 && !bands().isEmpty();
        TimeSeries track = ofBand ? bands() : samplePaths.path();
        int row = Math.min(track.size() - 1, track.rowAt(panel.x().range().high()));
        ToDoubleFunction<Integer> height = c -> panel.y()
                .positionToPage(strip.positions(track, ofBand ? BandRecorder.column(c, BandRecorder.MEDIAN) : c)[row]);
        List<Integer> upwards = coordinatesIn(strip).stream()
                .filter(c -> !Double.isNaN(height.applyAsDouble(c)))
                .sorted(Comparator.comparingDouble(height).reversed())
                .toList();
        double pitch = 1.15 * canvas.textSize();
        double floor = area.getMaxY() - 1;
        if (upwards.size() * pitch > area.getHeight() + pitch / 2) {
            return;
        }
        // From the bottom up, each name goes as near its line as the one below and the room for those above allow.
        for (int k = 0; k < upwards.size(); k++) {
            int c = upwards.get(k);
            double ceiling = area.getMinY() + (upwards.size() - k - 0.6) * pitch;
            floor = Math.max(ceiling, Math.min(floor, height.applyAsDouble(c) + 0.3 * pitch));
            canvas.surface.text(
                    Names.pretty(model().coordinates().get(c).name()),
                    area.getMaxX() + 4,
                    floor,
                    canvas.textStyle(canvas.theme.series(c)),
                    0);
            floor -= pitch;
        }
    }

    /** The pointer snaps to a sample time of the band within this many pixels. */
    private static final double SNAP_DISTANCE = 4;

    /** The path's sample at that time may be earlier by a rounding error. */
    private static final double JUST_BEFORE = 1 - 1e-12;

    /** Later times are given no date. */
    private static final double LAST_DATED_TIME = 1e7;

    @Override
    public List<String> tooltip(PlotPanel panel, double pageX, double pageY) {
        TimeSeries path = samplePaths.path();
        TimeSeries bands = bands();
        // The band has fewer samples than the path. Its numbers are given only at one of its own times.
        int next = bands.rowAt(panel.x().pageToValue(pageX));
        boolean onBand = next < bands.size() && panel.x().positionToPage(bands.time(next)) - pageX < SNAP_DISTANCE;
        int row = path.rowAt(onBand ? bands.time(next) * JUST_BEFORE : panel.x().pageToValue(pageX));
        if (row == path.size()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("t = " + Numbers.pretty(path.time(row), 6)
                + (counts == null || counts.origin() == 0 || path.time(row) > LAST_DATED_TIME
                        ? ""
                        : " (" + counts.formatTime(Math.floor(path.time(row))) + ")")));

        for (int c : Stream.concat(
                        coordinatesIn(TimeSeriesSubplot.LINEAR).stream(),
                        coordinatesIn(TimeSeriesSubplot.VARIABLES).stream())
                .toList()) {
            lines.add(Names.pretty(model().coordinates().get(c).name()) + " = " + formatValue(path, c, row)
                    + (onBand ? bandSummary(bands, c, next) : ""));
        }
        return lines;
    }

    private static String bandSummary(TimeSeries bands, int c, int row) {
        return "    mean " + formatValue(bands, BandRecorder.column(c, BandRecorder.MEAN), row) + ", median "
                + formatValue(bands, BandRecorder.column(c, BandRecorder.MEDIAN), row) + ", "
                + formatValue(bands, BandRecorder.column(c, BandRecorder.LOW), row) + " to "
                + formatValue(bands, BandRecorder.column(c, BandRecorder.HIGH), row);
    }

    /** A density with a lower log than this is near underflow, and is printed from its log. */
    private static final double UNDERFLOW_LOG = -700;

    private static String formatValue(TimeSeries track, int column, int row) {
        return track.log(column, row) < UNDERFLOW_LOG
                ? Numbers.fromLog(track.log(column, row), 3)
                : Numbers.pretty(track.value(column, row), 3);
    }

    @Override
    public ChartTable table() {
        return table(requireNonNull(ensemble));
    }

    /** Time, then each coordinate's first path, mean and quantiles. */
    public static ChartTable table(Ensemble ensemble) {
        List<String> header = new ArrayList<>(List.of("t"));
        ensemble.recipe()
                .model()
                .equations()
                .names()
                .forEach(name -> BandRecorder.SUFFIXES.forEach(suffix -> header.add(name + suffix)));
        TimeSeries bands = ensemble.bands();
        return new ChartTable(header, bands.size(), row -> {
            List<Object> cells = new ArrayList<>(List.of(bands.time(row)));
            for (int column = 0; column < header.size() - 1; column++) {
                cells.add(ValueWithLog.at(bands, column, row));
            }
            return cells;
        });
    }
}
