package brink.analysis.invasion;

import brink.analysis.Truth;
import brink.analysis.longrun.Budget;
import brink.analysis.structure.Population;
import brink.analysis.structure.SpeciesSet;
import brink.engine.state.Workers;
import brink.model.Fate;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.ZeroReachability;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Who survives, as a numerical estimate and never a theorem. It is reached in five steps:
 *
 * <ol>
 *   <li>{@link brink.analysis.structure.ModelStructure} finds the communities and their invaders from the equations.
 *   <li>{@link RareDynamics} writes an invader's equations to first degree.
 *   <li>{@link InvasionRateEstimator} measures their growth among each set of residents.
 *   <li>{@link PersistenceCriterion} says which sets persist, and which keep the others out.
 *   <li>{@link brink.analysis.witness.Witness} runs plain paths, and {@link WitnessComparison} holds them against step 4.
 * </ol>
 *
 * @param omitsDemography whether the rates are those of the model without its demographic noise
 */
public record Invasion(
        List<Population> populations,
        List<InvasionRate> rates,
        Map<String, Fate> fates,
        Map<String, String> reasons,
        List<EndState> ends,
        List<String> caveats,
        boolean omitsDemography) {
    /** What to say beside rates that leave out the chances of single births and deaths. */
    public static final String WITHOUT_DEMOGRAPHY =
            "the invasion rates are those of the model without demographic noise";

    /** The witness, and each run for a sign, may take this part of a large budget. */
    private static final int WITNESS_PART = 8;

    private static final int SIGN_PART = 40;

    /** The runs for digits share this part of it. */
    private static final int DIGITS_PART = 3;

    /** They have four times the paths of the runs for signs, so they are made only if those cost no more than this. */
    private static final double CHEAP = Budget.FULL / 10.0;

    /** How much is asked. The steps are the same at every depth, and a shallow one only withholds more. */
    public enum Depth {
        /** For maps and tracks: each rate stops at its sign, and the witness as soon as it agrees. */
        SIGNS(2, 1),
        /** For the check: the witness goes on until it can tell whether a community has several states. */
        STATES(4, 4),
        /** The rates are worked to their digits, and the paths from the model's own start are described. */
        DIGITS(4, 4);

        final int pathsPerStart;

        /** The witness runs for at least this many settling times. */
        final int settlings;

        Depth(int pathsPerStart, int settlings) {
            this.pathsPerStart = pathsPerStart;
            this.settlings = settlings;
        }
    }

    /**
     * A community in which paths may end.
     *
     * @param isFinal whether it surely lasts for ever; if not, noise may end it after longer than can be simulated
     * @param isSingle whether it has only one long-run state
     */
    public record EndState(SpeciesSet species, boolean isFinal, boolean isSingle) {}

    public static Invasion of(Setting setting, Depth depth, Budget budget, Workers workers) {
        Budget forPaths =
                Budget.of(budget.seed() + 2, part(budget, WITNESS_PART).pathSteps());
        StudiedModel model = StudiedModel.of(setting, forPaths, workers);
        CommunityAssembly assembly = assemble(model, depth, budget, workers);
        WitnessComparison comparison = new WitnessComparison(model, assembly, depth, forPaths, workers);
        List<String> caveats = new ArrayList<>(comparison.caveats());
        List<Attractor> attractors = comparison.attractors();
        if (model.structure().hasSeveralClimates()) {
            caveats.add("the environment can end up in either of several sets of states, and the rates mix them");
            attractors = List.of();
        }

        FateTable fates = new FateTable(model, assembly.states(), attractors);
        fates.explainUndecided(comparison);
        fates.explainMisleadingRates();
        List<EndState> ends = ends(model, comparison);
        Dynamics real = Dynamics.of(setting);
        if (ZeroReachability.of(real).isFinitePopulation()) {
            DemographicLoss loss = new DemographicLoss(model, fates);
            loss.amend(assembly.states());
            if (depth != Depth.SIGNS) {
                loss.followOwnStart(forPaths, workers);
            }
            ends = finite(ends, fates);
        } else if (depth == Depth.DIGITS && model.settles()) {
            fates.followOwnStart(forPaths, workers);
        }
        return new Invasion(
                model.populations(),
                new RateTable(model, assembly.states(), attractors).rates(),
                fates.byName(),
                fates.reasonsByName(),
                ends,
                List.copyOf(caveats),
                !real.equals(model.written()));
    }

    /** The signs come first. If they were cheap, the runs are made again with more paths and what is left of the budget. */
    private static CommunityAssembly assemble(StudiedModel model, Depth depth, Budget budget, Workers workers) {
        Budget forSigns = part(budget, SIGN_PART);
        CommunityAssembly signs = new CommunityAssembly(model, false, forSigns, CommunityAssembly.MOST_WORK, workers);
        Budget forMore = part(budget, DIGITS_PART * Math.max(1, signs.runs()));
        boolean wanted = depth == Depth.DIGITS || (depth == Depth.STATES && signs.unclearSigns() > 0);
        boolean affordable = forMore.pathSteps() >= forSigns.pathSteps() && signs.work() <= CHEAP;
        if (!wanted || !affordable || signs.runs() == 0) {
            return signs;
        }
        CommunityAssembly more =
                new CommunityAssembly(model, depth == Depth.DIGITS, forMore, Double.POSITIVE_INFINITY, workers);
        // More paths may not get as far as fewer did.
        return more.unclearSigns() <= signs.unclearSigns() ? more : signs;
    }

    /** A part of a budget, but no less than a quick one. */
    private static Budget part(Budget budget, int parts) {
        return budget.with(
                budget.seed(), Math.max(budget.pathSteps() / parts, Math.min(budget.pathSteps(), Budget.QUICK)));
    }

    private static List<EndState> ends(StudiedModel model, WitnessComparison comparison) {
        List<EndState> ends = new ArrayList<>();
        for (Attractor attractor : comparison.attractors()) {
            boolean single = comparison.isSingle(attractor);
            boolean established = attractor.isReal() == Truth.TRUE
                    && attractor.states().stream()
                            .allMatch(state -> state.assembles()
                                    && state.exists() == Truth.TRUE
                                    && state.name().isEmpty());
            ends.add(new EndState(
                    attractor.members(), established || model.written().isDeterministic(), single));
        }
        return List.copyOf(ends);
    }

    /** Chance can end any community that holds a species left to it, and only the one without them all is final. */
    private static List<EndState> finite(List<EndState> withoutDemography, FateTable fates) {
        SpeciesSet sure = fates.where(Fate::survives);
        List<EndState> ends = new ArrayList<>();
        for (EndState end : withoutDemography) {
            if (!end.species.equals(sure)
                    && !fates.where(fate -> fate == Fate.CONTINGENT).isEmpty()) {
                ends.add(new EndState(end.species, false, end.isSingle));
            }
        }
        ends.add(new EndState(sure, true, withoutDemography.stream().allMatch(EndState::isSingle)));
        return List.copyOf(ends);
    }

    /** The caveats and reasons, which qualify the fates, and then each rate that matters and falls short. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (omitsDemography) {
            warnings.add(WITHOUT_DEMOGRAPHY);
        }
        warnings.addAll(caveats);
        reasons.forEach((species, reason) -> warnings.add(species + " " + reason));
        for (InvasionRate rate : rates) {
            if (rate.decides() || rate.growth().positive() == Truth.UNKNOWN) {
                rate.growth()
                        .shortfall()
                        .ifPresent(why -> warnings.add("the rate of " + rate.label() + ", falls short: " + why));
            }
        }
        return warnings;
    }
}
