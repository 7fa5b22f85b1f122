package brink.plot.view;

import brink.analysis.scan.Span;
import brink.model.Model;
import brink.model.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the user put on each axis. A name that the model lacks reads as the default, so a choice outlives an edit.
 *
 * @param spans the map's axes that do not cover their slider's whole range
 */
public record Axes(Map<AxisSlot, String> names, Map<AxisSlot, Span> spans) {
    public static final Axes DEFAULT = new Axes(Map.of(), Map.of());
    private static final int MAP_CELLS = 64;

    /** Each cell of a risk map is a whole run. */
    private static final int RISK_CELLS = 25;

    public Axes with(AxisSlot slot, String name) {
        return new Axes(View.changed(names, slot, name), View.changed(spans, slot, null));
    }

    public Axes with(AxisSlot slot, Span span) {
        return new Axes(View.changed(names, slot, span.parameter()), View.changed(spans, slot, span));
    }

    /** The phase plane's coordinates; with a single coordinate there is no plane. */
    public List<String> phase(Model model) {
        return two(model.equations().names(), AxisSlot.PHASE_X, AxisSlot.PHASE_Y);
    }

    public List<Span> map(Model model) {
        return grid(model, MAP_CELLS);
    }

    public List<Span> risks(Model model) {
        return grid(model, RISK_CELLS);
    }

    private List<Span> grid(Model model, int cells) {
        List<String> chosen =
                two(model.sliders().stream().map(Parameter::name).toList(), AxisSlot.MAP_X, AxisSlot.MAP_Y);
        return IntStream.range(0, chosen.size())
                .mapToObj(k -> Optional.ofNullable(spans.get(k == 0 ? AxisSlot.MAP_X : AxisSlot.MAP_Y))
                        .filter(span -> span.parameter().equals(chosen.get(k)))
                        .orElseGet(() -> Span.of(model.parameter(chosen.get(k)), cells)))
                .toList();
    }

    public Optional<Parameter> swept(Model model) {
        return model.sliders().stream()
                .filter(p -> p.name().equals(names.get(AxisSlot.SWEEP)))
                .findFirst()
                .or(() -> model.sliders().stream().findFirst());
    }

    private List<String> two(List<String> all, AxisSlot across, AxisSlot up) {
        if (all.size() < 2) {
            return List.of();
        }
        String first = names.getOrDefault(across, "");
        String second = names.getOrDefault(up, "");
        String x = all.contains(first) ? first : all.getFirst();
        return List.of(
                x,
                all.contains(second) && !second.equals(x)
                        ? second
                        : all.get(all.get(1).equals(x) ? 0 : 1));
    }
}
