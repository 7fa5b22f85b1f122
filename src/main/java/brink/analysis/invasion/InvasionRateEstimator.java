package brink.analysis.invasion;

import brink.analysis.Truth;
import brink.analysis.calculus.ComputedValue;
import brink.analysis.longrun.Budget;
import brink.analysis.longrun.StartingStates;
import brink.analysis.scale.LimitingEquations;
import brink.analysis.scale.Scales;
import brink.analysis.structure.ModelStructure;
import brink.analysis.structure.SpeciesSet;
import brink.analysis.theory.ThresholdEvaluator;
import brink.analysis.witness.AlternativeStates;
import brink.analysis.witness.PathGroup;
import brink.engine.state.Workers;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.expr.numeric.Interval;
import brink.model.dynamics.Dynamics;
import brink.model.equations.Coordinate;
import brink.model.equations.Equations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Step 3 of a verdict, for one community: its long-run states, and the growth of each absentee in each. A rate is
 * exact where it depends on no coordinate, a time average where one compartment grows alone, and otherwise the growth
 * of a simulated copy. One run of the residents serves all the time averages.
 */
final class InvasionRateEstimator {
    private static final int STARTS = 16;

    /** Residents that hold on only from a high start must stay level for this many settling times. */
    private static final double HOLDING = 4;

    /** Residents are at rest once every path ends within this share of the same state. */
    private static final double AT_REST = 1e-7;

    /** The relative error of an average over a jump's marks. */
    private static final double QUADRATURE_ERROR = 1e-12;

    private final StudiedModel model;
    private final ModelStructure structure;
    private final SpeciesSet community;
    private final boolean digits;
    private final Budget budget;
    private final Workers workers;
    private final Map<SpeciesSet, GrowthRate> common = new HashMap<>();
    private final Map<SpeciesSet, Expr> averaged = new LinkedHashMap<>();
    private final Map<SpeciesSet, RareDynamics> copied = new LinkedHashMap<>();
    private final List<SpeciesSet> invaders;
    private final boolean assembles;
    private final Dynamics alone;

    /** Whether the residents alone conserve more than the whole model does. An invader then moves them for good. */
    private final boolean isContinuum;

    private Truth exists;
    private SpeciesSet survivors;
    private SpeciesSet unsteady;
    private List<Map<String, Double>> ends = List.of();
    private final List<RateRun> runs = new ArrayList<>();

    /** One state of the residents: where its paths ended, and the rates that are time averages. */
    private record StateEstimate(List<Map<String, Double>> ends, Map<SpeciesSet, GrowthRate> rates) {}

    /**
     * @param survivors if the community does not last, those of it that do
     * @param unsteady the members that were not seen to stay level
     * @param ends where the residents' paths ended, if any were run
     * @param runs how many simulations it took
     * @param work what they cost, in path-steps
     */
    record CommunityEstimate(
            List<ResidentState> states,
            SpeciesSet survivors,
            SpeciesSet unsteady,
            List<Map<String, Double>> ends,
            int runs,
            double work) {}

    /** {@code persists} is what the criterion says of the community. */
    InvasionRateEstimator(
            StudiedModel model, SpeciesSet community, Truth persists, boolean digits, Budget budget, Workers workers) {
        this.model = model;
        this.community = community;
        this.digits = digits;
        this.budget = budget;
        this.workers = workers;
        structure = model.structure();
        invaders = structure.invaders(community);
        alone = equationsOf(community);
        isContinuum = !invaders.isEmpty() && model.conservesLessThan(alone);
        assembles = persists != Truth.FALSE;
        exists = persists == Truth.TRUE ? Truth.TRUE : Truth.UNKNOWN;
        survivors = community;
        unsteady = community;
    }

    /** With {@code starts}, the residents must show that they hold on from there. */
    CommunityEstimate estimate(List<Map<String, Double>> starts) {
        invaders.forEach(this::classify);
        Map<String, StateEstimate> found = Map.of("", new StateEstimate(List.of(), Map.of()));
        if (model.settles() && (!averaged.isEmpty() || !copied.isEmpty() || !starts.isEmpty())) {
            found = simulate(community, averaged, starts);
        }
        List<ResidentState> states = new ArrayList<>();
        found.forEach((name, state) -> states.add(new ResidentState(
                community,
                exists,
                assembles,
                name,
                invaders.stream().map(block -> invader(block, state)).toList())));
        return new CommunityEstimate(
                states,
                survivors,
                unsteady,
                ends,
                runs.size(),
                runs.stream().mapToDouble(RateRun::work).sum());
    }

    private Dynamics equationsOf(SpeciesSet residents) {
        return new RareDynamics(structure, model.totals(), residents, SpeciesSet.NONE).joint();
    }

    private void classify(SpeciesSet block) {
        RareDynamics rare = new RareDynamics(structure, model.totals(), community, block);
        Optional<Expr> growth = rare.logGrowth();
        Optional<GrowthRate> exact = growth.flatMap(rate -> exact(rate, rare));
        if (exact.isPresent()) {
            common.put(block, exact.get());
        } else if (!model.settles()) {
            common.put(
                    block,
                    GrowthRate.unknown(LimitingEquations.WHY_NO_LIMIT + ", so there is no long run to average over"));
        } else if (growth.isEmpty()) {
            copied.put(block, rare);
        } else if (feelsResidents(growth.get(), rare.joint())) {
            averaged.put(block, growth.get());
        } else {
            // Residents near a threshold of their own never settle, so they are left out where they do not matter.
            common.putAll(simulate(SpeciesSet.NONE, Map.of(block, growth.get()), List.of())
                    .values()
                    .iterator()
                    .next()
                    .rates);
        }
    }

    private boolean feelsResidents(Expr growth, Dynamics joint) {
        return joint.equations().coordinatesAffecting(joint.substituteConstants(growth)).stream()
                .anyMatch(c -> joint.coordinates().get(c).isSpecies());
    }

    private Optional<GrowthRate> exact(Expr rate, RareDynamics rare) {
        Expr known = rare.joint().substituteConstants(rate);
        Interval bounds = structure.bounds(known);
        if (bounds.width() == 0 && Double.isInfinite(bounds.low())) {
            return Optional.of(GrowthRate.exact(bounds.low()));
        }
        if (known.contains(part -> part instanceof Expr.Num(double value) && Double.isNaN(value))) {
            return Optional.of(GrowthRate.unknown("it is undefined at density 0"));
        }
        ThresholdEvaluator calculator = new ThresholdEvaluator(model.setting());
        if (known.usesAny(rare.joint().equations().names())) {
            return Optional.empty();
        }
        ComputedValue mean = calculator.aggregate(Op.MEAN, known);
        if (!mean.isDefined()) {
            return Optional.empty();
        }
        Equations written = model.setting().model().equations();
        Coordinate own =
                written.coordinates().get(written.names().indexOf(rare.rare().getFirst()));
        double rounding = calculator.roundingError(rate)
                + calculator.roundingError(Algebra.sub(own.drift(), written.variance(own.name())));
        double quadrature = written.jumps().isEmpty() ? 0 : rounding * QUADRATURE_ERROR / Math.ulp(1.0);
        return Optional.of(
                GrowthRate.exact(mean.withAddedError(rounding + quadrature).numberOrZero()));
    }

    /** Runs some residents until their states are told apart and the time averages are known in each. */
    private Map<String, StateEstimate> simulate(
            SpeciesSet residents, Map<SpeciesSet, Expr> targets, List<Map<String, Double>> from) {
        Dynamics dynamics = residents.equals(community) ? alone : equationsOf(residents);
        if (dynamics.coordinates().isEmpty() && targets.isEmpty()) {
            return Map.of("", new StateEstimate(List.of(), Map.of()));
        }
        List<Expr> wanted = List.copyOf(targets.values());
        Scales scales = Scales.of(dynamics, wanted);
        List<double[]> starts =
                from.isEmpty() ? StartingStates.scattered(scales, STARTS) : StartingStates.at(scales, from);
        RateRun run = new RateRun(dynamics, scales, SpeciesSet.NONE, wanted, starts, digits, budget, workers);
        runs.add(run);
        int[] coordinates = IntStream.range(0, dynamics.coordinates().size()).toArray();
        boolean tested = residents.equals(community) && exists != Truth.TRUE;
        Map<String, StateEstimate> found = new LinkedHashMap<>();
        for (boolean done = false; !done && run.advance(); ) {
            PathGroup paths = tested ? holding(run, !from.isEmpty()) : run.paths();
            if (exists == Truth.FALSE) {
                return Map.of();
            }
            List<PathGroup> apart = AlternativeStates.of(paths, coordinates);
            Map<String, PathGroup> states = run.isLongEnough() ? AlternativeStates.named(apart, coordinates) : Map.of();
            // Gaps between the paths may be states or a slow transient. They can be ignored if no sign depends on them.
            boolean pooled = states.isEmpty() && apart.size() > 1 && !run.isLongEnough();
            done = !(pooled && !copied.isEmpty()) && (from.isEmpty() || exists == Truth.TRUE || run.isLongEnough());
            found.clear();
            for (Map.Entry<String, PathGroup> state : (states.isEmpty() ? Map.of("", paths) : states).entrySet()) {
                Map<SpeciesSet, GrowthRate> rates = new HashMap<>();
                for (Map.Entry<SpeciesSet, Expr> target : targets.entrySet()) {
                    RateRun.RateProgress now = run.read(target.getValue(), state.getValue());
                    rates.put(target.getKey(), now.rate());
                    done &= now.isDone() && (!pooled || now.isUnanimous());
                }
                found.put(state.getKey(), new StateEstimate(state.getValue().ends(), rates));
            }
        }
        if (found.isEmpty() || run.hasFailed()) {
            Map<SpeciesSet, GrowthRate> rates = new HashMap<>();
            targets.keySet().forEach(block -> rates.put(block, run.failure()));
            return Map.of("", new StateEstimate(List.of(), rates));
        }
        return found;
    }

    /**
     * The paths that keep every resident, where the criterion has not shown that they last. Residents that were seen to
     * hold on exist if they stay level on most paths, and do not if most paths lose one or are losing it.
     */
    private PathGroup holding(RateRun run, boolean proposed) {
        PathGroup all = run.paths();
        PathGroup kept = all.keepingToTheEnd(all.species());
        ends = all.ends();
        SpeciesSet lost = all.species()
                .filter(s -> 2 * all.keeping(SpeciesSet.of(s)).size() < all.size()
                        || (run.hasSettled(HOLDING) && all.isFalling(s) && kept.isFalling(s)));
        if (proposed && (!lost.isEmpty() || 2 * all.keeping(all.species()).size() < all.size())) {
            survivors = community.minus(community.pick(lost));
            exists = Truth.FALSE;
        } else if (proposed) {
            unsteady = community.pick(kept.species().filter(s -> 2 * kept.size() < all.size() || !kept.isLevel(s)));
            exists = run.hasSettled(HOLDING) && unsteady.isEmpty() ? Truth.TRUE : Truth.UNKNOWN;
        }
        return kept.isClear() && 2 * kept.size() >= all.size() ? kept : all;
    }

    private ResidentState.Invader invader(SpeciesSet block, StateEstimate state) {
        RareDynamics rare = copied.get(block);
        GrowthRate rate = rare != null
                ? growthOfCopy(rare, state.ends)
                : state.rates.getOrDefault(
                        block, common.getOrDefault(block, GrowthRate.unknown(LimitingEquations.WHY_NO_LIMIT)));
        SpeciesSet brings = structure.closure(community.plus(block)).minus(community);
        List<SpeciesSet> doubts = new ArrayList<>(structure.doubts(block, community));
        if (!common.containsKey(block) && isContinuum) {
            doubts.add(block);
        }
        return new ResidentState.Invader(block, brings, rate, doubts);
    }

    private GrowthRate growthOfCopy(RareDynamics rare, List<Map<String, Double>> from) {
        Dynamics linear = rare.copy(atRest(from), model.scales());
        if (linear.equations().expressions().stream()
                .anyMatch(e -> e.contains(part -> part instanceof Expr.Num(double value) && !Double.isFinite(value)))) {
            return GrowthRate.unknown("it has a term of less than first degree, so no rate describes it");
        }
        Scales scales = Scales.of(linear);
        List<String> names = linear.equations().names();
        SpeciesSet copy =
                SpeciesSet.firstOf(names.size()).filter(c -> rare.rare().contains(names.get(c)));
        List<double[]> starts =
                from.isEmpty() ? StartingStates.scattered(scales, STARTS) : StartingStates.at(scales, from);
        starts.forEach(start -> copy.stream().forEach(c -> start[c] = StrictMath.log(scales.size(c) / copy.size())));
        Expr scaling = rare.scalingRate(scales);
        RateRun run = new RateRun(
                rare.scaledBack(linear, scaling), scales, copy, List.of(scaling), starts, digits, budget, workers);
        runs.add(run);
        RateRun.RateProgress progress = new RateRun.RateProgress(run.failure(), false, false);
        while (!progress.isDone() && run.advance()) {
            PathGroup all = run.paths();
            PathGroup kept = assembles && exists == Truth.TRUE
                    ? all
                    : all.keeping(all.species().minus(copy));
            progress = run.read(scaling, kept.isClear() ? kept : all);
        }
        return run.hasFailed() ? run.failure() : progress.rate();
    }

    /** Residents that have come to rest are constants, so a quick invader need not wait for slow ones again. */
    private Map<String, Expr> atRest(List<Map<String, Double>> from) {
        Equations equations = alone.equations();
        boolean autonomous = alone.isDeterministic()
                && equations.pulses().stream()
                        .allMatch(pulse ->
                                pulse.set().isEmpty() && pulse.trigger().isEmpty())
                && equations.expressions().stream()
                        .noneMatch(e -> alone.substituteConstants(e).uses(Algebra.TIME));
        Map<String, Expr> values = new HashMap<>();
        for (Coordinate c : alone.coordinates()) {
            if (autonomous && from.size() > 1 && from.getFirst().containsKey(c.name())) {
                double[] all = from.stream()
                        .mapToDouble(end -> end.getOrDefault(c.name(), Double.NaN))
                        .map(raw -> c.isSpecies() ? StrictMath.exp(raw) : raw)
                        .sorted()
                        .toArray();
                if (!(all[all.length - 1] - all[0] <= AT_REST * Math.abs(all[0]))) {
                    return Map.of();
                }
                values.put(c.name(), Algebra.num(all[0]));
            }
        }
        return values;
    }
}
