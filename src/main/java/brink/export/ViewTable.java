package brink.export;

import brink.analysis.longrun.Effort;
import brink.analysis.scan.Span;
import brink.expr.Numbers;
import brink.plot.frame.Range;
import brink.plot.frame.Wording;
import brink.plot.view.Axes;
import brink.plot.view.AxisSlot;
import brink.plot.view.ChartKind;
import brink.plot.view.Level;
import brink.plot.view.Toggle;
import brink.plot.view.View;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The [view] table of a workspace, which holds text by key. A value that makes no sense reads as the default. */
record ViewTable(Map<String, String> entries) {
    private static final String ON = "on";
    private static final String OWN = "own";
    private static final String HIDDEN = "hidden.";
    private static final String START = "start.";
    private static final String ZOOM = "zoom.";

    static ViewTable of(View view, Requests requests) {
        Map<String, String> entries = new TreeMap<>();
        BiConsumer<String, OptionalDouble> number =
                (key, value) -> value.ifPresent(v -> entries.put(key, Numbers.exact(v)));
        view.toggles().forEach(toggle -> entries.put(toggle.key(), ON));
        entries.putAll(view.wording().texts());
        view.hidden().forEach(name -> entries.put(HIDDEN + name, ON));
        view.secondStart().forEach((name, value) -> entries.put(START + name, Numbers.exact(value)));
        view.zoom()
                .forEach((axis, range) ->
                        entries.put(ZOOM + axis, Numbers.exact(range.low()) + " " + Numbers.exact(range.high())));
        view.axes().names().forEach((slot, name) -> entries.put(slot.key(), name));
        view.axes()
                .spans()
                .forEach((slot, span) -> entries.put(
                        slot.key(),
                        span.parameter() + "=" + Numbers.exact(span.from()) + ":" + Numbers.exact(span.to()) + ":"
                                + span.count()));
        entries.put("tab", view.tab() == View.DEFAULT.tab() ? "" : view.tab().key());
        entries.put("chart", view.charts().stream().map(ChartKind::key).collect(Collectors.joining(",")));
        entries.put(
                "level",
                switch (view.level()) {
                    case Level.Own _ -> OWN;
                    case Level.Given(double density) -> Numbers.exact(density);
                    case Level.Shared _ -> "";
                });
        number.accept("phase", view.phase());
        number.accept("every", requests.every());
        entries.put("averages", String.join(";", requests.averages()));
        requests.map().paths().ifPresent(paths -> entries.put("map_paths", Integer.toString(paths)));
        number.accept("map_dt", requests.map().dt());
        number.accept("map_t_end", requests.map().tEnd());
        number.accept("map_burn_in", requests.map().burnIn());
        entries.values().removeIf(String::isEmpty);
        return new ViewTable(entries);
    }

    View view() {
        return new View(
                Arrays.stream(Toggle.values())
                        .filter(toggle -> text(toggle.key()).equals(ON))
                        .collect(Collectors.toUnmodifiableSet()),
                under(HIDDEN, text -> Optional.of(text).filter(ON::equals)).keySet(),
                under(START, text -> numbers(text).boxed().findFirst()),
                under(ZOOM, ViewTable::range),
                axes(),
                kinds("tab").stream()
                        .filter(ChartKind.TABS::contains)
                        .findFirst()
                        .orElse(View.DEFAULT.tab()),
                kinds("chart"),
                level(),
                numbers(text("phase")).filter(share -> share >= 0 && share <= 1).findFirst(),
                Wording.from(entries));
    }

    Requests requests() {
        return new Requests(
                positive("every"),
                Arrays.stream(text("averages").split(";", -1))
                        .filter(text -> !text.isEmpty())
                        .toList(),
                new Effort.Fixed(
                        positive("map_paths").stream()
                                .mapToInt(paths -> (int) paths)
                                .findFirst(),
                        positive("map_dt"),
                        positive("map_t_end"),
                        positive("map_burn_in")));
    }

    /** Each is stored as a name, and the map's also as NAME=LO:HI:N. */
    private Axes axes() {
        Axes axes = Axes.DEFAULT;
        for (AxisSlot slot : AxisSlot.values()) {
            String[] parts = text(slot.key()).split("[=:]", -1);
            double[] span = Arrays.stream(parts)
                    .skip(1)
                    .flatMapToDouble(ViewTable::numbers)
                    .toArray();
            if (span.length == 3) {
                axes = axes.with(slot, new Span(parts[0], span[0], span[1], (int) Math.max(1, span[2])));
            } else if (!parts[0].isEmpty()) {
                axes = axes.with(slot, parts[0]);
            }
        }
        return axes;
    }

    private Level level() {
        return text("level").equals(OWN)
                ? Level.OWN
                : numbers(text("level"))
                        .filter(density -> density >= 0)
                        .<Level>mapToObj(Level.Given::new)
                        .findFirst()
                        .orElseGet(Level.Shared::new);
    }

    private List<ChartKind> kinds(String key) {
        return Arrays.stream(text(key).split(",", -1))
                .distinct()
                .flatMap(name -> ChartKind.named(name.strip()).stream())
                .toList();
    }

    private <T> Map<String, T> under(String prefix, Function<String, Optional<T>> reader) {
        Map<String, T> found = new HashMap<>();
        entries.forEach((key, text) -> {
            if (key.startsWith(prefix)) {
                reader.apply(text).ifPresent(value -> found.put(key.substring(prefix.length()), value));
            }
        });
        return Map.copyOf(found);
    }

    private static Optional<Range> range(String text) {
        double[] ends = Arrays.stream(text.split(" ", -1))
                .flatMapToDouble(ViewTable::numbers)
                .toArray();
        return ends.length == 2 ? Optional.of(new Range(ends[0], ends[1])).filter(Range::isUsable) : Optional.empty();
    }

    private String text(String key) {
        return entries.getOrDefault(key, "");
    }

    private OptionalDouble positive(String key) {
        return numbers(text(key)).filter(value -> value > 0).findFirst();
    }

    /** The one finite number that a text spells, or none. */
    private static DoubleStream numbers(String text) {
        try {
            return DoubleStream.of(Double.parseDouble(text)).filter(Double::isFinite);
        } catch (NumberFormatException _) {
            return DoubleStream.empty();
        }
    }
}
