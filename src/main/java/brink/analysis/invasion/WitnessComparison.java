package brink.analysis.invasion;

import brink.analysis.Rules;
import brink.analysis.Truth;
import brink.analysis.longrun.Budget;
import brink.analysis.structure.Population;
import brink.analysis.structure.SpeciesSet;
import brink.analysis.witness.AlternativeStates;
import brink.analysis.witness.PathGroup;
import brink.analysis.witness.Witness;
import brink.engine.state.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Holds step 5 against step 4. Every group of the witness's paths must be explained by a resident state or a cycle.
 * One that is not proposes a state; and if that does not explain it either, the two disagree. Where the criterion
 * abstains, the paths decide if they are clear.
 */
final class WitnessComparison {
    /** The witness starts near this many of the attractors that are in doubt. */
    private static final int MOST_DOUBTS = 4;

    /** A species that should be fading is not, if it falls at less than this share of its invasion rate. */
    private static final double FADING = 0.5;

    private final StudiedModel model;
    private final CommunityAssembly assembly;
    private final SpeciesSet present;
    private final Invasion.Depth depth;
    private final List<SpeciesSet> doubts;
    private final Witness witness;
    private final List<String> caveats = new ArrayList<>();
    private List<Attractor> attractors;
    private List<Sighting> sightings = List.of();

    /**
     * What a group of paths did.
     *
     * @param abundant the species that were so in the early window
     * @param level those of them that then held level, on the paths that kept them all
     * @param falling those of the others that went on falling
     */
    private record Sighting(PathGroup paths, SpeciesSet abundant, SpeciesSet level, SpeciesSet falling) {
        boolean loses(SpeciesSet set) {
            return set.stream().anyMatch(paths::isFalling);
        }

        static Sighting of(SpeciesSet abundant, PathGroup paths, SpeciesSet present) {
            PathGroup kept = paths.keepingToTheEnd(abundant);
            boolean enough = kept.isClear() || 2 * kept.size() >= paths.size();
            SpeciesSet level = enough ? abundant.filter(kept::isLevel) : SpeciesSet.NONE;
            return new Sighting(paths, abundant, level, present.minus(abundant).filter(paths::isFalling));
        }
    }

    WitnessComparison(
            StudiedModel model, CommunityAssembly assembly, Invasion.Depth depth, Budget budget, Workers workers) {
        this.model = model;
        this.assembly = assembly;
        this.depth = depth;
        present = model.present();
        attractors = PersistenceCriterion.attractors(present, assembly.states());
        doubts = attractors.stream()
                .filter(attractor -> attractor.isReal() == Truth.UNKNOWN
                        && !attractor.members().equals(present))
                .map(Attractor::members)
                .distinct()
                .limit(MOST_DOUBTS)
                .toList();
        witness = Witness.fromScatteredStarts(
                model.scales(),
                model.populations(),
                present,
                selfHelping(model),
                doubts,
                depth.pathsPerStart,
                budget,
                workers);
        while (!isConclusive() && witness.extend()) {
            if (witness.hasSettled(1)) {
                List<Sighting> seen = new ArrayList<>();
                witness.paths().byAbundance().forEach((set, paths) -> seen.add(Sighting.of(set, paths, present)));
                sightings = seen;
                if (seen.stream().anyMatch(sighting -> !sighting.level.isEmpty() && !isExplained(sighting))) {
                    witness.allowTimeToLast();
                }
            }
        }
        witness.fault().ifPresent(fault -> caveats.add("from scattered starts, " + fault));
        for (Sighting sighting : sightings) {
            if (!assembly.isComplete() || !isExplained(sighting)) {
                propose(sighting);
            }
        }
        attractors = judged();
        if (assembly.hasGivenUp()) {
            caveats.add("the paths go too many ways for each community to be tried");
            attractors = new ArrayList<>();
        }
        sightings.stream().filter(sighting -> !isExplained(sighting)).toList().forEach(this::disagree);
        doubtTheFarGone();
        if (!assembly.isComplete() && attractors.stream().anyMatch(this::hasDeepTroughs)) {
            caveats.add(
                    "paths sink into deep troughs, and there are too many communities to tell whether those deepen");
            attractors.add(new Attractor(SpeciesSet.NONE, List.of(), Truth.UNKNOWN));
        }
    }

    private static List<Population> selfHelping(StudiedModel model) {
        return model.populations().stream()
                .filter(population -> model.structure().helpThemselves(population.core()))
                .toList();
    }

    List<Attractor> attractors() {
        return attractors;
    }

    List<String> caveats() {
        return caveats;
    }

    /** The paths from scattered starts, unless the budget ended before they could be read. */
    Optional<PathGroup> paths() {
        return sightings.isEmpty() ? Optional.empty() : Optional.of(witness.paths());
    }

    double horizon() {
        return witness.horizon();
    }

    private boolean isConclusive() {
        if (!witness.hasSettled(depth.settlings) || !assembly.isComplete()) {
            return false;
        }
        List<Attractor> now = judged();
        return sightings.stream().allMatch(this::isExplained)
                && now.stream().allMatch(attractor -> attractor.isReal() == Truth.TRUE)
                && (depth != Invasion.Depth.STATES || now.stream().allMatch(this::isSingle));
    }

    /** Tries the species that held level as a community, and then all that were abundant. */
    private void propose(Sighting sighting) {
        for (SpeciesSet community : List.of(sighting.level, sighting.abundant)) {
            boolean covered = attractors.stream()
                    .anyMatch(attractor -> attractor.members().hasAll(sighting.level)
                            && !attractor.members().hasAny(sighting.falling));
            if (assembly.isComplete() ? !community.isEmpty() && !isExplained(sighting) : !covered) {
                assembly.propose(
                        community, sighting.paths.keepingToTheEnd(community).ends());
                attractors = PersistenceCriterion.attractors(present, assembly.states());
            }
        }
    }

    private boolean isExplained(Sighting sighting) {
        return assembly.states().stream().anyMatch(state -> explains(state, sighting))
                || attractors.stream().anyMatch(attractor -> attractor.isCycle() && explains(attractor, sighting));
    }

    /** The paths are going round this cycle: only one of its states holds level, and nothing that all share is falling. */
    private static boolean explains(Attractor cycle, Sighting sighting) {
        return cycle.states().stream().anyMatch(state -> state.members().hasAll(sighting.level))
                && !cycle.members().minus(cycle.cycling()).hasAny(sighting.falling);
    }

    /** The paths are in this state: what should last or grow is not falling, no invader has arrived, and the rest fades. */
    private boolean explains(ResidentState state, Sighting sighting) {
        SpeciesSet invaders = state.growing(present, Truth.TRUE);
        SpeciesSet leftOver = sighting.abundant.minus(state.members()).minus(state.growing(present, Truth.UNKNOWN));
        return state.members().hasAll(sighting.level)
                && !state.members().plus(invaders).hasAny(sighting.falling)
                && !(invaders.hasAny(sighting.abundant) && witness.hasLasted() && sighting.paths.isClear())
                && leftOver.stream().allMatch(s -> isFading(s, state.rateOf(s), sighting.paths));
    }

    private static boolean isFading(int s, double rate, PathGroup paths) {
        return 2 * paths.keeping(SpeciesSet.of(s)).size() < paths.size() || !paths.outgrows(s, FADING * rate);
    }

    /** The attractors once the paths have had their say, without those that they rule out. */
    private List<Attractor> judged() {
        List<Attractor> judged = new ArrayList<>(attractors);
        judged.replaceAll(attractor -> attractor.judged(confirmed(attractor)));
        judged.removeIf(attractor -> attractor.isReal() == Truth.UNKNOWN && isRuledOut(attractor));
        for (Attractor cycle : judged.stream().filter(Attractor::isCycle).toList()) {
            SpeciesSet returning = mayReturn(cycle);
            if (!returning.isEmpty()) {
                judged.add(new Attractor(cycle.members().plus(returning), cycle.states(), Truth.UNKNOWN));
            }
        }
        return judged;
    }

    /** A species that grows in some state of a cycle may return on every round. Only the paths can show that it is gone. */
    private SpeciesSet mayReturn(Attractor cycle) {
        SpeciesSet growing = cycle.states().stream()
                .map(state -> state.growing(present, Truth.UNKNOWN))
                .reduce(SpeciesSet.NONE, SpeciesSet::plus)
                .minus(cycle.members());
        return growing.filter(s -> !canDecide()
                || !witness.hasLasted()
                || unsettled().keeping(SpeciesSet.of(s)).size() > 0);
    }

    private boolean canDecide() {
        return model.settles() && !sightings.isEmpty() && witness.fault().isEmpty();
    }

    private Truth confirmed(Attractor attractor) {
        if (attractor.isCycle()) {
            // Paths may leave a cycle by a side branch, so there they must be seen in its deepening troughs.
            boolean seen = canDecide()
                    && (hasNoBranch(attractor)
                            || (witness.hasLasted()
                                    && unsettled()
                                            .endingBelow(PathGroup.FAR_GONE, attractor.cycling())
                                            .isClear()));
            return attractor.isReal().and(seen ? Truth.TRUE : Truth.UNKNOWN);
        }
        boolean heldOnly = !attractor.states().getFirst().assembles() && assembly.isComplete();
        if (attractor.isReal() == Truth.TRUE) {
            return heldOnly && !witness.hasLasted() ? Truth.UNKNOWN : Truth.TRUE;
        }
        SpeciesSet absent = present.minus(attractor.members());
        boolean seen = canDecide()
                && witness.hasLasted()
                && sightings.stream()
                        .anyMatch(sighting -> sighting.paths.isClear()
                                && sighting.level.equals(attractor.members())
                                && sighting.falling.equals(absent));
        return seen ? Truth.TRUE : Truth.UNKNOWN;
    }

    private boolean hasNoBranch(Attractor cycle) {
        boolean oneInvaderEach = cycle.states().stream()
                .allMatch(state -> state.invaders().stream()
                                .filter(invader -> invader.invades(present) != Truth.FALSE)
                                .count()
                        == 1);
        return oneInvaderEach
                && assembly.states().stream()
                        .allMatch(state -> state.assembles() || !cycle.members().hasAll(state.members()));
    }

    /** The paths that have not ended in a state that keeps all others out. */
    private PathGroup unsettled() {
        PathGroup all = witness.paths();
        return all.only(path -> attractors.stream()
                .noneMatch(attractor ->
                        !attractor.isCycle() && attractor.members().equals(all.above(PathGroup.GONE, path))));
    }

    /**
     * Every path left it, though some began near it; or the paths lost a member, which is still falling; or an absentee
     * stopped short of zero wherever it was scarce.
     */
    private boolean isRuledOut(Attractor attractor) {
        if (!canDecide() || attractor.isCycle()) {
            return canDecide() && witness.hasLasted() && unsettled().size() == 0;
        }
        PathGroup all = witness.paths();
        SpeciesSet members = attractor.members();
        boolean left = doubts.contains(members)
                && all.only(path -> members.hasAll(all.above(PathGroup.SCARCE, path)))
                                .size()
                        == 0;
        boolean lost = all.keeping(members).share() <= (witness.hasLasted() ? Rules.CLEAR_SHARE : 0)
                && sightings.stream().anyMatch(sighting -> sighting.loses(members))
                && sightings.stream().allMatch(sighting -> !sighting.paths.isClear() || sighting.loses(members));
        boolean stoppedShort = present.minus(members).stream().anyMatch(s -> {
            PathGroup scarce =
                    all.only(path -> !all.above(PathGroup.SCARCE, path).has(s));
            return scarce.size() > 0 && scarce.isFrozen(s);
        });
        return left || lost || stoppedShort;
    }

    /** What the paths did becomes an attractor in doubt, which withholds the fates that it would change. */
    private void disagree(Sighting sighting) {
        SpeciesSet expected = attractors.stream().map(Attractor::members).reduce(sighting.abundant, SpeciesSet::plus);
        attractors.add(new Attractor(expected.minus(sighting.falling), List.of(), Truth.UNKNOWN));
        String words = "simulated paths disagree with the invasion rates: some keep " + label(sighting.abundant)
                + " and lose " + label(sighting.falling);
        if (!caveats.contains(words)) {
            caveats.add(words);
        }
    }

    /** Only the criterion, with every smaller community, can tell such a state from a cycle that draws the paths in. */
    private boolean hasDeepTroughs(Attractor attractor) {
        return !attractor.isCycle()
                && !sightings.isEmpty()
                && witness.paths()
                        .keeping(attractor.members())
                        .endingBelow(PathGroup.GONE, attractor.members())
                        .isClear();
    }

    /** Where an attractor is in doubt, paths may go where none was looked for. A species far gone on them is not safe. */
    private void doubtTheFarGone() {
        Optional<Attractor> inDoubt = attractors.stream()
                .filter(attractor -> attractor.isReal() != Truth.TRUE)
                .findFirst();
        if (inDoubt.isPresent() && !sightings.isEmpty()) {
            SpeciesSet cycling = attractors.stream().map(Attractor::cycling).reduce(SpeciesSet.NONE, SpeciesSet::plus);
            SpeciesSet farGone = present.minus(cycling)
                    .filter(s -> witness.paths()
                            .endingBelow(PathGroup.FAR_GONE, SpeciesSet.of(s))
                            .isClear());
            if (inDoubt.get().members().hasAny(farGone)) {
                attractors.add(new Attractor(inDoubt.get().members().minus(farGone), List.of(), Truth.UNKNOWN));
            }
        }
    }

    private String label(SpeciesSet set) {
        return set.isEmpty() ? "nothing" : Population.label(model.structure(), set);
    }

    /** Whether the paths that are in it all keep to the same averages. */
    boolean isSingle(Attractor attractor) {
        if (attractor.states().stream().anyMatch(state -> !state.name().isEmpty())) {
            return false;
        }
        return sightings.stream()
                .filter(sighting -> sighting.abundant.equals(attractor.members()))
                .allMatch(sighting ->
                        AlternativeStates.of(sighting.paths, attractor.members().toArray())
                                        .size()
                                <= 1);
    }
}
