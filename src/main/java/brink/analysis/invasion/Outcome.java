package brink.analysis.invasion;

import brink.analysis.Regime;
import brink.analysis.longrun.Budget;
import brink.analysis.theory.Prediction;
import brink.engine.state.Workers;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import brink.model.input.InputException;
import brink.model.recipe.Validation;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The fates at a setting, and what they rest on: theorems where those speak, invasion rates in the gaps. */
public record Outcome(Map<String, Fate> fates, Regime regime, Basis source) {
    /** What an outcome rests on. With any species left open it is {@code NONE}. */
    public enum Basis {
        THEOREM,
        INVASION,
        NONE;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Outcome of(Prediction prediction) {
        Regime regime = prediction.regime();
        return new Outcome(prediction.fates(), regime, regime.isOpen() ? Basis.NONE : Basis.THEOREM);
    }

    /** With the fates of some species open again. */
    public Outcome without(Model model, List<String> species) {
        Map<String, Fate> rest = new LinkedHashMap<>(fates);
        species.forEach(name -> rest.put(name, Fate.UNDECIDED));
        return species.isEmpty()
                ? this
                : new Outcome(Collections.unmodifiableMap(rest), Regime.of(model, rest), Basis.NONE);
    }

    /** Fills the fates that are open. Those that a theorem gives stand. */
    public Outcome filled(Model model, Map<String, Fate> estimates) {
        if (source == Basis.THEOREM) {
            return this;
        }
        Map<String, Fate> merged = new LinkedHashMap<>(fates);
        merged.replaceAll((species, fate) -> fate.isUnresolved() ? estimates.getOrDefault(species, fate) : fate);
        Regime named = Regime.of(model, merged);
        return new Outcome(Collections.unmodifiableMap(merged), named, named.isOpen() ? Basis.NONE : Basis.INVASION);
    }

    /** As {@link #of}, for a point of a map or a track: outside the source's assumptions nothing counts as proved. */
    public static Outcome proved(Setting setting) {
        Prediction prediction = Prediction.of(setting);
        return prediction.assumptionsHold() ? of(prediction) : open(setting.model());
    }

    static Outcome open(Model model) {
        Map<String, Fate> fates = new LinkedHashMap<>();
        model.species().forEach(species -> fates.put(species.name(), Fate.UNDECIDED));
        return new Outcome(Collections.unmodifiableMap(fates), Regime.UNDECIDED, Basis.NONE);
    }

    /** Fills the gaps by the signs of invasion rates. Values that make no model stay open. */
    public Outcome estimated(Setting setting, Budget budget, Workers workers) {
        return signs(setting, budget, workers)
                .map(found -> filled(setting.model(), found.fates()))
                .orElse(this);
    }

    /** The invasion rates that {@link #estimated} goes by, where it needs any and can have them. */
    public Optional<Invasion> signs(Setting setting, Budget budget, Workers workers) {
        if (source == Basis.THEOREM) {
            return Optional.empty();
        }
        try {
            Validation.check(setting, setting.model().run());
        } catch (InputException _) {
            return Optional.empty();
        }
        return Optional.of(Invasion.of(setting, Invasion.Depth.SIGNS, budget, workers));
    }
}
