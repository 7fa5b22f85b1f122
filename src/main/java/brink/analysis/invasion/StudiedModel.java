package brink.analysis.invasion;

import brink.analysis.longrun.Budget;
import brink.analysis.scale.LimitingEquations;
import brink.analysis.scale.Scales;
import brink.analysis.structure.ConservedTotals;
import brink.analysis.structure.ModelStructure;
import brink.analysis.structure.Population;
import brink.analysis.structure.SpeciesSet;
import brink.analysis.witness.PathGroup;
import brink.analysis.witness.Witness;
import brink.engine.state.Workers;
import brink.model.Setting;
import brink.model.dynamics.ConservationLaws;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.LargePopulationLimit;
import brink.model.equations.Coordinate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The model whose fates are asked for, as all five steps see it.
 *
 * @param written its equations without demographic noise
 * @param structure that of the equations that those tend to, once their coefficients have settled
 * @param settles whether they ever do
 * @param present the species that are there at the start, or arrive
 */
record StudiedModel(
        Setting setting,
        Dynamics written,
        ModelStructure structure,
        Scales scales,
        List<Population> populations,
        boolean settles,
        SpeciesSet present) {
    static StudiedModel of(Setting setting, Budget budget, Workers workers) {
        Dynamics written = LargePopulationLimit.of(Dynamics.of(setting));
        Optional<Dynamics> limit = LimitingEquations.of(written);
        ModelStructure structure = new ModelStructure(limit.orElse(written));
        return new StudiedModel(
                setting,
                written,
                structure,
                Scales.of(structure.dynamics()),
                Population.of(structure),
                limit.isPresent(),
                present(new ModelStructure(written), budget, workers));
    }

    /** Whether a conditional supply ever lifts a species from zero is for the paths from the start to show. */
    private static SpeciesSet present(ModelStructure written, Budget budget, Workers workers) {
        SpeciesSet present = written.closure(written.started());
        SpeciesSet possible = written.reach(present);
        if (present.equals(possible)) {
            return present;
        }
        Witness witness = Witness.fromOwnStart(written.dynamics(), budget, workers);
        while (!present.equals(possible) && witness.extend()) {
            PathGroup paths = witness.paths();
            SpeciesSet lifted =
                    possible.filter(s -> paths.endingBelow(0, SpeciesSet.of(s)).size() < paths.size()
                            || paths.average(s).mean() > 0);
            present = written.closure(present.plus(lifted));
        }
        return witness.hasSettled(1) ? present : possible;
    }

    ConservedTotals totals() {
        return scales.totals();
    }

    /** Whether a community, with the variables, can hold all that the model conserves. */
    boolean isPossible(SpeciesSet community) {
        List<String> absent = structure.names(structure.all().minus(community));
        return totals().fitInto(structure.dynamics().equations().names().stream()
                .filter(name -> !absent.contains(name))
                .toList());
    }

    /** Whether a part of the model keeps some total of its species that the whole does not. */
    boolean conservesLessThan(Dynamics part) {
        List<String> species =
                part.equations().species().stream().map(Coordinate::name).toList();
        long own = totalsOf(species, part);
        return own > 0 && own > totalsOf(species, structure.dynamics());
    }

    private static long totalsOf(List<String> species, Dynamics dynamics) {
        return ConservationLaws.of(dynamics).stream()
                .filter(total -> !Collections.disjoint(total.weights().keySet(), species))
                .count();
    }

    /** The labels of these species. One that only follows a population is named only where that is absent. */
    List<String> labels(SpeciesSet set) {
        List<String> labels = new ArrayList<>();
        for (Population population : populations) {
            SpeciesSet part = population.species().within(set);
            if (!part.isEmpty()) {
                labels.add(part.hasAll(population.core()) ? population.label() : Population.label(structure, part));
            }
        }
        return labels;
    }
}
