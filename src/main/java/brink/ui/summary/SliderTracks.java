package brink.ui.summary;

import static java.util.Objects.requireNonNull;

import brink.analysis.invasion.Outcome;
import brink.analysis.longrun.Budget;
import brink.analysis.scan.RegimeInterval;
import brink.expr.SliderValue;
import brink.model.Parameter;
import brink.model.Setting;
import brink.service.Job;
import brink.service.Priority;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Each slider's coloured track. A track does not depend on its own slider, so it is kept while that one moves. */
public record SliderTracks(Map<String, SliderTrack> entries) {
    public static final SliderTracks NONE = new SliderTracks(Map.of());

    /** The tracks of this many sliders, at the top of the column, are estimated ahead of background work. */
    private static final int URGENT_SLIDERS = 2;

    /**
     * One slider's track.
     *
     * @param others the setting with this slider at zero
     * @param isEstimated whether the segments that no theorem decides have had their turn
     */
    public record SliderTrack(Parameter slider, Setting others, List<RegimeInterval> segments, boolean isEstimated) {
        public boolean isFor(Setting setting) {
            return others.model().equals(setting.model()) && others.equals(setting.withSliderAt(slider.name(), 0));
        }

        public boolean isPending(RegimeInterval segment) {
            return !isEstimated && segment.source() != Outcome.Basis.THEOREM;
        }
    }

    /** A slider's track in this setting's model, though it may be for older values. */
    public Optional<SliderTrack> of(Setting setting, Parameter slider) {
        return Optional.ofNullable(entries.get(slider.name()))
                .filter(track ->
                        track.slider.equals(slider) && track.others.model().equals(setting.model()));
    }

    /** The estimate at a setting, if it lies on a track that has one there. */
    public Optional<Outcome> estimateAt(Setting setting, String slider) {
        return Optional.ofNullable(entries.get(slider)).filter(track -> track.isFor(setting)).stream()
                .flatMap(track -> track.segments.stream())
                .filter(segment -> segment.from() <= SliderValue.of(setting.value(slider))
                        && SliderValue.of(setting.value(slider)) <= segment.to()
                        && segment.source() == Outcome.Basis.INVASION)
                .map(RegimeInterval::outcome)
                .findFirst();
    }

    /** Delivers the segments that theorems decide for every slider first, and then the estimated ones from the top down. Those are dear, so a slider that is out of view waits to be scrolled to. */
    public Job<SliderTracks> updateJob(Setting setting, List<Parameter> sliders, Set<String> outOfView, long seed) {
        return (ticket, chunks) -> {
            Map<String, SliderTrack> made = new ConcurrentHashMap<>();
            ticket.runInParallel(sliders.size(), (_, k) -> {
                Parameter slider = sliders.get(k);
                made.put(
                        slider.name(),
                        of(setting, slider)
                                .filter(old -> old.isFor(setting))
                                .orElseGet(() -> new SliderTrack(
                                        slider,
                                        setting.withSliderAt(slider.name(), 0),
                                        RegimeInterval.proved(setting, slider, ticket),
                                        false)));
            });
            chunks.accept(new SliderTracks(Map.copyOf(made)));
            Budget budget = Budget.of(seed, Budget.ROUGH);
            List<Parameter> shown = sliders.stream()
                    .filter(slider -> !outOfView.contains(slider.name()))
                    .toList();
            int urgent = Math.min(URGENT_SLIDERS, shown.size());
            for (Priority priority : List.of(Priority.ESTIMATE, Priority.IDLE)) {
                ticket.setPriority(priority);
                List<Parameter> some =
                        priority == Priority.IDLE ? shown.subList(urgent, shown.size()) : shown.subList(0, urgent);
                ticket.runInParallel(some.size(), (_, k) -> {
                    SliderTrack track = requireNonNull(made.get(some.get(k).name()));
                    if (track.segments.stream().anyMatch(track::isPending)) {
                        List<RegimeInterval> segments = RegimeInterval.estimated(
                                track.segments, setting, track.slider, budget, ticket.single());
                        synchronized (made) {
                            made.put(track.slider.name(), new SliderTrack(track.slider, track.others, segments, true));
                            chunks.accept(new SliderTracks(Map.copyOf(made)));
                        }
                    }
                });
            }
            return new SliderTracks(Map.copyOf(made));
        };
    }
}
