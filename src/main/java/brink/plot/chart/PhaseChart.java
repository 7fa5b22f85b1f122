package brink.plot.chart;

import static java.util.Objects.requireNonNull;

import brink.analysis.Truth;
import brink.analysis.flow.Field;
import brink.analysis.paths.Ensemble;
import brink.analysis.paths.Traces;
import brink.engine.record.Bands;
import brink.engine.stats.Track;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Model;
import brink.plot.frame.Axis;
import brink.plot.frame.Cells;
import brink.plot.frame.Chart;
import brink.plot.frame.ChartCanvas;
import brink.plot.frame.Contour;
import brink.plot.frame.Panel;
import brink.plot.frame.Range;
import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Surface;
import brink.plot.surface.Theme;
import brink.plot.view.ChartKind;
import brink.plot.view.Toggle;
import brink.plot.view.View;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two coordinates against each other: the path, the ensemble's density, and the noise-free nullclines and equilibria.
 */
public final class PhaseChart implements Chart {

    private static final int MAX_POINTS = 1200;
    private static final int SHADES = 14;

    private final Traces traces;
    private final @Nullable Ensemble ensemble;
    private final SeriesChart.@Nullable Ghost ghost;
    private final List<Coordinate> coordinates;
    private final int across;
    private final int up;
    private final boolean logAcross;
    private final boolean logUp;

    /** The model must have two coordinates or more. */
    public PhaseChart(Traces traces, @Nullable Ensemble ensemble, SeriesChart.@Nullable Ghost ghost, View view) {
        this.traces = traces;
        this.ensemble = ensemble;
        this.ghost = ghost;
        Model model = traces.recipe().model();
        coordinates = model.coordinates();
        across = model.equations().names().indexOf(view.axes().phase(model).get(0));
        up = model.equations().names().indexOf(view.axes().phase(model).get(1));
        logAcross = view.is(Toggle.PHASE_LOG) && coordinates.get(across).isSpecies();
        logUp = view.is(Toggle.PHASE_LOG) && coordinates.get(up).isSpecies();
    }

    @Override
    public String title() {
        return ChartKind.PHASE.title();
    }

    @Override
    public String caption() {
        return traces.field() == null
                ? "shade: all paths · no fixed equilibria"
                : "shade: all paths · dashed: nullclines" + (coordinates.size() > 2 ? " (others at equilibrium)" : "")
                        + " · ● stable, ○ not";
    }

    @Override
    public List<String> warnings() {
        return ensemble == null ? traces.warnings() : ensemble.warnings();
    }

    @Override
    public List<Key> legend(Theme theme) {
        return List.of();
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        Panel panel = canvas.frame(ChartCanvas.inset(bounds), scale(across, logAcross), scale(up, logUp));
        Surface surface = canvas.surface;
        Theme theme = canvas.theme;
        Field field = traces.field();
        surface.clipped(panel.clip(), () -> {
            if (ensemble != null) {
                drawCloud(canvas, panel, ensemble.cloud());
            }
            if (ghost != null
                    && ghost.traces()
                            .recipe()
                            .model()
                            .equations()
                            .names()
                            .equals(traces.recipe().model().equations().names())) {
                surface.stroke(curve(panel, ghost.traces().path()), new Pen(Theme.faded(theme.axis, 0.4), 0.7));
            }
            traces.overlays()
                    .forEach((overlay, track) ->
                            surface.stroke(curve(panel, track), SeriesChart.pen(overlay, theme.series(3), theme)));
            surface.stroke(curve(panel, traces.path()), new Pen(Theme.faded(theme.ink, 0.55), 0.7));
            for (int c : field == null ? new int[0] : new int[] {across, up}) {
                surface.stroke(
                        nullcline(panel, requireNonNull(field), c), new Pen(theme.series(c), 1.4, Pen.Dash.DASHED));
            }
        });
        for (Field.Equilibrium equilibrium : field == null ? List.<Field.Equilibrium>of() : field.equilibria()) {
            boolean stable = equilibrium.stable() == Truth.TRUE;
            page(panel, equilibrium.point())
                    .ifPresent(at -> surface.dot(
                            at.getX(),
                            at.getY(),
                            stable ? 4.5 : 3.7,
                            stable ? theme.ink : theme.paper,
                            stable ? theme.paper : theme.ink));
        }
        markStart(canvas, panel, traces.path(), theme.ink);
        Optional.ofNullable(traces.overlays().get(Traces.Overlay.SECOND_START))
                .ifPresent(track -> markStart(canvas, panel, track, theme.series(3)));
    }

    private void markStart(ChartCanvas canvas, Panel panel, Track track, int colour) {
        int row = traces.from() == 0 ? 0 : track.size() - 1;
        page(
                        panel,
                        IntStream.range(0, coordinates.size())
                                .mapToDouble(c -> track.value(c, row))
                                .toArray())
                .ifPresent(at -> {
                    Shape square = new Rectangle2D.Double(at.getX() - 3.5, at.getY() - 3.5, 7, 7);
                    canvas.surface.fill(square, canvas.theme.paper);
                    canvas.surface.stroke(square, new Pen(colour, 1.5));
                    canvas.surface.tag(
                            row == 0 ? "start" : "now",
                            at.getX() + 9,
                            at.getY() - 3,
                            new Style(10.5, canvas.theme.muted),
                            0,
                            canvas.theme);
                });
    }

    private Optional<Point2D> page(Panel panel, double[] state) {
        return Optional.<Point2D>of(new Point2D.Double(
                        panel.x().place(state[across]), panel.y().place(state[up])))
                .filter(panel.clip()::contains);
    }

    private ChartCanvas.Scale scale(int c, boolean log) {
        Range data = log || !coordinates.get(c).isSpecies() ? Range.NOTHING : Range.NOTHING.with(0);
        for (Track track : Stream.concat(Stream.of(traces.path()), traces.overlays().values().stream())
                .toList()) {
            for (int row = track.rowAt(traces.from()); row < track.size(); row++) {
                data = data.with(position(track, c, row, log));
            }
        }
        if (ensemble != null && !ensemble.bands().isEmpty() && !log) {
            data = data.with(1.25
                    * ensemble.bands()
                            .value(Bands.column(c, Bands.HIGH), ensemble.bands().size() - 1));
        }
        if (data.low() <= data.high()) {
            data = data.with(data.high() + data.length() / 25);
        }
        return new ChartCanvas.Scale(
                "phase." + coordinates.get(c).name() + (log ? ".log" : ""),
                coordinates.get(c).label(),
                data,
                log,
                false);
    }

    private static double position(Track track, int c, int row, boolean log) {
        return log ? track.log(c, row) / Axis.LN_TEN : track.value(c, row);
    }

    /** Leaves out points that are near the last one kept, by a distance that grows until few enough are left. */
    private Path2D curve(Panel panel, Track track) {
        int first = track.rowAt(traces.from());
        double[] xs = new double[track.size() - first];
        double[] ys = new double[xs.length];
        Arrays.setAll(xs, k -> panel.x().toPage(position(track, across, first + k, logAcross)));
        Arrays.setAll(ys, k -> panel.y().toPage(position(track, up, first + k, logUp)));
        for (double near = 1; ; near *= 1.5) {
            Path2D path = new Path2D.Float();
            boolean down = false;
            int kept = 0;
            int last = 0;
            for (int k = 0; k < xs.length && kept <= MAX_POINTS; k++) {
                if (!down || k == xs.length - 1 || !(Math.abs(xs[k] - xs[last]) + Math.abs(ys[k] - ys[last]) < near)) {
                    down = Panel.lineTo(path, down, xs[k], ys[k]);
                    kept += down ? 1 : 0;
                    last = k;
                }
            }
            if (kept <= MAX_POINTS || near > 1e5) {
                return path;
            }
        }
    }

    private void drawCloud(ChartCanvas canvas, Panel panel, List<Bands.Slice> cloud) {
        Rectangle2D area = panel.area();
        int columns = Math.clamp(Math.round(area.getWidth() / 5), 4, 90);
        int rows = Math.clamp(Math.round(area.getHeight() / 5), 4, 70);
        double[] counts = new double[columns * rows];
        Range xs = panel.x().range();
        Range ys = panel.y().range();
        double perX = columns / xs.length();
        double perY = rows / ys.length();
        for (Bands.Slice slice : cloud) {
            float[] a = slice.states()[across];
            float[] b = slice.states()[up];
            for (int path = 0; path < a.length; path++) {
                double column = ((logAcross ? Math.log10(a[path]) : a[path]) - xs.low()) * perX;
                double row = ((logUp ? Math.log10(b[path]) : b[path]) - ys.low()) * perY;
                if (column >= 0 && column < columns && row >= 0 && row < rows) {
                    counts[((int) row) * columns + (int) column]++;
                }
            }
        }
        double top = Arrays.stream(counts).max().orElse(0);
        Map<Integer, Path2D> shades = Cells.group(
                columns,
                rows,
                (column, row) -> {
                    int shade = (int) (SHADES * Math.sqrt(counts[row * columns + column] / top) + 0.4);
                    return shade == 0 ? null : Integer.valueOf(shade);
                },
                column -> area.getMinX() + area.getWidth() * column / columns,
                row -> area.getMaxY() - area.getHeight() * row / rows);
        shades.forEach((shade, cells) ->
                canvas.surface.fillCells(cells, Theme.faded(canvas.theme.cloud, 0.5 * shade / SHADES)));
    }

    private Path2D nullcline(Panel panel, Field field, int c) {
        double[] state = field.anchor();
        return Contour.zeros(panel.area(), (x, y) -> {
            state[across] = panel.x().toValue(x);
            state[up] = panel.y().toValue(y);
            return field.nullcline(c, state);
        });
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        List<String> lines = new ArrayList<>();
        for (Field.Equilibrium equilibrium : traces.field() == null
                ? List.<Field.Equilibrium>of()
                : traces.field().equilibria()) {
            if (page(panel, equilibrium.point())
                    .filter(at -> at.distance(pageX, pageY) < 10)
                    .isPresent()) {
                lines.add("equilibrium ("
                        + Arrays.stream(equilibrium.point())
                                .mapToObj(v -> Numbers.pretty(v, 4))
                                .collect(Collectors.joining(", "))
                        + "): " + equilibrium.kind());
                lines.add("eigenvalues " + (equilibrium.real().length == 0 ? "undefined" : equilibrium.eigenvalues()));
            }
        }
        return !lines.isEmpty()
                ? lines
                : List.of(Names.pretty(coordinates.get(across).name()) + " = "
                        + Numbers.pretty(panel.x().toValue(pageX), 3) + ", "
                        + Names.pretty(coordinates.get(up).name()) + " = "
                        + Numbers.pretty(panel.y().toValue(pageY), 3));
    }

    @Override
    public Table table() {
        Track path = traces.path();
        return new Table(
                List.of("t", coordinates.get(across).name(), coordinates.get(up).name()),
                path.size(),
                row -> List.of(path.time(row), Density.at(path, across, row), Density.at(path, up, row)));
    }
}
