package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.paths.Ensemble;
import brink.analysis.paths.Traces;
import brink.analysis.paths.Traces.Overlay;
import brink.engine.record.Bands;
import brink.engine.stats.Track;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Printer;
import brink.model.Coordinate;
import brink.model.Model;
import brink.model.Recipe;
import brink.plot.frame.Axis;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.Toggle;
import brink.plot.view.View;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Populations over time: one path, the median and the 5–95% band, with strips below for variables and ln X/t. */
public final class SeriesChart implements Chart {

    private static final double STRIP_GAP = 16;

    private final Traces traces;
    private final @Nullable Ensemble ensemble;
    private final @Nullable Ghost ghost;
    private final View view;
    private final Model model;
    private final List<Coordinate> coordinates;

    /** A result pinned behind the present one. */
    public record Ghost(Traces traces, Ensemble ensemble) {}

    /** The three kinds of panel, each with its way of placing a number. */
    private enum Strip {
        LINEAR,
        LOG,
        VARIABLES,
        RATE;

        IntToDoubleFunction of(Track track, int column) {
            return switch (this) {
                case LOG -> row -> track.log(column, row) / Axis.LN_TEN;
                case RATE -> row -> track.time(row) == 0 ? Double.NaN : track.log(column, row) / track.time(row);
                default -> row -> track.value(column, row);
            };
        }
    }

    /** A line to draw. The axis is fitted only to those with {@code counts}. */
    private record Line(Track track, int column, Pen pen, boolean counts) {}

    public SeriesChart(Traces traces, @Nullable Ensemble ensemble, @Nullable Ghost ghost, View view) {
        this.traces = traces;
        this.ensemble = ensemble;
        this.ghost = ghost;
        this.view = view;
        model = traces.recipe().model();
        coordinates = model.coordinates();
    }

    public Traces traces() {
        return traces;
    }

    @Override
    public String title() {
        return ChartKind.SERIES.title();
    }

    @Override
    public String caption() {
        return hasBand() ? "one path, median, 5–95% of paths" : "one path";
    }

    private boolean hasBand() {
        return !view.is(Toggle.NO_BAND) && traces.recipe().run().paths() > 1;
    }

    @Override
    public String shortCaption() {
        return hasBand() ? "path, median, 5–95%" : caption();
    }

    @Override
    public List<String> warnings() {
        return ensemble == null ? traces.warnings() : ensemble.warnings();
    }

    @Override
    public List<Key> legend(Theme theme) {
        return IntStream.range(0, coordinates.size())
                .mapToObj(c -> Key.of(model, c, theme))
                .toList();
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        List<Strip> strips = Stream.of(view.is(Toggle.LOG) ? Strip.LOG : Strip.LINEAR, Strip.RATE, Strip.VARIABLES)
                .filter(strip -> model.species().isEmpty()
                        ? strip == Strip.VARIABLES
                        : strip == Strip.RATE
                                ? view.is(Toggle.LOG_RATE)
                                : strip != Strip.VARIABLES || !members(strip).isEmpty())
                .toList();
        Rectangle2D all = ChartCanvas.insetUnderNotes(bounds);
        double small = Math.rint(all.getHeight() * (strips.size() == 2 ? 0.25 : 0.19));
        double top = all.getY();
        for (Strip strip : strips) {
            double height =
                    strip == strips.getFirst() ? all.getHeight() - (strips.size() - 1) * (small + STRIP_GAP) : small;
            drawStrip(
                    canvas,
                    strip,
                    new Rectangle2D.Double(all.getX(), top, all.getWidth(), height),
                    strip == strips.getLast());
            top += height + STRIP_GAP;
        }
    }

    private List<Integer> members(Strip strip) {
        return IntStream.range(0, coordinates.size())
                .filter(c ->
                        view.shows(coordinates.get(c)) && coordinates.get(c).isSpecies() == (strip != Strip.VARIABLES))
                .boxed()
                .toList();
    }

    private void drawStrip(ChartCanvas canvas, Strip strip, Rectangle2D area, boolean last) {
        ChartCanvas.Scale time = new ChartCanvas.Scale(
                "series.t", last ? "time t" : "", new Range(traces.from(), traces.to()), false, true);
        Range shown = canvas.range(time);
        List<Line> lines = lines(strip, canvas.theme);
        Track bands = ensemble != null && hasBand() ? ensemble.bands() : Track.EMPTY;
        Range data = strip == Strip.LINEAR || strip == Strip.RATE ? Range.NOTHING.with(0) : Range.NOTHING;
        // ln X/t starts wild; its limit is what matters.
        Range counted = strip == Strip.RATE ? new Range(shown.low() + shown.length() / 10, shown.high()) : shown;
        for (Line line : lines) {
            data = line.counts ? data.with(extent(line.track, strip.of(line.track, line.column), counted)) : data;
        }
        for (int c : bands.isEmpty() ? List.<Integer>of() : members(strip)) {
            data = data.with(extent(bands, strip.of(bands, Bands.column(c, Bands.LOW)), counted))
                    .with(extent(bands, strip.of(bands, Bands.column(c, Bands.HIGH)), counted));
        }
        String label = strip == Strip.RATE ? "ln X / t" : strip == Strip.VARIABLES ? "variables" : "density";
        Panel panel = canvas.frame(
                area,
                time,
                new ChartCanvas.Scale(
                        "series." + strip.name().toLowerCase(Locale.ROOT), label, data, strip == Strip.LOG, false));
        List<Key> notes = new ArrayList<>();
        SeriesMarks marks = new SeriesMarks(canvas, panel, traces);
        canvas.surface.clipped(panel.clip(), () -> {
            if (!bands.isEmpty()) {
                members(strip).forEach(c -> drawBand(canvas, panel, strip, bands, c));
            }
            for (Line line : lines) {
                Path2D drawn = panel.series(line.track, strip.of(line.track, line.column), canvas.surface.resolution());
                boolean steps = line.counts && strip != Strip.RATE && marks.isStepped(line.track, line.column);
                canvas.surface.stroke(steps ? Panel.stairs(drawn) : drawn, line.pen);
            }
            if (strip == Strip.LINEAR || strip == Strip.LOG) {
                marks.changes();
                if (view.is(Toggle.EVENTS)) {
                    marks.events();
                }
                notes.addAll(marks.predictions(members(strip)));
                notes.addAll(overlayKeys(canvas.theme));
            }
        });
        if (strip == Strip.LOG) {
            notes.addAll(marks.ends(members(strip)));
        }
        canvas.notes(panel, notes);
        nameLines(canvas, panel, strip);
    }

    private List<Line> lines(Strip strip, Theme theme) {
        List<Line> lines = new ArrayList<>();
        for (int c : members(strip)) {
            int colour = theme.series(c);
            int pinned = ghost == null
                    ? -1
                    : ghost.traces
                            .recipe()
                            .model()
                            .equations()
                            .names()
                            .indexOf(coordinates.get(c).name());
            if (ghost != null && pinned >= 0) {
                int pale = Theme.mix(Theme.mix(colour, theme.axis, 0.6), theme.paper, 0.4);
                lines.addFirst(new Line(ghost.traces.path(), pinned, new Pen(pale, 1), true));
                if (hasBand()) {
                    lines.addFirst(new Line(
                            ghost.ensemble.bands(), Bands.column(pinned, Bands.MEDIAN), new Pen(pale, 1.5), false));
                }
            }
            lines.add(new Line(traces.path(), c, new Pen(colour, 1.1), true));
            traces.overlays()
                    .forEach((overlay, track) -> lines.add(new Line(track, c, pen(overlay, colour, theme), true)));
            if (view.is(Toggle.RUNNING_AVERAGE) && strip != Strip.RATE) {
                lines.add(new Line(traces.path(), coordinates.size() + c, averagePen(colour, theme), false));
            }
        }
        return lines;
    }

    static Pen pen(Overlay overlay, int colour, Theme theme) {
        return switch (overlay) {
            case NOISE_FREE -> new Pen(Theme.mix(colour, theme.ink, 0.35), 1.8, Pen.Dash.LONG);
            case SECOND_START -> new Pen(Theme.mix(colour, theme.paper, 0.45), 1);
            case HALF_STEP -> new Pen(Theme.mix(colour, theme.ink, 0.7), 0.6);
        };
    }

    private static Pen averagePen(int colour, Theme theme) {
        return new Pen(Theme.mix(colour, theme.ink, 0.35), 2.4);
    }

    private List<Key> overlayKeys(Theme theme) {
        List<Key> keys = new ArrayList<>();
        traces.overlays()
                .keySet()
                .forEach(overlay -> keys.add(new Key(
                        switch (overlay) {
                            case NOISE_FREE -> "noise-free path";
                            case SECOND_START -> "second start, same noise (pale)";
                            case HALF_STEP -> "half the step, same noise (thin)";
                        },
                        pen(overlay, theme.muted, theme),
                        "")));
        if (view.is(Toggle.RUNNING_AVERAGE)) {
            keys.add(new Key("running time average (thick)", averagePen(theme.muted, theme), ""));
        }
        if (ghost != null) {
            keys.add(new Key(
                    "pinned: " + pinnedDifference(ghost.traces.recipe()),
                    new Pen(Theme.mix(theme.axis, theme.paper, 0.4), 1.5),
                    ""));
        }
        return keys;
    }

    private String pinnedDifference(Recipe pinned) {
        List<String> parts = new ArrayList<>();
        pinned.latest()
                .differences(traces.recipe().latest())
                .forEach((name, value) -> parts.add(Names.pretty(name) + " = " + Printer.pretty(value)));
        if (!pinned.model().equations().equals(model.equations())) {
            parts.addFirst("other equations");
        }
        if (!pinned.run().equals(traces.recipe().run())) {
            parts.add("other run settings");
        }
        return parts.isEmpty() ? "the same run" : String.join(", ", parts);
    }

    private void drawBand(ChartCanvas canvas, Panel panel, Strip strip, Track bands, int c) {
        // The band of the setting before stays, paler, until this one's arrives.
        double strength = requireNonNull(ensemble).recipe().equals(traces.recipe()) ? 1 : 0.55;
        int first = Math.max(0, bands.rowAt(panel.x().range().low()) - 1);
        int count = Math.min(bands.size(), bands.rowAt(panel.x().range().high()) + 1) - first;
        IntToDoubleFunction low = strip.of(bands, Bands.column(c, Bands.LOW));
        IntToDoubleFunction high = strip.of(bands, Bands.column(c, Bands.HIGH));
        int colour = canvas.theme.series(c);
        canvas.surface.fill(
                panel.band(
                        count,
                        k -> bands.time(first + k),
                        k -> low.applyAsDouble(first + k),
                        k -> high.applyAsDouble(first + k)),
                Theme.faded(colour, 0.13 * strength));
        canvas.surface.stroke(
                panel.series(bands, strip.of(bands, Bands.column(c, Bands.MEDIAN)), 1),
                new Pen(Theme.faded(colour, 0.5 * strength), 1.8));
    }

    /** Names each line at its end, so that colour does not stand alone. */
    private void nameLines(ChartCanvas canvas, Panel panel, Strip strip) {
        int row = Math.min(
                traces.path().size() - 1, traces.path().rowAt(panel.x().range().high()));
        ToDoubleFunction<Integer> height = c -> Math.clamp(
                panel.y().toPage(strip.of(traces.path(), c).applyAsDouble(row)),
                panel.area().getMinY(),
                panel.area().getMaxY());
        double floor = panel.area().getMaxY() + 2;
        for (int c : members(strip).stream()
                .filter(c -> !Double.isNaN(height.applyAsDouble(c)))
                .sorted(Comparator.comparingDouble(height).reversed())
                .toList()) {
            Style style = new Style(11.5, canvas.theme.series(c));
            floor = Math.min(floor, height.applyAsDouble(c) + 4);
            canvas.surface.text(
                    canvas.surface.fit(Names.pretty(coordinates.get(c).name()), style, ChartCanvas.RIGHT - 4),
                    panel.area().getMaxX() + 4,
                    floor,
                    style,
                    0);
            floor -= 11;
        }
    }

    private static Range extent(Track track, IntToDoubleFunction position, Range times) {
        Range range = Range.NOTHING;
        for (int row = track.rowAt(times.low()); row < track.size() && track.time(row) <= times.high(); row++) {
            range = range.with(position.applyAsDouble(row));
        }
        return range;
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        Track path = traces.path();
        Track bands = ensemble != null && hasBand() ? ensemble.bands() : Track.EMPTY;
        // The band has fewer samples than the path. Its numbers are given only at one of its own times.
        int next = bands.rowAt(panel.x().toValue(pageX));
        int at = next < bands.size() && panel.x().toPage(bands.time(next)) - pageX < 4 ? next : bands.size();
        int row = path.rowAt(
                at < bands.size() ? bands.time(at) * (1 - 1e-12) : panel.x().toValue(pageX));
        if (row == path.size()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("t = " + Numbers.pretty(path.time(row), 6)));

        for (int c : Stream.concat(members(Strip.LINEAR).stream(), members(Strip.VARIABLES).stream())
                .toList()) {
            IntFunction<String> statistic = which -> number(bands, Bands.column(c, which), at);
            lines.add(Names.pretty(coordinates.get(c).name()) + " = " + number(path, c, row)
                    + (at == bands.size()
                            ? ""
                            : "    median " + statistic.apply(Bands.MEDIAN) + ", " + statistic.apply(Bands.LOW) + " to "
                                    + statistic.apply(Bands.HIGH)));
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
