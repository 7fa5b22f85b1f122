package brink.analysis.invasion;

import brink.analysis.Communities;
import brink.analysis.Truth;
import brink.analysis.longrun.Effort;
import brink.analysis.longrun.LongRun;
import brink.analysis.longrun.LongRun.Reading;
import brink.analysis.theory.Calculator;
import brink.analysis.theory.Condition;
import brink.analysis.theory.Value;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Equations;
import brink.model.RunSettings;
import brink.model.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Works out one invasion rate. A single stage's is the average of its log drift at density zero: exact where that
 * needs no state, simulated otherwise. Stages, or pulses that vary, need the growth of a rare linearised copy.
 * Quantities known to average zero, such as a resident's own log drift, are regressed out to cut the variance.
 */
final class RateEstimator {
    /** 99.9%, two-sided, shared among {@link LongRun#MAX_ROUNDS} looks, by Student's t with about 60 degrees. */
    private static final double CLEAR = 4.3;

    /** Far enough down that no growth within a run brings the rare copy into play. */
    private static final double RARE = -1e7;

    private final Setting setting;
    private final Effort effort;
    private final boolean precise;
    private final Workers workers;
    private final Communities communities;
    private final int invader;
    private final long residents;
    private final boolean residentsPersist;
    private final List<String> rare;

    /** What is asked: who invades whom, whether those surely persist, and whether the sign is enough. */
    record Question(int invader, long residents, boolean residentsPersist, boolean precise) {}

    RateEstimator(Setting setting, Communities communities, Question question, Effort effort, Workers workers) {
        this.setting = setting;
        this.communities = communities;
        this.effort = effort;
        this.workers = workers;
        invader = question.invader;
        residents = question.residents;
        residentsPersist = question.residentsPersist;
        precise = question.precise;
        rare = communities.stages(invader).stream().map(Coordinate::name).toList();
    }

    Rate estimate() {
        Dynamics joint = communities.restrictedTo(residents, rare);
        Optional<Expr> direct = directRate(joint);
        if (direct.isEmpty()) {
            return simulate(joint, Optional.empty());
        }
        Expr known = joint.known(direct.get());
        if (!known.usesAny(joint.equations().names())) {
            Value exact = new Calculator(setting).aggregate(Op.MEAN, known);
            if (exact.isDefined() || known instanceof Expr.Num) {
                Truth positive = Condition.compare(Op.EQ, exact, Value.exact(0)) == Truth.FALSE
                        ? Truth.of(exact.number() > 0)
                        : Truth.UNKNOWN;
                return rate(exact.number(), 0, positive, exact.isDefined() ? "" : "it is undefined at density 0");
            }
        }
        // Residents that the rate cannot feel are left out: near a threshold of their own they would never settle.
        boolean felt = known.usesAny(joint.equations().species().stream()
                        .map(Coordinate::name)
                        .toList())
                || joint.equations().speciesShapeEnvironment();
        return simulate(communities.restrictedTo(felt ? residents : 0, List.of()), direct);
    }

    /** The expression whose time average is the rate, where there is one. */
    private Optional<Expr> directRate(Dynamics joint) {
        if (rare.size() > 1) {
            return Optional.empty();
        }
        String name = rare.getFirst();
        Coordinate stage = joint.coordinates().get(joint.equations().names().indexOf(name));
        Expr rate = Algebra.add(joint.logDrift(stage), stage.inflow().substitute(Map.of(name, Algebra.ONE)));
        for (Equations.Pulse pulse : joint.equations().pulses()) {
            Expr factor = pulse.set().getOrDefault(name, Algebra.ONE).substitute(Map.of(name, Algebra.ONE));
            if (!(joint.known(factor) instanceof Expr.Num)) {
                return Optional.empty();
            }
            rate = Algebra.add(rate, Algebra.div(Algebra.apply(Op.LN, factor), pulse.period()));
        }
        return Optional.of(rate);
    }

    private Rate simulate(Dynamics dynamics, Optional<Expr> direct) {
        // The drifts of coordinates that no pulse moves. A resident's averages to zero, and a rare stage's to its
        // slope.
        List<Coordinate> smooth = dynamics.coordinates().stream()
                .filter(c -> dynamics.equations().pulses().stream()
                        .noneMatch(pulse -> pulse.set().containsKey(c.name())))
                .toList();
        List<Expr> integrands = new ArrayList<>(smooth.stream()
                .map(c -> c.isSpecies()
                        ? Algebra.add(dynamics.logDrift(c), Algebra.div(c.inflow(), new Expr.Name(c.name())))
                        : c.drift())
                .toList());
        direct.ifPresent(integrands::add);
        Plan plan = Plan.of(dynamics, RunSettings.DEFAULT)
                .integrating(integrands)
                .startingAtLog(
                        direct.isPresent()
                                ? Map.of()
                                : rare.stream().collect(Collectors.toMap(name -> name, _ -> RARE)));
        Rate best =
                rate(Double.NaN, Double.NaN, Truth.UNKNOWN, "its slowest season or switch is too slow for the budget");
        double step = effort.fixed().dt().orElse(2 * setting.model().run().dt());
        for (double left = effort.budget(); left > 0; step /= 4) {
            LongRun run = new LongRun(plan, step, precise ? 512 : 64, effort.with(effort.seed(), (long) left), workers);
            boolean tooCoarse = false;
            while (!tooCoarse && run.extend()) {
                if (run.lostPaths()) {
                    return rate(
                            Double.NaN,
                            Double.NaN,
                            Truth.UNKNOWN,
                            "among these residents " + run.warnings().getLast());
                }
                Assessment assessment = assess(run, dynamics, smooth, direct.isPresent());
                best = assessment.rate;
                if (assessment.done) {
                    return best;
                }
                tooCoarse = assessment.tooCoarse
                        && effort.fixed().dt().isEmpty()
                        && effort.fixed().tEnd().isEmpty();
            }
            left = tooCoarse ? left - run.spent() : 0;
        }
        return best;
    }

    private record Assessment(Rate rate, boolean done, boolean tooCoarse) {}

    private Assessment assess(LongRun run, Dynamics dynamics, List<Coordinate> smooth, boolean direct) {
        List<String> names = dynamics.equations().names();
        Reading reading = direct
                ? run.average(smooth.size())
                : run.slope(rare.stream().mapToInt(names::indexOf).toArray());
        if (Double.isInfinite(reading.mean())) {
            return new Assessment(rate(reading.mean(), 0, Truth.of(reading.mean() > 0), ""), true, false);
        }
        boolean steady = true;
        List<Reading> controls = new ArrayList<>();
        for (int k = 0; k < smooth.size(); k++) {
            String name = smooth.get(k).name();
            boolean isRare = !direct && rare.contains(name);
            Reading control = isRare ? run.slope(names.indexOf(name)).minus(run.average(k), 1) : run.average(k);
            boolean nearZero = Math.abs(control.mean()) <= 3.5 * control.stderr();
            if (nearZero && (isRare || residentsPersist)) {
                controls.add(control);
            }
            steady &=
                    isRare || !smooth.get(k).isSpecies() || nearZero || Math.abs(control.mean()) * run.horizon() < 0.02;
        }
        Reading cleaned = regressOut(reading, controls);
        double rate = cleaned.mean();
        // A single path has no sampling error, so its trend is all there is to go by.
        double transientError = cleaned.clearDrift();
        double stderr =
                Math.max(1e-7, Math.sqrt(sq(1.1 * cleaned.stderr()) + sq(transientError) + sq(cleaned.stepBias())));
        boolean settled = run.isPastBurnIn() && (steady || run.round() >= 6) && transientError < Math.abs(rate) / 10;
        boolean clear = settled && Math.abs(rate) > CLEAR * stderr && reading.clearDrift() < Math.abs(rate);
        double target = precise ? Math.min(1e-3, Math.abs(rate) / 10) : Math.abs(rate) / CLEAR;
        boolean done = clear
                && stderr <= target
                && (!precise || run.round() >= 1 || effort.fixed().tEnd().isPresent());
        String note = done
                ? ""
                : effort.fixed().tEnd().isPresent()
                        ? "the given horizon is too short for the precision sought"
                        : "its budget was spent";
        return new Assessment(
                rate(rate, stderr, clear ? Truth.of(rate > 0) : Truth.UNKNOWN, note),
                done,
                settled && cleaned.clearStepBias() > 0.7 * target && cleaned.clearStepBias() > 1e-5);
    }

    /** Least squares by Gram–Schmidt, which skips a control that the earlier ones already explain. */
    private static Reading regressOut(Reading reading, List<Reading> controls) {
        Reading rest = reading;
        List<Reading> basis = new ArrayList<>();
        for (Reading control : controls) {
            Reading own = control;
            for (Reading earlier : basis) {
                own = own.minus(earlier, slope(own, earlier));
            }
            boolean informative = own.stderr() > 1e-6 * control.stderr() && own.stderr() > 1e-12;
            if (informative
                    && Math.abs(own.mean()) <= 4 * own.stderr()
                    && basis.size() < reading.average().length / 8) {
                basis.add(own);
                rest = rest.minus(own, slope(rest, own));
            }
        }
        return rest;
    }

    private static double slope(Reading y, Reading x) {
        double meanX = x.mean();
        double meanY = y.mean();
        double across = 0;
        double within = 0;
        for (int p = 0; p < x.average().length; p++) {
            across += (x.average()[p] - meanX) * (y.average()[p] - meanY);
            within += sq(x.average()[p] - meanX);
        }
        return across / within;
    }

    private static double sq(double value) {
        return value * value;
    }

    private Rate rate(double rate, double stderr, Truth positive, String note) {
        return new Rate(communities.id(invader), communities.ids(residents), rate, stderr, positive, note);
    }
}
