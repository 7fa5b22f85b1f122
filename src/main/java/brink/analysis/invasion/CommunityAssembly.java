package brink.analysis.invasion;

import brink.analysis.Truth;
import brink.analysis.longrun.Budget;
import brink.analysis.structure.ModelStructure;
import brink.analysis.structure.Population;
import brink.analysis.structure.SpeciesSet;
import brink.engine.state.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Collects the resident states. It begins with nobody, and tries every union of what can invade, smallest first, by
 * the {@link PersistenceCriterion}. States that cannot assemble from rarity are added where paths propose them; and where the
 * unions are too many to try, all states are.
 */
final class CommunityAssembly {
    /** Every community of six populations. */
    private static final int MOST_COMMUNITIES = 64;

    /** Trying them all is given up once it has cost this many path-steps, and so is trying those that are proposed. */
    static final double MOST_WORK = Budget.FULL / 5.0;

    /** So many communities share the threads at a time. It is fixed, so that the answer is the same on any machine. */
    private static final int BATCH = 4;

    private final StudiedModel model;
    private final ModelStructure structure;
    private final boolean digits;
    private final Budget budget;
    private final Workers workers;
    private final List<ResidentState> states = new ArrayList<>();
    private final Set<SpeciesSet> candidates = new HashSet<>();
    private final TreeSet<SpeciesSet> waiting =
            new TreeSet<>(Comparator.comparingInt(SpeciesSet::size).thenComparingLong(SpeciesSet::bits));

    /** Where the paths of each proposed community ended. */
    private final Map<SpeciesSet, List<Map<String, Double>>> proposed = new HashMap<>();

    /** What was left of each that did not hold. */
    private final Map<SpeciesSet, SpeciesSet> survivors = new HashMap<>();

    private final Set<SpeciesSet> followed = new HashSet<>();
    private final boolean isComplete;
    private int runs;
    private double work;
    private double workOnProposals;
    private boolean hasGivenUp;

    /**
     * @param digits whether more than signs are wanted
     * @param budget that of each run
     * @param mostWork that of them all, before any proposal
     */
    CommunityAssembly(StudiedModel model, boolean digits, Budget budget, double mostWork, Workers workers) {
        this.model = model;
        this.digits = digits;
        this.budget = budget;
        this.workers = workers;
        structure = model.structure();
        addCandidate(SpeciesSet.NONE);
        while (candidates.size() <= MOST_COMMUNITIES && work <= mostWork && !waiting.isEmpty()) {
            int size = waiting.first().size();
            List<SpeciesSet> batch = waiting.stream()
                    .filter(set -> set.size() == size)
                    .limit(BATCH)
                    .toList();
            batch.forEach(waiting::remove);
            examine(batch);
        }
        isComplete = waiting.isEmpty();
    }

    List<ResidentState> states() {
        return states;
    }

    /** How many simulations the rates have taken. */
    int runs() {
        return runs;
    }

    /** What they cost, in path-steps. */
    double work() {
        return work;
    }

    long unclearSigns() {
        return states.stream()
                .flatMap(state -> state.invaders().stream())
                .filter(invader -> invader.rate().positive() == Truth.UNKNOWN)
                .count();
    }

    /** Whether every community that could assemble has been tried. */
    boolean isComplete() {
        return isComplete;
    }

    private void addCandidate(SpeciesSet set) {
        SpeciesSet community = structure.closure(set);
        if (candidates.size() <= MOST_COMMUNITIES && model.present().hasAll(community) && candidates.add(community)) {
            waiting.add(community);
            List.copyOf(candidates).forEach(other -> addCandidate(other.plus(community)));
        }
    }

    /** Communities of one size do not depend on each other, so they share the threads. */
    private void examine(List<SpeciesSet> batch) {
        List<InvasionRateEstimator> trials = new ArrayList<>();
        for (SpeciesSet community : batch) {
            if (!model.isPossible(community)) {
                model.present().minus(community).stream()
                        .filter(s -> model.totals()
                                .includes(structure.names(SpeciesSet.of(s)).getFirst()))
                        .forEach(s -> addCandidate(community.plus(SpeciesSet.of(s))));
                continue;
            }
            Truth persists = PersistenceCriterion.persists(community, states);
            if (persists != Truth.FALSE) {
                trials.add(new InvasionRateEstimator(model, community, persists, digits, budget, workers));
            }
        }
        InvasionRateEstimator.CommunityEstimate[] results = new InvasionRateEstimator.CommunityEstimate[trials.size()];
        workers.runInParallel(
                results.length, (_, k) -> results[k] = trials.get(k).estimate(List.of()));
        for (InvasionRateEstimator.CommunityEstimate result : results) {
            runs += result.runs();
            work += result.work();
            states.addAll(result.states());
            result.states().forEach(this::addInvasions);
        }
    }

    private void addInvasions(ResidentState state) {
        for (ResidentState.Invader invader : state.invaders()) {
            if (invader.rate().positive() != Truth.FALSE) {
                addCandidate(state.members().plus(invader.species()));
            }
            invader.doubts().forEach(doubt -> addCandidate(state.members().plus(doubt)));
        }
    }

    /** Whether a community that was proposed had to go untried. */
    boolean hasGivenUp() {
        return hasGivenUp;
    }

    /**
     * Tries a community that paths were seen to hold, from where they ended, and then the same with whatever invades it.
     * Where it does not hold, its survivors are tried instead.
     */
    void propose(SpeciesSet set, List<Map<String, Double>> starts) {
        SpeciesSet community = structure.closure(set);
        List<ResidentState> found = statesOf(community, starts);
        List<Map<String, Double>> ends = proposed.getOrDefault(community, starts);
        if (!followed.add(community)) {
            return;
        } else if (found.isEmpty()) {
            propose(survivors.getOrDefault(community, community), ends);
        }
        for (ResidentState state : found) {
            SpeciesSet growing = state.growing(model.present(), Truth.UNKNOWN);
            if (!growing.isEmpty() && (!state.assembles() || !isComplete())) {
                propose(community.plus(growing), ends);
            }
        }
    }

    /** A member that does not stay level may be erratic or slowly fading. Its rate among the others says which. */
    private List<ResidentState> statesOf(SpeciesSet community, List<Map<String, Double>> starts) {
        List<ResidentState> known = states.stream()
                .filter(state -> state.members().equals(community))
                .toList();
        if (!known.isEmpty() || !model.isPossible(community) || proposed.putIfAbsent(community, starts) != null) {
            return known;
        } else if (workOnProposals > MOST_WORK) {
            hasGivenUp = true;
            return known;
        }
        InvasionRateEstimator.CommunityEstimate result =
                new InvasionRateEstimator(model, community, Truth.FALSE, digits, budget, workers).estimate(starts);
        List<Map<String, Double>> ends = result.ends().isEmpty() ? starts : result.ends();
        proposed.put(community, ends);
        workOnProposals += result.work();
        Truth exists = Truth.of(!result.states().isEmpty());
        SpeciesSet lasting = result.survivors();
        for (Population population : model.populations()) {
            SpeciesSet others = community.minus(population.species());
            boolean unsteady = population.species().hasAny(result.unsteady());
            if (exists != Truth.FALSE
                    && (unsteady || isComplete())
                    && structure.closure(others).equals(others)) {
                Truth returns = returns(population, others, statesOf(others, ends));
                exists = unsteady ? exists.and(returns) : exists;
                lasting = unsteady && returns == Truth.FALSE ? others : lasting;
            }
        }
        if (exists == Truth.FALSE) {
            survivors.put(community, lasting);
            return List.of();
        }
        Truth judged = exists;
        List<ResidentState> found =
                result.states().stream().map(state -> state.existing(judged)).toList();
        states.addAll(found);
        return found;
    }

    /** Others that cannot last without a population show that it is not merely fading beside them. */
    private Truth returns(Population population, SpeciesSet others, List<ResidentState> among) {
        if (among.isEmpty()) {
            return survivors.containsKey(others) ? Truth.TRUE : Truth.UNKNOWN;
        }
        SpeciesSet pool = others.plus(population.species());
        return among.stream().map(state -> state.resists(pool).not()).reduce(Truth.TRUE, Truth::and);
    }
}
