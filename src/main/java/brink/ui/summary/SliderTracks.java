package brink.ui.summary;

import static java.util.Objects.requireNonNull;

import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Effort;
import brink.analysis.scan.TrackSegment;
import brink.model.Model;
import brink.model.Parameter;
import brink.model.Setting;
import brink.service.Job;
import brink.service.Priority;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Each slider's coloured track. A track does not depend on its own slider, so it is kept while that one moves. */
public record SliderTracks(Map<String, Entry> entries) {
    public static final SliderTracks NONE = new SliderTracks(Map.of());

    /** {@code others} is the setting with this slider at zero. */
    public record Entry(Parameter slider, Setting others, List<TrackSegment> segments, boolean complete) {}

    public List<TrackSegment> of(Model model, Parameter slider) {
        Entry entry = entries.get(slider.name());
        return entry == null
                        || !entry.slider.equals(slider)
                        || !entry.others.model().equals(model)
                ? List.of()
                : entry.segments;
    }

    /**
     * Proved segments for every slider first; then the estimated ones, all but the top two when the machine is free.
     */
    public Job<SliderTracks> update(Setting setting, List<Parameter> sliders, long seed) {
        return (ticket, chunks) -> {
            Map<String, Entry> made = new ConcurrentHashMap<>();
            ticket.spread(sliders.size(), (_, k) -> {
                Parameter slider = sliders.get(k);
                Setting others = setting.moved(slider.name(), 0);
                Entry old = entries.get(slider.name());
                made.put(
                        slider.name(),
                        old != null && old.others.equals(others) && old.slider.equals(slider)
                                ? old
                                : new Entry(slider, others, TrackSegment.proved(setting, slider, ticket), false));
            });
            chunks.accept(new SliderTracks(Map.copyOf(made)));

            Effort effort = Effort.of(seed, Effort.QUICK / 2);
            for (Parameter slider : sliders) {
                ticket.become(sliders.indexOf(slider) < 2 ? Priority.ESTIMATE : Priority.IDLE);
                Entry entry = requireNonNull(made.get(slider.name()));
                if (!entry.complete
                        && entry.segments.stream().anyMatch(segment -> segment.source() == Outcome.Source.NONE)) {
                    made.put(
                            slider.name(),
                            new Entry(
                                    slider,
                                    entry.others,
                                    TrackSegment.estimated(entry.segments, setting, slider, effort, ticket.single()),
                                    true));
                    chunks.accept(new SliderTracks(Map.copyOf(made)));
                }
            }
            return new SliderTracks(Map.copyOf(made));
        };
    }
}
