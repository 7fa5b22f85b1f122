package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.Traces;
import brink.engine.record.Bands;
import brink.engine.stats.Track;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Coordinate;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.counts.Counts;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Key;
import brink.plot.frame.Marker;
import brink.plot.frame.Panel;
import brink.plot.frame.Quantity;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.Toggle;
import brink.plot.view.View;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Populations over time: paths, their centre and the 5–95% band, with strips below for variables and ln X/t. */
public record SeriesChart(
        Traces traces,
        @Nullable Ensemble ensemble,
        @Nullable Ghost ghost,
        @Nullable Counts counts,
        View view) implements Chart {
    /** Names at the lines' ends may take this share of the width. Longer ones are left to the legend. */
    private static final double NAMES = 0.2;

    /** A result pinned behind the present one. */
    public record Ghost(Traces traces, Ensemble ensemble) {
        /** Where it has a coordinate of this name, or -1. */
        int column(Coordinate coordinate) {
            return traces.recipe().model().equations().names().indexOf(coordinate.name());
        }

        /** How it differs from the present run. */
        String words(Recipe now) {
            Recipe pinned = traces.recipe();
            List<String> parts = new ArrayList<>();
            pinned.latest()
                    .differences(now.latest())
                    .forEach((name, value) -> parts.add(Names.pretty(name) + " = " + Printer.pretty(value)));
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
        return traces.recipe().model();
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
        return !view.is(Toggle.NO_BAND) && traces.recipe().run().paths() > 1;
    }

    Track bands() {
        return ensemble != null && hasBand() ? ensemble.bands() : Track.EMPTY;
    }

    @Override
    public List<String> warnings() {
        return ensemble == null ? traces.warnings() : ensemble.warnings();
    }

    @Override
    public List<Key> legend(Theme theme) {
        return IntStream.range(0, model().coordinates().size())
                .mapToObj(c -> Key.of(model(), c, theme))
                .toList();
    }

    private List<Integer> members(Strip strip) {
        return strip.members(model(), view);
    }

    private List<Strip> strips() {
        return Stream.of(view.is(Toggle.LOG) ? Strip.LOG : Strip.LINEAR, Strip.RATE, Strip.VARIABLES)
                .filter(strip -> model().species().isEmpty()
                        ? strip == Strip.VARIABLES
                        : strip == Strip.RATE
                                ? view.is(Toggle.LOG_RATE)
                                : strip != Strip.VARIABLES || !members(strip).isEmpty())
                .toList();
    }

    private Quantity quantity(Strip strip) {
        return switch (strip) {
            case RATE -> new Quantity("log_rate", "ln X / t");
            case VARIABLES -> new Quantity("variables", "level");
            case LINEAR, LOG -> Quantity.DENSITY;
        };
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        List<Strip> strips = strips();
        SeriesMarks marks = new SeriesMarks(canvas, traces, view, members(Strip.LINEAR));
        SeriesLines lines = new SeriesLines(this, canvas, marks.predicts());
        Range run = new Range(traces.from(), traces.to());
        ChartCanvas.Scale time = counts == null
                ? new ChartCanvas.Scale("series.t", Quantity.TIME, run, false, true)
                : CountMarks.time("series.t", counts, traces.from() == 0 ? run.with(counts.end()) : run);
        Range times = canvas.range(time);
        List<ChartCanvas.Scale> scales = strips.stream()
                .map(strip -> new ChartCanvas.Scale(
                        "series." + strip.name().toLowerCase(Locale.ROOT),
                        quantity(strip),
                        withCounts(lines.range(strip, times), strip),
                        strip == Strip.LOG,
                        false))
                .toList();
        List<Key> keys = new ArrayList<>(lines.keys());
        keys.addAll(marks.keys(times));
        if (counts != null) {
            keys.add(CountMarks.key(
                    Marker.RING, model().coordinates().size() == 1 ? canvas.theme.series(0) : canvas.theme.muted));
        }
        double peak = strips.getFirst() == Strip.LINEAR ? lines.peak(times) : Double.NEGATIVE_INFINITY;
        boolean cut = peak > canvas.range(scales.getFirst()).high();
        if (cut) {
            keys.add(new Key(
                    "off the scale, up to " + Numbers.pretty(peak, 2), Marker.UP, new Pen(canvas.theme.muted, 1)));
        }
        double names = model().coordinates().stream()
                .filter(view::shows)
                .mapToDouble(c -> canvas.surface.width(Names.pretty(c.name()), canvas.style(0)) + 5)
                .max()
                .orElse(0);
        boolean named = model().coordinates().size() > 1 && names <= NAMES * bounds.getWidth();
        List<Panel> panels = canvas.frame(bounds, keys, time, scales, named ? names + 2 : 0);
        for (int k = 0; k < strips.size(); k++) {
            Strip strip = strips.get(k);
            Panel panel = panels.get(k);
            canvas.surface.clipped(panel.clip(), () -> lines.draw(canvas.surface, panel, strip));
            if (named) {
                nameLines(canvas, panel, strip);
            }
        }
        marks.draw(panels.getFirst());
        if (counts != null) {
            double[] when = counts.times();
            for (int c : members(Strip.LINEAR)) {
                double[] own = CountMarks.of(counts, model().coordinates().get(c));
                CountMarks.draw(
                        canvas,
                        panels.getFirst(),
                        CountMarks.key(Marker.ofSeries(c), canvas.theme.series(c)),
                        own.length,
                        k -> when[k],
                        k -> own[k]);
            }
        }
        if (cut) {
            lines.drawExits(canvas, panels.getFirst());
        }
    }

    private Range withCounts(Range heights, Strip strip) {
        return strip != Strip.LINEAR && strip != Strip.LOG
                ? heights
                : members(strip).stream()
                        .flatMapToDouble(c -> Arrays.stream(
                                CountMarks.of(counts, model().coordinates().get(c))))
                        .mapToObj(count -> strip == Strip.LOG ? Math.log10(count) : count)
                        .reduce(heights, Range::with, Range::with);
    }

    /** Names each line at its end, so that colour does not stand alone. */
    private void nameLines(ChartCanvas canvas, Panel panel, Strip strip) {
        Rectangle2D area = panel.area();
        boolean ofBand = view.paths() != 1 && !bands().isEmpty();
        Track track = ofBand ? bands() : traces.path();
        int row = Math.min(track.size() - 1, track.rowAt(panel.x().range().high()));
        ToDoubleFunction<Integer> height = c -> panel.y()
                .toPage(strip.of(track, ofBand ? Bands.column(c, Bands.MEDIAN) : c)
                        .applyAsDouble(row));
        List<Integer> upwards = members(strip).stream()
                .filter(c -> !Double.isNaN(height.applyAsDouble(c)))
                .sorted(Comparator.comparingDouble(height).reversed())
                .toList();
        double pitch = 1.15 * canvas.size();
        double floor = area.getMaxY() - 1;
        for (int k = 0; k < upwards.size() && upwards.size() * pitch <= area.getHeight() + pitch / 2; k++) {
            int c = upwards.get(k);
            double ceiling = area.getMinY() + (upwards.size() - k - 0.6) * pitch;
            floor = Math.max(ceiling, Math.min(floor, height.applyAsDouble(c) + 0.3 * pitch));
            canvas.surface.text(
                    Names.pretty(model().coordinates().get(c).name()),
                    area.getMaxX() + 4,
                    floor,
                    canvas.style(canvas.theme.series(c)),
                    0);
            floor -= pitch;
        }
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        Track path = traces.path();
        Track bands = bands();
        // The band has fewer samples than the path. Its numbers are given only at one of its own times.
        int next = bands.rowAt(panel.x().toValue(pageX));
        int at = next < bands.size() && panel.x().toPage(bands.time(next)) - pageX < 4 ? next : bands.size();
        int row = path.rowAt(
                at < bands.size() ? bands.time(at) * (1 - 1e-12) : panel.x().toValue(pageX));
        if (row == path.size()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("t = " + Numbers.pretty(path.time(row), 6)
                + (counts == null || counts.origin() == 0 || path.time(row) > 1e7
                        ? ""
                        : " (" + counts.when(Math.floor(path.time(row))) + ")")));

        for (int c : Stream.concat(members(Strip.LINEAR).stream(), members(Strip.VARIABLES).stream())
                .toList()) {
            IntFunction<String> statistic = which -> number(bands, Bands.column(c, which), at);
            lines.add(Names.pretty(model().coordinates().get(c).name()) + " = " + number(path, c, row)
                    + (at == bands.size()
                            ? ""
                            : "    mean " + statistic.apply(Bands.MEAN) + ", median " + statistic.apply(Bands.MEDIAN)
                                    + ", " + statistic.apply(Bands.LOW) + " to " + statistic.apply(Bands.HIGH)));
        }
        return lines;
    }

    private static String number(Track track, int column, int row) {
        return track.log(column, row) < -700
                ? Numbers.fromLog(track.log(column, row), 3)
                : Numbers.pretty(track.value(column, row), 3);
    }

    @Override
    public Table table() {
        return table(requireNonNull(ensemble));
    }

    /** Time, then each coordinate's first path, mean and quantiles. */
    public static Table table(Ensemble ensemble) {
        List<String> header = new ArrayList<>(List.of("t"));
        ensemble.recipe()
                .model()
                .equations()
                .names()
                .forEach(name -> Bands.SUFFIXES.forEach(suffix -> header.add(name + suffix)));
        Track bands = ensemble.bands();
        return new Table(
                header,
                bands.size(),
                row -> IntStream.range(-1, header.size() - 1)
                        .<Object>mapToObj(column -> column < 0 ? bands.time(row) : Density.at(bands, column, row))
                        .toList());
    }
}
