package brink.plot.view;

import brink.analysis.longrun.Effort;
import brink.analysis.paths.Traces;
import brink.analysis.scan.Span;
import brink.analysis.theory.Waves;
import brink.engine.record.Densities;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Numbers;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.Recipe;
import brink.model.Setting;
import brink.plot.frame.Range;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How results are shown: scales, overlays, axes, zoom. Plain text by key, which a workspace stores as it is; a value
 * that makes no sense reads as the default.
 */
public record View(Map<String, String> options) {
    public static final View DEFAULT = new View(Map.of());

    /** On or off. */
    public static final String LOG = "log";

    public static final String NOISE_FREE = "noise_free";
    public static final String RUNNING_AVERAGE = "running_average";
    public static final String LOG_RATE = "log_rate";
    public static final String EVENTS = "events";
    public static final String HALF_STEP = "half_step";
    public static final String NO_BAND = "no_band";
    public static final String PHASE_LOG = "phase_log";
    public static final String DENSITY_LOG = "density_log";

    /** Names of coordinates or parameters. */
    public static final String PHASE_X = "phase_x";

    public static final String PHASE_Y = "phase_y";
    public static final String MAP_X = "map_x";
    public static final String MAP_Y = "map_y";
    public static final String SWEEP = "sweep";

    /** Numbers. */
    public static final String LEVEL = "level";

    public static final String PHASE = "phase";
    public static final String EVERY = "every";

    /** The tab that is open, a figure's chart, and the extra averages of a run, separated by ";". */
    public static final String TAB = "tab";

    public static final String CHART = "chart";
    public static final String AVERAGES = "averages";

    /** Followed by a coordinate's name or an axis id. */
    public static final String HIDDEN = "hidden.";

    public static final String START = "start.";
    public static final String ZOOM = "zoom.";

    private static final int MAP_CELLS = 64;

    public String text(String key) {
        return options.getOrDefault(key, "");
    }

    public boolean is(String key) {
        return text(key).equals("on");
    }

    public double number(String key, double otherwise) {
        return parse(text(key), otherwise);
    }

    private static double parse(String text, double otherwise) {
        try {
            return Double.isFinite(Double.parseDouble(text)) ? Double.parseDouble(text) : otherwise;
        } catch (NumberFormatException _) {
            return otherwise;
        }
    }

    /** "" removes the key. */
    public View with(String key, String value) {
        Map<String, String> changed = new TreeMap<>(options);
        changed.put(key, value);
        changed.remove(key, "");
        return new View(Collections.unmodifiableMap(changed));
    }

    public View with(String key, boolean on) {
        return with(key, on ? "on" : "");
    }

    public View with(String key, double value) {
        return with(key, Numbers.exact(value));
    }

    public View without(String prefix) {
        Map<String, String> kept = new TreeMap<>(options);
        kept.keySet().removeIf(key -> key.startsWith(prefix));
        return new View(Collections.unmodifiableMap(kept));
    }

    public boolean has(String prefix) {
        return options.keySet().stream().anyMatch(key -> key.startsWith(prefix));
    }

    public View zoomed(String axis, Range range) {
        return with(ZOOM + axis, Numbers.exact(range.low()) + " " + Numbers.exact(range.high()));
    }

    public Optional<Range> zoom(String axis) {
        String[] ends = text(ZOOM + axis).split(" ", -1);
        return Optional.of(new Range(parse(ends[0], Double.NaN), parse(ends[ends.length - 1], Double.NaN)))
                .filter(Range::isUsable);
    }

    public boolean shows(Coordinate coordinate) {
        return !is(HIDDEN + coordinate.name());
    }

    public Traces.Wanted overlays(Model model) {
        Map<String, Expr> start = new LinkedHashMap<>();
        for (Coordinate c : model.coordinates()) {
            double value = number(START + c.name(), Double.NaN);
            if (c.isSpecies() ? value >= 0 : !Double.isNaN(value)) {
                start.put(c.name(), Algebra.num(value));
            }
        }
        return new Traces.Wanted(is(NOISE_FREE), start, is(HALF_STEP));
    }

    /** The coordinates on the phase plane's axes; with a single coordinate there is no plane. */
    public List<String> phaseAxes(Model model) {
        return two(model.equations().names(), text(PHASE_X), text(PHASE_Y));
    }

    /** The map's axes, each stored as a name or as NAME=LO:HI:N. */
    public List<Span> mapAxes(Model model) {
        List<String[]> stored =
                List.of(text(MAP_X).split("[=:]", -1), text(MAP_Y).split("[=:]", -1));
        List<String> names =
                two(model.sliders().stream().map(Parameter::name).toList(), stored.get(0)[0], stored.get(1)[0]);
        return IntStream.range(0, names.size())
                .mapToObj(k -> {
                    String[] parts = stored.get(k);
                    Span whole = Span.of(model.parameter(names.get(k)), MAP_CELLS);
                    return parts.length != 4 || !parts[0].equals(names.get(k))
                            ? whole
                            : new Span(parts[0], parse(parts[1], whole.from()), parse(parts[2], whole.to()), (int)
                                    Math.max(1, parse(parts[3], MAP_CELLS)));
                })
                .toList();
    }

    public View with(String key, Span span) {
        return with(
                key,
                span.parameter() + "=" + Numbers.exact(span.from()) + ":" + Numbers.exact(span.to()) + ":"
                        + span.count());
    }

    /** Stores the parts of a map's effort that the user fixed. */
    public View with(Effort effort) {
        Map<String, String> changed = new TreeMap<>(options);
        effort.paths().ifPresent(paths -> changed.put("map_paths", Integer.toString(paths)));
        effort.dt().ifPresent(dt -> changed.put("map_dt", Numbers.exact(dt)));
        effort.tEnd().ifPresent(end -> changed.put("map_t_end", Numbers.exact(end)));
        effort.burnIn().ifPresent(burnIn -> changed.put("map_burn_in", Numbers.exact(burnIn)));
        return new View(Collections.unmodifiableMap(changed));
    }

    public Effort mapEffort(Recipe recipe) {
        Function<String, DoubleStream> given =
                key -> DoubleStream.of(number(key, -1)).filter(value -> value > 0);
        return new Effort(
                recipe.run().seed(),
                Effort.QUICK,
                given.apply("map_paths").mapToInt(paths -> (int) paths).findFirst(),
                given.apply("map_dt").findFirst(),
                given.apply("map_t_end").findFirst(),
                given.apply("map_burn_in").findFirst());
    }

    public Optional<Parameter> swept(Model model) {
        return model.sliders().stream()
                .filter(p -> p.name().equals(text(SWEEP)))
                .findFirst()
                .or(() -> model.sliders().stream().findFirst());
    }

    /** The extinction level: unless chosen, a hundredth of the smallest start. */
    public double level(Setting setting) {
        double start = setting.model().species().stream()
                .mapToDouble(s -> setting.start(s.name()))
                .filter(v -> v > 0)
                .min()
                .orElse(1);
        return number(LEVEL, 0) > 0 ? number(LEVEL, 0) : Double.parseDouble(Numbers.rounded(start / 100, 2));
    }

    public Densities.@Nullable Phase phase(Setting setting) {
        double share = number(PHASE, -1);
        OptionalDouble period = share < 0 || share > 1 ? OptionalDouble.empty() : Waves.periodOf(Dynamics.of(setting));
        return period.isEmpty() ? null : new Densities.Phase(period.getAsDouble(), share);
    }

    private static List<String> two(List<String> names, String first, String second) {
        if (names.size() < 2) {
            return List.of();
        }
        String x = names.contains(first) ? first : names.getFirst();
        return List.of(
                x,
                names.contains(second) && !second.equals(x)
                        ? second
                        : names.get(names.get(1).equals(x) ? 0 : 1));
    }
}
