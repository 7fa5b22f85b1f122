package brink.engine.scheme;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.KernelGraph;
import brink.engine.kernel.KernelNode;
import brink.engine.kernel.KernelProgram;
import brink.engine.kernel.StepLoop;
import brink.engine.state.ExprTranslator;
import brink.engine.state.PathBlock;
import brink.engine.state.RegisterLayout;
import brink.engine.state.StepContext;
import brink.engine.time.Timeline;
import brink.expr.Algebra;
import brink.expr.Expr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Heun's method (Kloeden and Platen 1992) on L = ln X, where per-capita noise is additive. With g the per-capita drift,
 * inflow included:
 *
 * <pre>
 *   δ = g(X, t)·h + Σ σ·ΔW − ½ Σ σ²·h        X* = X·e^δ
 *   ε = (g(X*, t + h) − g(X, t))·h/2         L' = L + δ + ε,   X' = X*·e^ε
 * </pre>
 *
 * σ is read at the middle of the step in time, and at its start in state, as Itô requires. Variables, and species that
 * can reach zero, take the same step without the logarithm; {@link ZeroBoundary} looks after the latter. X follows L
 * through short polynomials, and is set from it again every few steps. {@link TotalsProjection} then restores
 * any total that the equations conserve.
 */
final class SplittingScheme implements SdeScheme {
    /** The polynomial for e^δ, which must hold as far as |δ| = 2; see {@link KernelNode#taylorExp}. */
    private static final int PREDICTOR_EXP_DEGREE = 7;

    private static final int PREDICTOR_EXP_HALVINGS = 2;

    /** The polynomial for e^ε can be shorter, since ε is small. */
    private static final int CORRECTOR_EXP_DEGREE = 4;

    private final StepContext context;
    private final SlidingSurfaces surfaces;
    private final KernelProgram step;
    private final KernelProgram resetDensities;
    private final @Nullable StateDependentNoise stateDependentNoise;
    private final @Nullable ZeroBoundary zeroBoundary;
    private final @Nullable TotalsProjection projection;
    private final int rejectedFlag;
    private @Nullable AdaptiveSubstepper stiff;

    SplittingScheme(StepContext context) {
        this.context = context;
        KernelGraph graph = context.graph;
        RegisterLayout layout = context.layout;
        KernelNode end = graph.scalar(StepContext.END);
        ExprTranslator before = context.current(graph.scalar(StepContext.START));
        ExprTranslator middle = context.current(context.middle());
        surfaces = new SlidingSurfaces(context);
        SlidingSurfaces.Sliding first =
                surfaces.at(before, new SlidingSurfaces.Aim(context.length, null, _ -> graph.number(0), null));
        List<KernelNode> slopes = new ArrayList<>();
        List<KernelNode> moves = new ArrayList<>();
        for (int c = 0; c < layout.coordinates(); c++) {
            slopes.add(first.slope(c, slope(c)));
            moves.add(slopes.get(c).times(context.length).plus(noiseIncrement(context, middle, c)));
        }
        List<KernelNode> origins =
                IntStream.range(0, moves.size()).mapToObj(before::value).toList();
        ExprTranslator predicted = moved(
                before, origins, moves, end, move -> move.taylorExp(PREDICTOR_EXP_DEGREE, PREDICTOR_EXP_HALVINGS));
        // A linear species is corrected from where the prediction took it, even if that is below zero.
        List<KernelNode> reached = IntStream.range(0, moves.size())
                .mapToObj(c -> layout.isLinear(c) ? origins.get(c).plus(moves.get(c)) : predicted.value(c))
                .toList();
        SlidingSurfaces.Sliding second =
                surfaces.at(predicted, new SlidingSurfaces.Aim(context.length, before, _ -> graph.number(0), null));
        List<KernelNode> corrections = new ArrayList<>();
        for (int c = 0; c < layout.coordinates(); c++) {
            corrections.add(second.slope(c, slope(c)).minus(slopes.get(c)).times(context.length.times(0.5)));
        }
        KernelNode roughness = rejectionFlag(predicted, moves, corrections);
        ExprTranslator after =
                moved(predicted, reached, corrections, end, move -> move.taylorExp(CORRECTOR_EXP_DEGREE, 0));
        Map<Integer, KernelNode> outputs = context.outputs(first.at(), after.withConditions(second.conditions()));
        stateDependentNoise = StateDependentNoise.of(context);
        projection = TotalsProjection.of(context);
        zeroBoundary = layout.linear().isEmpty() ? null : new ZeroBoundary(context);
        KernelNode flag = stateDependentNoise == null
                ? roughness
                : roughness.plus(stateDependentNoise.parts.plus(-1).twicePositivePart());
        for (int c : new TreeSet<>(layout.linear())) {
            flag = flag.plus(requireNonNull(zeroBoundary)
                    .flagNearZero(c, middle, slopes.get(c), reached.get(c).plus(corrections.get(c)), outputs));
        }
        for (int c : new TreeSet<>(layout.linear())) {
            if (projection != null && projection.includes(c)) {
                // A step that is stopped at zero has added to its total.
                flag = flag.plus(reached.get(c)
                        .plus(corrections.get(c))
                        .plus(RegisterLayout.ZERO_THRESHOLD)
                        .times(-1)
                        .twicePositivePart());
            }
        }
        rejectedFlag = flag == roughness ? context.flag : context.registers.allocate();
        outputs.put(rejectedFlag, roughness);
        outputs.put(context.flag, flag);
        step = graph.program(outputs);

        Map<Integer, KernelNode> densities = new HashMap<>();
        for (int c : IntStream.range(0, layout.logs()).filter(layout::hasLog).toArray()) {
            if (projection == null || !projection.includes(c)) {
                densities.put(layout.value(c), RegisterLayout.density(before.log(c)));
            }
        }
        resetDensities = graph.program(densities);
    }

    /** The part of a piece's move that the drift does not make: the noise and, for a species, Itô's correction. */
    static KernelNode noiseIncrement(StepContext context, ExprTranslator middle, int c) {
        KernelNode noise = context.noise(middle, c);
        return context.layout.hasLog(c)
                ? noise.minus(context.variance(middle, c).times(context.length.times(0.5)))
                : noise;
    }

    private Expr slope(int c) {
        return Algebra.add(context.drift(c), Algebra.div(context.inflow(c), new Expr.Name(context.name(c))));
    }

    private ExprTranslator moved(
            ExprTranslator from,
            List<KernelNode> origins,
            List<KernelNode> moves,
            KernelNode time,
            UnaryOperator<KernelNode> exp) {
        List<KernelNode> values = new ArrayList<>();
        Map<Integer, KernelNode> logs = new HashMap<>();
        for (int c = 0; c < moves.size(); c++) {
            boolean hasLog = context.layout.hasLog(c);
            KernelNode value = hasLog
                    ? origins.get(c).times(exp.apply(moves.get(c)))
                    : origins.get(c).plus(moves.get(c));
            values.add(context.layout.isLinear(c) ? RegisterLayout.clampAtZero(value) : value);
            if (hasLog) {
                logs.put(c, from.log(c).plus(moves.get(c)));
            }
        }
        return new ExprTranslator(context, time, values, logs);
    }

    /** A squared correction beyond this share of the squared move shows that Heun's method is turning unstable. */
    private static final double UNSTABLE_SHARE = 0.1;

    /** The weight of E beside {@link #UNSTABLE_SHARE}, which rejects a step once E passes 0.1². */
    private static final double CORRECTION_WEIGHT = 10;

    /** The weight of D beside it, which rejects a step once D passes 4. */
    private static final double MOVE_WEIGHT = 0.025;

    /** An E below this is accepted however small the move: a correction of 0.005. */
    private static final double LOG_TOLERANCE = 2.5e-5;

    /** The same where a noisy variable drives the species, which is no sign of instability: 0.05. */
    private static final double NOISY_LOG_TOLERANCE = 2.5e-3;

    /** The same in an analysis, which measures the error of its steps itself and needs only stability: 0.2. */
    private static final double ANALYSIS_LOG_TOLERANCE = 0.04;

    /** Off the log scale, a squared correction below this share of the squared value is accepted. */
    private static final double VALUE_TOLERANCE = 1e-5;

    /** The same in an analysis. */
    private static final double ANALYSIS_VALUE_TOLERANCE = 1e-2;

    /** Next to zero a species has no scale but its noise, so this share of the step's variance is accepted too. */
    private static final double NOISE_TOLERANCE = 0.1;

    /**
     * Not zero where the step cannot be trusted. With D = Σδ² and E = Σε² over the species, that is where D passes 4
     * (the polynomial's reach), E passes 0.1² (the drift changes fast), or E passes 0.005² + D/10 (Heun's method is
     * turning unstable); one polynomial blends the three. Each variable is judged on its own scale.
     */
    private KernelNode rejectionFlag(ExprTranslator predicted, List<KernelNode> moves, List<KernelNode> corrections) {
        boolean inAnalysis = context.plan.hints().isGiven();
        KernelNode squaredMoves = context.graph.number(0);
        KernelNode squaredCorrections = squaredMoves;
        KernelNode size = squaredMoves;
        KernelNode variables = squaredMoves;
        for (int c = 0; c < moves.size(); c++) {
            if (context.layout.hasLog(c)) {
                squaredMoves = squaredMoves.plus(moves.get(c).squared());
                squaredCorrections = squaredCorrections.plus(corrections.get(c).squared());
                size = size.plus(predicted.value(c));
            } else {
                KernelNode scale = moves.get(c)
                        .squared()
                        .times(UNSTABLE_SHARE)
                        .plus(predicted
                                .value(c)
                                .squared()
                                .times(inAnalysis ? ANALYSIS_VALUE_TOLERANCE : VALUE_TOLERANCE));
                if (context.layout.isLinear(c)) {
                    size = size.plus(predicted.value(c));
                    scale = scale.plus(context.variance(context.current(context.middle()), c)
                            .times(context.length.times(NOISE_TOLERANCE)));
                }
                variables =
                        variables.plus(corrections.get(c).squared().minus(scale).twicePositivePart());
            }
        }
        KernelNode blend = squaredCorrections
                .plus(squaredMoves.times(squaredCorrections
                        .times(CORRECTION_WEIGHT)
                        .plus(squaredMoves.times(MOVE_WEIGHT))
                        .plus(-UNSTABLE_SHARE)))
                .plus(inAnalysis ? -ANALYSIS_LOG_TOLERANCE : -logTolerance());
        return blend.plus(size.times(1 / RegisterLayout.BLOW_UP_LIMIT))
                .twicePositivePart()
                .plus(variables);
    }

    private double logTolerance() {
        boolean hasNoisyVariable = context.coordinates.stream()
                .anyMatch(c -> !context.layout.hasLog(context.indexOf(c.name()))
                        && !context.dynamics.equations().variance(c.name()).is(0));
        return hasNoisyVariable ? NOISY_LOG_TOLERANCE : LOG_TOLERANCE;
    }

    @Override
    public void step(int lanes) {
        step.run(lanes);
    }

    @Override
    public void repairLane(PathBlock block, int lane, Timeline piece) {
        boolean followed = stateDependentNoise != null
                && stateDependentNoise.subdivide(
                        block, lane, piece, (from, length) -> stepLane(block, lane, from, length));
        if (!followed) {
            refine(block, lane, piece.start(), piece.length());
        }
        context.setTimeSpan(piece.start(), piece.end(), piece.length());
    }

    @Override
    public void stepLane(PathBlock block, int lane, double from, double length) {
        step.runLane(lane);
        refine(block, lane, from, length);
    }

    private void refine(PathBlock block, int lane, double from, double length) {
        if (context.get(rejectedFlag, lane) != 0) {
            if (stiff == null) {
                stiff = new AdaptiveSubstepper(context, surfaces, projection);
            }
            stiff.solve(block, lane, from, length);
        } else if (zeroBoundary != null) {
            zeroBoundary.repairLane(block, lane, from, length);
        }
        if (projection != null) {
            projection.applyTo(lane);
        }
    }

    @Override
    public void afterRepairs(PathBlock block) {
        if (projection != null) {
            projection.applyToAll(block);
        }
    }

    @Override
    public boolean addStepTo(StepLoop.Builder loop) {
        loop.run(step);
        loop.leaveIfFlagged(context.flag);
        if (projection != null) {
            projection.addTo(loop);
        }
        return true;
    }

    @Override
    public void afterStep(int lanes, long step) {
        if (step % STEPS_BETWEEN_RESETS == STEPS_BETWEEN_RESETS - 1) {
            resetDensities.run(lanes);
        }
    }
}
