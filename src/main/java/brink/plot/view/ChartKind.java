package brink.plot.view;

import brink.expr.Names;
import brink.model.Model;
import brink.model.input.InputException;
import brink.plot.chart.DensityChart;
import brink.plot.chart.ExtinctionChart;
import brink.plot.chart.MapChart;
import brink.plot.chart.PhaseChart;
import brink.plot.chart.SeriesChart;
import brink.plot.chart.SweepChart;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The charts that there are, by the names that {@code --chart} takes. */
public enum ChartKind {
    SERIES(SeriesChart.TITLE),
    PHASE(PhaseChart.TITLE),
    MAP(MapChart.TITLE),
    SWEEP(SweepChart.TITLE),
    DENSITY(DensityChart.TITLE),
    EXTINCTION(ExtinctionChart.TITLE);

    private final String title;

    ChartKind(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Why this model has no such chart, or "". */
    public String obstacle(Model model) {
        return switch (this) {
            case PHASE ->
                model.coordinates().size() < 2
                        ? "a phase plane needs two species or variables, and this model has one"
                        : "";
            case MAP -> model.parameters().size() < 2 ? "a regime map needs two parameters" : "";
            case SWEEP -> model.parameters().isEmpty() ? "a sweep needs a parameter" : "";
            default -> "";
        };
    }

    /** Reads one name, or several with commas between them. */
    public static List<ChartKind> parse(String text) {
        List<String> keys = Arrays.stream(values()).map(ChartKind::key).toList();
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .distinct()
                .map(key -> {
                    if (!keys.contains(key)) {
                        throw new InputException("unknown chart '" + key + "' (there are " + String.join(", ", keys)
                                + ")" + Names.didYouMean(key, keys));
                    }
                    return values()[keys.indexOf(key)];
                })
                .toList();
    }
}
