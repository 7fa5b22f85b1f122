package brink.analysis.check;

import brink.analysis.check.Finding.Kind;
import brink.analysis.invasion.Invasion;
import brink.analysis.longrun.Effort;
import brink.analysis.longrun.LongRun;
import brink.analysis.longrun.LongRun.Reading;
import brink.analysis.theory.Calculator;
import brink.analysis.theory.Prediction;
import brink.engine.state.Plan;
import brink.engine.state.Workers;
import brink.expr.Expr;
import brink.expr.Names;
import brink.expr.Numbers;
import brink.expr.Op;
import brink.expr.Printer;
import brink.model.Dynamics;
import brink.model.Fate;
import brink.model.RunSettings;
import brink.model.Setting;
import brink.model.Theory.Claim;
import brink.model.Theory.Theorem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Each applicable fate and claim, and a scenario's reported fates, beside a long simulation. */
public record Check(List<Finding> findings, List<Finding> premises, List<String> warnings, double horizon) {
    /** No accusation rests on a horizon shorter than that of this round, 32 times the first. */
    private static final int ACCUSING_ROUND = 5;

    public static Check of(
            Setting setting, Map<String, Fate> reported, Effort effort, Workers workers, Consumer<Check> progress) {
        return new Trial(setting, reported, effort, workers).run(progress);
    }

    public List<Finding> contradictions() {
        return findings.stream().filter(f -> f.verdict() == Verdict.CONTRADICTS).toList();
    }

    /** A statement under test. */
    private static final class Item {
        final @Nullable Theorem theorem;
        final int integrand;
        final Function<Evidence, Verdict> judge;
        Finding finding;
        Verdict last = Verdict.UNCLEAR;

        Item(@Nullable Theorem theorem, Finding finding, int integrand, Function<Evidence, Verdict> judge) {
            this.theorem = theorem;
            this.finding = finding;
            this.integrand = integrand;
            this.judge = judge;
        }
    }

    /** One check in progress. */
    private static final class Trial {
        private final Setting setting;
        private final Effort effort;
        private final Workers workers;
        private final Dynamics dynamics;
        private final Calculator calculator;
        private final List<String> caveats;
        private final List<String> warnings;
        private final List<Expr> integrands = new ArrayList<>();
        private final List<Item> items = new ArrayList<>();
        private final LongRun run;
        private @Nullable Map<String, Fate> invasion;

        Trial(Setting setting, Map<String, Fate> reported, Effort effort, Workers workers) {
            this.setting = setting;
            this.effort = effort;
            this.workers = workers;
            dynamics = Dynamics.of(setting);
            calculator = new Calculator(setting);
            Prediction prediction = Prediction.of(setting);
            caveats = prediction.caveats();
            warnings = new ArrayList<>(prediction.warnings());
            dynamics.equations().species().forEach(species -> integrands.add(new Expr.Name(species.name())));
            for (Prediction.Clause clause : prediction.clauses()) {
                Theorem theorem = clause.theorem();
                if (clause.applies()) {
                    theorem.provided().forEach(claim -> addClaim(theorem, claim, Kind.PREMISE));
                    theorem.fate().forEach((species, fate) -> addFate(theorem, species, fate));
                    theorem.claims().forEach(claim -> addClaim(theorem, claim, Kind.CLAIM));
                }
            }
            reported.forEach((species, fate) -> addFate(null, species, fate));
            run = new LongRun(
                    Plan.of(dynamics, RunSettings.DEFAULT).integrating(List.copyOf(integrands)),
                    effort.fixed().dt().orElse(2 * setting.model().run().dt()),
                    effort.budget() >= Effort.FULL ? 512 : 128,
                    effort,
                    workers);
        }

        private void addFate(@Nullable Theorem theorem, String species, Fate fate) {
            int s = dynamics.equations().names().indexOf(species);
            items.add(new Item(
                    theorem,
                    new Finding(
                            theorem == null ? Finding.REPORTED : theorem.name(),
                            species + " " + fate.key(),
                            Kind.FATE,
                            Names.pretty(species),
                            fate.key(),
                            Double.NaN,
                            Double.NaN,
                            Double.NaN,
                            Verdict.UNCLEAR),
                    s,
                    evidence -> evidence.fate(s, fate)));
        }

        private void addClaim(Theorem theorem, Claim claim, Kind kind) {
            Expr averaged = calculator.forSimulation(claim.averaged());
            if (!integrands.contains(averaged)) {
                integrands.add(averaged);
            }
            int index = integrands.indexOf(averaged);
            double bound = calculator.value(claim.bound()).number();
            String sign = claim.relation() == Op.EQ ? "" : claim.relation() == Op.LE ? "≤ " : "≥ ";
            items.add(new Item(
                    theorem,
                    new Finding(
                            theorem.name(),
                            claim.text(),
                            kind,
                            Printer.pretty(new Expr.Apply(Op.AVG, claim.averaged())),
                            sign + Numbers.pretty(bound, 4),
                            bound,
                            Double.NaN,
                            Double.NaN,
                            Verdict.UNCLEAR),
                    index,
                    evidence -> evidence.claim(run.average(index), claim.relation(), bound, kind == Kind.PREMISE)));
        }

        Check run(Consumer<Check> progress) {
            progress.accept(snapshot());
            while (items.stream().anyMatch(this::isOpen) && run.extend()) {
                if (run.lostPaths()) {
                    warnings.add("nothing can be concluded: " + run.warnings().getLast());
                    items.forEach(item -> item.finding = item.finding.with(Verdict.UNCLEAR));
                    break;
                }
                Evidence evidence = new Evidence(run, dynamics.equations().species(), this::invasion);
                items.forEach(item -> judge(item, evidence));
                progress.accept(snapshot());
            }
            return snapshot();
        }

        /** A verdict stands once two horizons in a row give it. A horizon that the user fixed cannot accuse. */
        private void judge(Item item, Evidence evidence) {
            Verdict now = run.isPastBurnIn() ? item.judge.apply(evidence) : Verdict.UNCLEAR;
            boolean accuses = now == Verdict.CONTRADICTS && item.finding.kind() != Kind.PREMISE;
            boolean stands = accuses
                    ? now == item.last && run.round() >= ACCUSING_ROUND
                    : now == item.last || effort.fixed().tEnd().isPresent();
            Verdict kept = item.finding.verdict() == Verdict.AGREES && now != Verdict.CONTRADICTS
                    ? Verdict.AGREES
                    : Verdict.UNCLEAR;
            Reading reading = run.average(item.integrand);
            double mean = Math.abs(reading.mean()) < 1e-200 ? 0 : reading.mean();
            item.finding = item.finding.with(
                    mean, mean == 0 ? 0 : reading.stderr(), stands && now != Verdict.UNCLEAR ? now : kept);
            item.last = now;
        }

        private boolean isOpen(Item item) {
            boolean undefined = item.finding.kind() != Kind.FATE && Double.isNaN(item.finding.bound());
            return item.finding.verdict() == Verdict.UNCLEAR && !undefined && premisesOf(item) != Verdict.CONTRADICTS;
        }

        /** The worst verdict among the premises that a statement rests on. */
        private Verdict premisesOf(Item item) {
            return items.stream()
                    .filter(other ->
                            other.finding.kind() == Kind.PREMISE && Objects.equals(other.theorem, item.theorem))
                    .map(other -> other.finding.verdict())
                    .max(Comparator.naturalOrder())
                    .orElse(Verdict.AGREES);
        }

        private Map<String, Fate> invasion() {
            if (invasion == null) {
                invasion = Invasion.handles(setting.model())
                        ? Invasion.signs(setting, Effort.of(effort.seed() + 1, effort.budget() / 10), workers)
                                .fates()
                        : Map.of();
            }
            return invasion;
        }

        private Check snapshot() {
            List<Finding> findings = new ArrayList<>();
            List<Finding> premises = new ArrayList<>();
            for (Item item : items) {
                Verdict rests = premisesOf(item);
                boolean excused = rests == Verdict.UNCLEAR
                        || (item.finding.verdict() == Verdict.CONTRADICTS && !caveats.isEmpty());
                if (item.finding.kind() == Kind.PREMISE) {
                    premises.add(item.finding);
                } else if (rests != Verdict.CONTRADICTS) {
                    findings.add(excused ? item.finding.with(Verdict.UNCLEAR) : item.finding);
                }
            }
            return new Check(
                    List.copyOf(findings),
                    List.copyOf(premises),
                    List.copyOf(warnings),
                    run.round() < 0 ? 0 : run.horizon());
        }
    }
}
