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

/** Counts on their own calendar, over what the model expected of each; then the forecast, or without one the residuals. */
public record CountsChart(Picture picture, View view) implements Chart {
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
                .map(fit -> List.of("the fit has " + fit.warnings().size()
                        + (fit.warnings().size() == 1 ? " caveat" : " caveats") + ", listed with its estimates"))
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
        return counts().values().getOrDefault(species(s).name(), new double[0]);
    }

    private List<Key> keys(Theme theme) {
        List<Key> keys = new ArrayList<>(List.of(new Key("expected, 95%", Marker.BAND, new Pen(theme.muted, 1))));
        picture.study()
                .outlook()
                .ifPresent(outlook -> keys.addAll(List.of(
                        new Key("forecast", Marker.LINE, new Pen(theme.muted, 1.2, Pen.Dash.DASHED)),
                        new Key("level", Marker.LINE, new Pen(Theme.DANGER, 1, Pen.Dash.DOTTED)))));
        picture.fit()
                .ifPresent(fit -> fit.risks()
                        .forEach((name, risk) -> keys.add(Key.note("risk of " + Names.pretty(name) + " "
                                + picture.study().outlook().orElseThrow().words() + ": "
                                + risk.range().percent()))));
        if (picture.fit().isEmpty()) {
            keys.add(Key.note("not fitted: log-likelihood " + Numbers.pretty(picture.logLikelihood(), 4)
                    + (picture.study().error().equals("poisson") ? "" : " at τ = " + Numbers.exact(picture.tau()))));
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
        if (outlook.isEmpty()) {
            ys.add(new ChartCanvas.Scale(
                    "counts.residual",
                    new Quantity("residual", "residual"),
                    picture.expected().stream()
                            .reduce(new Range(-2, 2), (range, one) -> range.with(one.residual()), Range::with),
                    false,
                    false));
        }
        double end = counts().calendar(
                        counts().end() + outlook.map(Fit.Outlook::horizon).orElse(0.0));
        double margin = (end - counts().calendar(0)) / 50;
        boolean years = counts().isDated() || (counts().origin() > 1500 && counts().origin() < 2200);
        List<Panel> panels = canvas.frame(
                bounds,
                keys(canvas.theme),
                new ChartCanvas.Scale(
                        "counts.x",
                        new Quantity("calendar", years ? "year" : "time"),
                        new Range(counts().calendar(0) - margin, end + margin),
                        false,
                        true),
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
            IntStream.range(0, countsOf(s).length).forEach(row -> mark(canvas, main, s, row, countsOf(s)[row]));
            picture.expected().stream()
                    .filter(one -> one.species() == s && panels.size() > 1)
                    .forEach(one -> mark(canvas, panels.getLast(), s, one.row(), one.residual()));
        }
    }

    private void drawModel(ChartCanvas canvas, Panel panel, int s) {
        int colour = canvas.theme.series(s);
        DoubleUnaryOperator y = value -> panel.y().log() ? Math.log10(value) : value;
        List<Picture.Expected> own =
                picture.expected().stream().filter(one -> one.species() == s).toList();
        IntToDoubleFunction when =
                k -> counts().calendar(counts().times()[own.get(k).row()]);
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
            IntToDoubleFunction later = k -> counts().calendar(picture.fanTime(k));
            canvas.surface.fill(
                    panel.band(fan.length, later, k -> y.applyAsDouble(fan[k][0]), k -> y.applyAsDouble(fan[k][2])),
                    Theme.faded(colour, 0.16));
            canvas.surface.stroke(
                    panel.line(fan.length, later, k -> y.applyAsDouble(fan[k][1])),
                    new Pen(colour, 1.2, Pen.Dash.DASHED));
        }
    }

    private void mark(ChartCanvas canvas, Panel panel, int s, int row, double value) {
        double x = panel.x().place(counts().calendar(counts().times()[row]));
        if (panel.clip().contains(x, panel.y().place(value))) {
            Marker.ofSeries(s)
                    .draw(
                            canvas.surface,
                            canvas.theme,
                            x,
                            panel.y().place(value),
                            Math.clamp(panel.area().getWidth() / 180, 1.5, 3),
                            new Pen(canvas.theme.series(s), 1));
        }
    }

    @Override
    public List<String> readOut(Panel panel, double pageX, double pageY) {
        return picture.expected().stream()
                .filter(one -> Math.abs(panel.x().place(counts().calendar(counts().times()[one.row()])) - pageX) < 4)
                .map(one -> species(one.species()).label() + ": counted "
                        + Numbers.exact(countsOf(one.species())[one.row()]) + ", expected "
                        + Numbers.pretty(one.median(), 3))
                .toList();
    }

    @Override
    public Table table() {
        List<List<Object>> rows = new ArrayList<>();
        picture.expected()
                .forEach(one -> rows.add(List.of(
                        counts().calendar(counts().times()[one.row()]),
                        species(one.species()).name(),
                        countsOf(one.species())[one.row()],
                        one.median(),
                        one.low(),
                        one.high(),
                        one.residual())));
        for (int s = 0; s < picture.fan().length; s++) {
            for (int k = 0; k < picture.fan()[s].length; k++) {
                double[] band = picture.fan()[s][k];
                rows.add(List.of(
                        counts().calendar(picture.fanTime(k)),
                        species(s).name(),
                        Double.NaN,
                        band[1],
                        band[0],
                        band[2],
                        Double.NaN));
            }
        }
        return new Table(
                List.of("time", "species", "count", "median", "low", "high", "residual"), rows.size(), rows::get);
    }
}
