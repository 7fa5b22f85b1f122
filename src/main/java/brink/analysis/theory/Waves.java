package brink.analysis.theory;

import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Expr.Apply;
import brink.expr.Op;
import brink.model.Dynamics;
import brink.model.Mark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.Fraction;
import org.apache.commons.math3.fraction.FractionConversionException;

/**
 * An expression of t, seen as a function on a torus. Sines, cosines and remainders whose periods are related share one clock, with
 * a name of its own; any t left over is slow time, which moves on without repeating.
 */
public record Waves(Expr body, List<Clock> clocks) {
    /** A time by which anything that settles has settled, in any unit. */
    public static final double LATE = 1e60;

    private static final int MAX_HARMONIC = 4000;

    /** {@code harmonics} is how many times its fastest wave fits in its period. */
    public record Clock(double period, int harmonics) {
        /** The shortest clock on which this one and another period both repeat. */
        Optional<Clock> join(double other) {
            try {
                Fraction ratio = new Fraction(other / period, 1e-11 * other / period, 30);
                long most = Math.max((long) harmonics * ratio.getNumerator(), ratio.getDenominator());
                return most > MAX_HARMONIC || ratio.getNumerator() < 1
                        ? Optional.empty()
                        : Optional.of(new Clock(period * ratio.getNumerator(), (int) most));
            } catch (FractionConversionException _) {
                return Optional.empty();
            }
        }
    }

    static Waves of(Expr e) {
        List<Clock> clocks = new ArrayList<>();
        return new Waves(split(e, clocks), List.copyOf(clocks));
    }

    /** The clocks of a model: its periodic coefficients and its pulses, and of some more expressions. */
    public static List<Clock> clocksOf(Dynamics dynamics, List<Expr> more) {
        List<Clock> clocks = new ArrayList<>();
        Stream.concat(dynamics.equations().expressions().stream(), more.stream())
                .forEach(e -> split(dynamics.known(e), clocks));
        dynamics.equations()
                .pulses()
                .forEach(pulse -> pulse.period()
                        .ifPresent(period -> clockFor(dynamics.known(period).constant(), clocks)));
        return List.copyOf(clocks);
    }

    /** The period with which a model repeats, if it has one. */
    public static OptionalDouble periodOf(Dynamics dynamics) {
        List<Clock> clocks = clocksOf(dynamics, List.of());
        return clocks.size() == 1 ? OptionalDouble.of(clocks.getFirst().period()) : OptionalDouble.empty();
    }

    private static Expr split(Expr e, List<Clock> clocks) {
        Expr split = e.replace(part -> {
            if (!(part instanceof Apply wave && (isWave(wave) || wave.op() == Op.FLOOR))) {
                return null;
            }
            Expr phase = split(wave.left(), clocks);
            Expr turn = wave.op() == Op.MOD
                    ? split(wave.right(), clocks)
                    : Algebra.num(wave.op() == Op.FLOOR ? 1 : 2 * Math.PI);
            double period = Math.abs(turn.constant() / speed(phase));
            if (!(period > 0 && Double.isFinite(period))) {
                return Algebra.apply(wave.op(), phase, turn);
            }
            Expr timed = phase.substitute(Map.of("t", new Expr.Name("#" + clockFor(period, clocks))));
            // A staircase is a slope less a sawtooth.
            return wave.op() == Op.FLOOR
                    ? Algebra.sub(phase, Algebra.apply(Op.MOD, timed, turn))
                    : Algebra.apply(wave.op(), timed, turn);
        });
        return !e.contains(part -> part instanceof Apply a && a.op() == Op.FLOOR)
                ? split
                : split.replace(
                        part -> part.uses(Algebra.TIME) && isLevel(part) ? part.substitute(Algebra.TIME, 0) : null);
    }

    /** The slope in t, or NaN unless that is the same everywhere. */
    private static double speed(Expr e) {
        return e.contains(part -> part instanceof Apply a && a.op().leaps() && a.uses(Algebra.TIME))
                ? Double.NaN
                : Algebra.derivative(e, "t").constant();
    }

    /** Whether the slopes of its terms cancel, as in t − floor(t). */
    private static boolean isLevel(Expr e) {
        return e instanceof Apply a
                && (a.op() == Op.ADD || a.op() == Op.SUB)
                && Math.abs(speed(e)) <= 1e-12 * Math.abs(speed(a.left()));
    }

    private static boolean isWave(Apply a) {
        return a.op() == Op.SIN || a.op() == Op.COS || a.op() == Op.MOD;
    }

    private static int clockFor(double period, List<Clock> clocks) {
        for (int k = 0; k < clocks.size(); k++) {
            Optional<Clock> joined = clocks.get(k).join(period);
            if (joined.isPresent()) {
                clocks.set(k, joined.get());
                return k;
            }
        }
        clocks.add(new Clock(period, 1));
        return clocks.size() - 1;
    }

    boolean hasSlowTime() {
        return body.uses(Algebra.TIME);
    }

    /** Whether it holds a wave with no fixed period, such as sin(ln t). */
    boolean isIrregular() {
        return body.contains(part -> part instanceof Apply a && isWave(a) && a.uses(Algebra.TIME));
    }

    /** The largest parts of an expression that vary with time and with nothing else, and repeat or do not. */
    public static List<Waves> partsOf(Expr e) {
        if (!e.uses(Algebra.TIME)) {
            return List.of();
        }
        if (e.names().size() == 1) {
            Waves waves = of(e);
            if (waves.body.names().size() == 1) {
                return List.of(waves);
            }
        }
        return ((Apply) e).args().stream().flatMap(arg -> partsOf(arg).stream()).toList();
    }

    /** Whether it changes with time in some way that does not repeat. */
    public static boolean drifts(Expr e) {
        return of(e).hasSlowTime();
    }

    /** The expression with its slow time held at a moment, while its waves go on. */
    public static Expr heldAt(Expr e, double slowTime) {
        Waves waves = of(e);
        return !waves.hasSlowTime()
                ? e
                : waves.body
                        .substitute(Algebra.TIME, slowTime)
                        .replace(part -> part instanceof Expr.Name n && n.name().startsWith("#") && !n.equals(Mark.U)
                                ? Algebra.TIME
                                : null);
    }

    /** Readings of a clock over its period: so many to its fastest wave, and more around whatever is sharp. */
    double[] samples(int clock, int perWave) {
        Clock own = clocks.get(clock);
        int count = perWave * own.harmonics();
        DoubleStream sharp = partsUsing(body, "#" + clock)
                .map(part -> Mesh.of(part, own.period(), own.harmonics()))
                .flatMapToDouble(mesh -> Arrays.stream(mesh.graded()));
        return DoubleStream.concat(
                        IntStream.rangeClosed(0, count)
                                .mapToDouble(k -> k == count ? own.period() : own.period() * k / count),
                        sharp)
                .sorted()
                .distinct()
                .toArray();
    }

    private static Stream<Expr> partsUsing(Expr e, String name) {
        return e.names().equals(Set.of(name))
                ? Stream.of(e)
                : e instanceof Apply a ? a.args().stream().flatMap(arg -> partsUsing(arg, name)) : Stream.empty();
    }

    /** The function of the clocks' readings, followed by slow time. */
    ToDoubleFunction<double[]> function() {
        return Algebra.function(
                body,
                Stream.concat(IntStream.range(0, clocks.size()).mapToObj(k -> "#" + k), Stream.of("t"))
                        .toList());
    }

    /** The function along real time. */
    DoubleUnaryOperator alongTime() {
        ToDoubleFunction<double[]> f = function();
        double[] at = new double[clocks.size() + 1];
        return t -> {
            Arrays.fill(at, t);
            return f.applyAsDouble(at);
        };
    }
}
