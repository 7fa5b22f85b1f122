package brink.analysis.invasion;

import brink.analysis.Rules;
import brink.analysis.Truth;
import brink.analysis.longrun.Budget;
import brink.analysis.structure.Population;
import brink.analysis.structure.SpeciesSet;
import brink.analysis.witness.PathGroup;
import brink.analysis.witness.Witness;
import brink.engine.state.Workers;
import brink.expr.text.Numbers;
import brink.model.Fate;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Each species' fate, read off the attractors, with the reason wherever it is not plain persistence or loss. */
final class FateTable {
    private static final String MISLEADING_RATE =
            "is lost on simulated paths despite a positive invasion rate, which holds in only some of the states where it is rare";

    private final StudiedModel model;
    private final List<ResidentState> states;
    private final List<Attractor> attractors;
    private final Fate[] fates;
    private final @Nullable String[] reasons;

    FateTable(StudiedModel model, List<ResidentState> states, List<Attractor> attractors) {
        this.model = model;
        this.states = states;
        this.attractors = attractors;
        fates = new Fate[model.structure().all().size()];
        reasons = new String[fates.length];
        for (int s = 0; s < fates.length; s++) {
            fates[s] = model.present().has(s) ? read(s) : Fate.EXTINCT;
            reasons[s] = model.present().has(s) ? reason(s) : "starts at 0, and nothing lifts it";
        }
    }

    /** A species persists if it is in every attractor, and is lost if it is in none. */
    private Fate read(int s) {
        Truth with = any(attractor -> attractor.members().has(s));
        Truth without = any(attractor -> !attractor.members().has(s));
        if (with == Truth.FALSE) {
            return without == Truth.FALSE ? Fate.UNDECIDED : Fate.EXTINCT;
        }
        if (without != Truth.FALSE) {
            return with.and(without) == Truth.TRUE ? Fate.CONTINGENT : Fate.UNDECIDED;
        }
        return switch (any(attractor -> attractor.cycling().has(s))) {
            case FALSE -> Fate.PERSISTENT;
            case UNKNOWN -> Fate.UNDECIDED;
            case TRUE -> Fate.WEAKLY_PERSISTENT;
        };
    }

    private Truth any(Predicate<Attractor> test) {
        return attractors.stream().filter(test).map(Attractor::isReal).reduce(Truth.FALSE, Truth::or);
    }

    private @Nullable String reason(int s) {
        for (Attractor attractor : attractors) {
            if (attractor.cycling().has(s) && fates[s] != Fate.CONTINGENT) {
                String cycle = "the cycle of invasions between "
                        + attractor.states().stream()
                                .map(state -> names(state.members()))
                                .collect(Collectors.joining(", "));
                return fates[s] == Fate.UNDECIDED
                        ? "is on " + cycle + ", which may or may not draw the paths in"
                        : "comes back from ever deeper troughs, because " + cycle + " draws the paths in";
            }
        }
        return fates[s] == Fate.CONTINGENT ? whyKeptOut(s) : null;
    }

    /** What can keep a species out. */
    private String whyKeptOut(int s) {
        for (Population population : model.populations()) {
            if (population.species().has(s) && !population.core().has(s)) {
                return "follows " + population.label() + ", which may be lost";
            }
        }
        Attractor shut = attractors.stream()
                .filter(attractor -> !attractor.members().has(s) && attractor.isReal() == Truth.TRUE)
                .findFirst()
                .orElseThrow();
        List<ResidentState> open = states.stream()
                .filter(state -> state.growing(model.present(), Truth.TRUE).has(s))
                .toList();
        SpeciesSet needed = open.isEmpty() ? SpeciesSet.NONE : model.present().minus(shut.members());
        for (ResidentState state : open) {
            if (state.members().equals(shut.members())) {
                return "invades with " + state.name() + ", but not with "
                        + shut.states().getFirst().name();
            }
            needed = needed.within(state.members());
        }
        SpeciesSet rivals = shut.members();
        for (Attractor attractor : attractors) {
            rivals = attractor.members().has(s) ? rivals.minus(attractor.members()) : rivals;
        }
        if (!rivals.isEmpty()) {
            return "is kept out once " + names(rivals) + " has taken over";
        }
        return needed.isEmpty() ? "cannot recover from rarity" : "needs " + names(needed) + ", which may be lost";
    }

    private String names(SpeciesSet set) {
        return set.isEmpty() ? "nobody" : String.join(" with ", model.labels(set));
    }

    Fate of(int s) {
        return fates[s];
    }

    SpeciesSet where(Predicate<Fate> test) {
        return model.structure().all().filter(s -> test.test(fates[s]));
    }

    void set(int s, Fate fate, String reason) {
        fates[s] = fate;
        reasons[s] = reason;
    }

    void append(int s, String words) {
        reasons[s] = reasons[s] == null ? words : reasons[s] + "; " + words;
    }

    /** Says what each witness saw of the species that are undecided. */
    void explainUndecided(WitnessComparison comparison) {
        for (int s : where(fate -> fate == Fate.UNDECIDED).toArray()) {
            if (reasons[s] == null && comparison.caveats().isEmpty()) {
                reasons[s] = "gets no clear answer from the invasion rates";
            }
            comparison
                    .paths()
                    .ifPresent(paths -> append(
                            s,
                            "was still there at t = " + Numbers.pretty(comparison.horizon(), 2) + " "
                                    + paths.keeping(SpeciesSet.of(s)).words() + " from scattered starts"));
        }
    }

    /** Says why a species can be lost though its invasion rates say that it grows when rare. */
    void explainMisleadingRates() {
        for (Attractor attractor : attractors) {
            for (ResidentState state :
                    attractor.isReal() == Truth.TRUE ? attractor.states() : List.<ResidentState>of()) {
                for (ResidentState.Invader invader : state.invaders()) {
                    if (invader.isDoubted(model.present()) && invader.rate().positive() == Truth.TRUE) {
                        invader.species().stream().forEach(s -> append(s, MISLEADING_RATE));
                    }
                }
            }
        }
    }

    /** Says what becomes of the contingent species from the model's own start. */
    void followOwnStart(Budget budget, Workers workers) {
        SpeciesSet contingent = where(fate -> fate == Fate.CONTINGENT);
        if (contingent.isEmpty()) {
            return;
        }
        Witness witness = Witness.fromOwnStart(model.written(), budget, workers);
        witness.extendToTheEnd();
        for (int s : witness.hasSettled(1) && witness.fault().isEmpty() ? contingent.toArray() : new int[0]) {
            PathGroup kept = witness.paths().keeping(SpeciesSet.of(s));
            String share = kept.share() < 1 - Rules.CLEAR_SHARE ? " " + kept.words() : "";
            append(
                    s,
                    kept.size() == 0
                            ? "dies out from this start, but lasts from others"
                            : "holds near " + Numbers.pretty(kept.average(s).mean(), 2) + share + " from this start");
        }
    }

    Map<String, Fate> byName() {
        return byName(List.of(fates));
    }

    Map<String, String> reasonsByName() {
        return byName(Arrays.asList(reasons));
    }

    private <T> Map<String, T> byName(List<? extends @Nullable T> values) {
        List<String> names = model.structure().names(model.structure().all());
        Map<String, T> map = new LinkedHashMap<>();
        for (int s = 0; s < names.size(); s++) {
            if (values.get(s) != null) {
                map.put(names.get(s), Objects.requireNonNull(values.get(s)));
            }
        }
        return Collections.unmodifiableMap(map);
    }
}
