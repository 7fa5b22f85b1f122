package brink.plot.chart;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Picture;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.model.Coordinate;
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
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Counts on their own calendar, over what the model expected of each; then the forecast, and the residuals where there is room. */
public record CountsChart(Picture picture, View view) implements Chart {
    /** Beside a forecast, residuals need a chart this many sizes of its text high. */
    private static final double ROOM = 24;

    @Override
    public String title() {
        return ChartKind.COUNTS.title();
    }

    @Override
    public String caption() {
        return "counts, what the model expected of each, and its forecast";
    }

    @Override
    public List<String> warnings() {
        return picture.fit()
                .filter(fit -> !fit.warnings().isEmpty())
                .map(fit -> fit.warnings().size() <= 2
                                && String.join("", fit.warnings()).length() < 150
                        ? fit.warnings()
                        : List.of("the fit has " + fit.warnings().size()
                                + (fit.warnings().size() == 1 ? " caveat" : " caveats")
                                + ": see its methods paragraph"))
                .orElse(List.of());
    }

    @Override
    public List<Key> legend(Theme theme) {
        return IntStream.range(0, picture.model().species().size())
                .mapToObj(s -> new Key(
                        species(s).label(),
                        Marker.ofSeries(s),
                        new Pen(theme.series(s), 1.2),
                        species(s).name()))
                .toList();
    }

    private Coordinate species(int s) {
        return picture.model().species().get(s);
    }

    private Counts counts() {
        return picture.study().counts();
    }

    private double[] countsOf(int s) {
        return CountMarks.of(counts(), species(s));
    }

    private List<Key> keys(Theme theme) {
        List<Key> keys = new ArrayList<>(List.of(new Key("expected, 95%", Marker.BAND, new Pen(theme.muted, 1))));
        picture.study()
                .outlook()
                .ifPresent(outlook -> keys.addAll(List.of(
                        new Key("forecast", Marker.LINE, new Pen(theme.muted, 1.2, Pen.Dash.DASHED)),
                        new Key("level", Marker.LINE, new Pen(Theme.DANGER, 1, Pen.Dash.DOTTED)))));
        if (picture.fan().length > 0 && !Double.isNaN(picture.fan()[0][0][3])) {
            keys.add(new Key("with uncertain parameters", Marker.LINE, widePen(theme.muted)));
        }
        picture.fit()
                .ifPresent(fit -> fit.risks()
                        .forEach((name, risk) -> keys.add(new Key(
                                "risk of " + Names.pretty(name) + " "
                                        + picture.study()
                                                .outlook()
                                                .orElseThrow()
                                                .words(counts()) + ": "
                                        + risk.range().percent(),
                                Marker.HEADING,
                                new Pen(0, 0)))));
        if (picture.fit().isEmpty()) {
            keys.add(Key.note("not fitted: log-likelihood " + Fit.score(picture.logLikelihood())
                    + (picture.study().error().equals("poisson")
                            ? ""
                            : " at τ = " + Numbers.pretty(picture.tau() < 1e-3 ? 0 : picture.tau(), 2))));
        }
        return keys;
    }

    @Override
    public void draw(ChartCanvas canvas, Rectangle2D bounds) {
        int[] shown = IntStream.range(0, picture.model().species().size())
                .filter(s -> view.shows(species(s)))
                .toArray();
        boolean log = view.is(Toggle.LOG);
        Range heights = Range.NOTHING.with(log ? Double.NaN : 0);
        DoubleUnaryOperator position = value -> log ? Math.log10(value) : value;
        for (int s : shown) {
            for (double count : countsOf(s)) {
                heights = heights.with(position.applyAsDouble(count)).with(position.applyAsDouble(1.15 * count));
            }
            for (double[] band : picture.fan().length == 0 ? new double[0][] : picture.fan()[s]) {
                heights = heights.with(position.applyAsDouble(1.3 * band[1]));
            }
        }
        Optional<Fit.Outlook> outlook = picture.study().outlook();
        List<ChartCanvas.Scale> ys = new ArrayList<>(List.of(new ChartCanvas.Scale(
                "counts.y",
                new Quantity("count", "count"),
                heights.with(
                        position.applyAsDouble(outlook.map(Fit.Outlook::level).orElse(Double.NaN))),
                log,
                false)));
        if (outlook.isEmpty() || bounds.getHeight() > ROOM * canvas.size()) {
            ys.add(new ChartCanvas.Scale(
                    "counts.residual",
                    new Quantity("residual", "residual"),
                    picture.expected().stream()
                            .reduce(new Range(-2, 2), (range, one) -> range.with(one.residual()), Range::with),
                    false,
                    false));
        }
        double end = counts().end() + outlook.map(Fit.Outlook::horizon).orElse(0.0);
        List<Panel> panels = canvas.frame(
                bounds,
                keys(canvas.theme),
                CountMarks.time("counts.x", counts(), new Range(-end / 50, end * 1.02)),
                ys,
                0);
        Panel main = panels.getFirst();
        canvas.surface.clipped(main.clip(), () -> {
            Arrays.stream(shown).forEach(s -> drawModel(canvas, main, s));
            outlook.ifPresent(asked -> canvas.surface.line(
                    main.area().getMinX(),
                    main.y().place(asked.level()),
                    main.area().getMaxX(),
                    main.y().place(asked.level()),
                    new Pen(Theme.DANGER, 1, Pen.Dash.DOTTED)));
        });
        for (int s : shown) {
            Key key = CountMarks.key(Marker.ofSeries(s), canvas.theme.series(s));
            double[] seen = countsOf(s);
            CountMarks.draw(canvas, main, key, seen.length, k -> counts().times()[k], k -> seen[k]);
            List<Picture.Expected> own = expectedOf(s);
            CountMarks.draw(
                    canvas,
                    panels.getLast(),
                    key,
                    panels.size() > 1 ? own.size() : 0,
                    k -> counts().times()[own.get(k).row()],
                    k -> own.get(k).residual());
        }
    }

    private List<Picture.Expected> expectedOf(int s) {
        return picture.expected().stream().filter(one -> one.species() == s).toList();
    }

    private static Pen widePen(int colour) {
        return new Pen(Theme.faded(colour, 0.7), 0.7, Pen.Dash.LONG);
    }

    private void drawModel(ChartCanvas canvas, Panel panel, int s) {
        int colour = canvas.theme.series(s);
        DoubleUnaryOperator y = value -> panel.y().log() ? Math.log10(value) : value;
        List<Picture.Expected> all = expectedOf(s);
        // More points than a page can show would only swell the file.
        List<Picture.Expected> own = IntStream.iterate(0, k -> k < all.size(), k -> k + Math.ceilDiv(all.size(), 2000))
                .mapToObj(all::get)
                .toList();
        IntToDoubleFunction when = k -> counts().times()[own.get(k).row()];
        canvas.surface.fill(
                panel.band(
                        own.size(),
                        when,
                        k -> y.applyAsDouble(own.get(k).low()),
                        k -> y.applyAsDouble(own.get(k).high())),
                Theme.faded(colour, 0.16));
        canvas.surface.stroke(
                panel.line(own.size(), when, k -> y.applyAsDouble(own.get(k).median())), new Pen(colour, 1));
        if (picture.fan().length > 0) {
            double[][] fan = picture.fan()[s];
            IntToDoubleFunction later = picture::fanTime;
            IntStream.of(3, 4)
                    .forEach(end -> canvas.surface.stroke(
                            panel.line(fan.length, later, k -> y.applyAsDouble(fan[k][end])), widePen(colour)));
            canvas.surface.fill(
                    panel.band(fan.length, later, k -> y.applyAsDouble(fan[k][0]), k -> y.applyAsDouble(fan[k][2])),
                    Theme.faded(colour, 0.16));
            canvas.surface.stroke(
                    panel.line(fan.length, later, k -> y.applyAsDouble(fan[k][1])),
                    new Pen(colour, 1.2, Pen.Dash.DASHED));
        }
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        return picture.expected().stream()
                .filter(one -> Math.abs(panel.x().place(counts().times()[one.row()]) - pageX) < 4)
                .limit(6)
                .map(one -> counts().when(counts().times()[one.row()]) + ", "
                        + species(one.species()).label() + ": counted "
                        + Numbers.exact(countsOf(one.species())[one.row()]) + ", expected "
                        + Numbers.pretty(one.median(), 3))
                .toList();
    }

    private Object when(double time) {
        return counts().isDated() ? counts().when(time) : (Object) (counts().origin() + time);
    }

    @Override
    public Table table() {
        List<List<Object>> rows = new ArrayList<>();
        counts().starts()
                .forEach((name, first) -> rows.add(List.of(
                        when(0),
                        name,
                        first.constant(),
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        Double.NaN)));
        picture.expected()
                .forEach(one -> rows.add(List.of(
                        when(counts().times()[one.row()]),
                        species(one.species()).name(),
                        countsOf(one.species())[one.row()],
                        one.median(),
                        one.low(),
                        one.high(),
                        one.residual(),
                        Double.NaN,
                        Double.NaN)));
        for (int s = 0; s < picture.fan().length; s++) {
            for (int k = 0; k < picture.fan()[s].length; k++) {
                double[] band = picture.fan()[s][k];
                rows.add(List.of(
                        when(picture.fanTime(k)),
                        species(s).name(),
                        Double.NaN,
                        band[1],
                        band[0],
                        band[2],
                        Double.NaN,
                        band[3],
                        band[4]));
            }
        }
        return new Table(
                List.of("time", "species", "count", "median", "low", "high", "residual", "widest_low", "widest_high"),
                rows.size(),
                rows::get);
    }
}
