package brink.analysis;

import static java.util.Objects.requireNonNull;

import brink.analysis.structure.ModelStructure;
import brink.analysis.structure.Population;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.LargePopulationLimit;
import brink.model.dynamics.ZeroReachability;
import brink.model.equations.Coordinate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The name of an outcome, made from the species' fates alone.
 *
 * @param survivors the first species of each surviving population, by position
 */
public record Regime(Kind kind, String name, List<Integer> survivors) {
    /** The kinds of outcome. */
    public enum Kind {
        ALL,
        SOME,
        NONE,
        CONTINGENT,
        UNDECIDED
    }

    public static final String BY_CHANCE = "Depends on chance and the start";
    public static final Regime UNDECIDED = new Regime(Kind.UNDECIDED, "Undecided", List.of());

    /** Stands in while a verdict is being computed. It is never a result. */
    public static final Regime PENDING = new Regime(Kind.UNDECIDED, "Computing…", List.of());

    /** With more survivors than this, it is shorter to name the lost. */
    private static final int LONGEST_LIST = 4;

    private static final String ALL_DIE_OUT = "All die out";
    private static final AtomicReference<@Nullable Named> LAST = new AtomicReference<>();

    private record Named(Model model, List<Population> populations) {}

    public static Regime of(Model model, Map<String, Fate> fates) {
        if (fates.isEmpty()) {
            return new Regime(Kind.UNDECIDED, "No species", List.of());
        }
        if (fates.containsValue(Fate.UNDECIDED)) {
            return UNDECIDED;
        }
        if (fates.containsValue(Fate.CONTINGENT)) {
            return new Regime(Kind.CONTINGENT, BY_CHANCE, List.of());
        }
        List<Population> populations = populationsOf(model);
        List<Population> alive = populations.stream()
                // Those who have recovered may outlast a disease.
                .filter(population -> (population.isDisease() ? population.core() : population.species())
                        .stream()
                                .anyMatch(s -> requireNonNull(fates.get(
                                                model.coordinates().get(s).name()))
                                        .survives()))
                .toList();
        List<Integer> survivors =
                alive.stream().map(population -> population.core().first()).toList();
        Kind kind = alive.isEmpty() ? Kind.NONE : alive.size() == populations.size() ? Kind.ALL : Kind.SOME;
        return new Regime(kind, name(model, populations, alive), survivors);
    }

    private static String name(Model model, List<Population> populations, List<Population> alive) {
        if (populations.stream().anyMatch(Population::isDisease) && !alive.isEmpty()) {
            boolean persists = alive.stream().anyMatch(Population::isDisease);
            List<Population> lost = populations.stream()
                    .filter(population -> !alive.contains(population) && (persists || !population.isDisease()))
                    .toList();
            return (persists ? "Disease persists" : "Disease dies out")
                    + (lost.isEmpty() ? "" : ", without " + listed(lost));
        } else if (alive.isEmpty()) {
            return ALL_DIE_OUT;
        } else if (alive.equals(populations)) {
            return alive.size() == 1 ? "Persistence" : "Coexistence";
        }
        if (alive.size() > LONGEST_LIST && 2 * alive.size() > populations.size()) {
            return "All but "
                    + listed(populations.stream()
                            .filter(one -> !alive.contains(one))
                            .toList());
        }
        String list = listed(alive);
        // Words get a capital; a bare name such as x is case-sensitive and stays as it is.
        Coordinate first = model.coordinates().get(alive.getFirst().core().first());
        boolean isName = first.about().isEmpty() && first.population().isEmpty();
        return (isName ? list : list.substring(0, 1).toUpperCase(Locale.ROOT) + list.substring(1)) + " only";
    }

    private static String listed(List<Population> populations) {
        List<String> labels = populations.stream().map(Population::label).toList();
        return (labels.size() == 1 ? "" : String.join(", ", labels.subList(0, labels.size() - 1)) + " and ")
                + labels.getLast();
    }

    /** A model's regimes are worded alike at all its settings, and a map asks for thousands. */
    private static List<Population> populationsOf(Model model) {
        Named last = LAST.get();
        if (last == null || !last.model.text().equals(model.text())) {
            last = new Named(
                    model, Population.of(new ModelStructure(LargePopulationLimit.of(Dynamics.of(Setting.of(model))))));
            LAST.set(last);
        }
        return last.populations;
    }

    /** A population that can reach zero may thrive for ages before it is lost, so its regime is worded by that. */
    public String nameIn(Setting setting) {
        Dynamics dynamics = Dynamics.of(setting);
        ZeroReachability zeros = ZeroReachability.of(dynamics);
        if (kind == Kind.NONE && !zeros.canReachZero().isEmpty() && name.equals(ALL_DIE_OUT)) {
            return "Lost in the end";
        } else if (kind == Kind.CONTINGENT && zeros.isFinitePopulation()) {
            return "At risk from chance";
        }
        return kind == Kind.CONTINGENT && dynamics.isDeterministic() ? "Depends on the start" : name;
    }

    public boolean isOpen() {
        return kind == Kind.UNDECIDED;
    }
}
