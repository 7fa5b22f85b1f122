package brink.analysis.flow;

import brink.analysis.Truth;
import brink.engine.state.Workers;
import brink.model.Dynamics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Follows each equilibrium from one value of a parameter to the next, and halves the gap wherever something happens in it. */
final class Continuation {
    private static final int HALVINGS = 26;

    /** The search from scratch is repeated at every so many values; between them, branches are followed. */
    private static final int SEARCH_EVERY = 6;

    /** At a fold, the slowest rate has fallen below this share of what it was one value before. */
    private static final double SINGULAR = 0.05;

    private final double[] values;
    private final DoubleFunction<Optional<Dynamics>> dynamics;
    private final Workers workers;
    private final List<Optional<Field>> fields = new ArrayList<>();
    private final List<List<Field.Equilibrium>> found = new ArrayList<>();
    private final List<Branches.Segment> segments = new ArrayList<>();
    private final List<Branches.Bifurcation> bifurcations = new ArrayList<>();

    Continuation(double[] values, DoubleFunction<Optional<Dynamics>> dynamics, Workers workers) {
        this.values = values;
        this.dynamics = dynamics;
        this.workers = workers;
    }

    Branches trace() {
        for (int k = 0; k < values.length; k++) {
            workers.checkpoint();
            boolean searches = k % SEARCH_EVERY == 0;
            fields.add(dynamics.apply(values[k])
                    .flatMap(model -> searches ? Field.of(model, workers) : Field.fixed(model)));
            found.add(new ArrayList<>(fields.getLast().map(Field::equilibria).orElse(List.of())));
        }
        IntStream.range(1, values.length).forEach(k -> carry(k - 1, k));
        IntStream.range(1, values.length).map(k -> values.length - k).forEach(k -> carry(k, k - 1));
        for (int k = 0; k < values.length; k++) {
            workers.checkpoint();
            for (Field.Equilibrium rest : found.get(k)) {
                join(k, rest, k + 1);
                join(k, rest, k - 1);
            }
        }
        return new Branches(List.copyOf(segments), List.copyOf(bifurcations));
    }

    private void carry(int from, int to) {
        workers.checkpoint();
        fields.get(to)
                .ifPresent(field -> found.get(from)
                        .forEach(rest -> field.near(rest.point())
                                .filter(next -> found.get(to).size() < 64
                                        && found.get(to).stream()
                                                .noneMatch(old -> field.isNear(old.point(), next.point())))
                                .ifPresent(found.get(to)::add)));
    }

    /** The same branch at another value. It must lead back, or Newton's method has leapt to another branch. */
    private static Optional<Field.Equilibrium> follow(Field here, Field.Equilibrium rest, Field there) {
        return there.near(rest.point())
                .filter(next -> here.near(next.point())
                        .filter(back -> here.isNear(back.point(), rest.point()))
                        .isPresent());
    }

    private void join(int k, Field.Equilibrium rest, int other) {
        if (other < 0 || other == values.length || fields.get(other).isEmpty()) {
            return;
        }
        Field field = fields.get(k).orElseThrow();
        Branches.Point start = new Branches.Point(values[k], rest);
        Optional<Branches.Point> next = follow(field, rest, fields.get(other).orElseThrow())
                .map(reached -> new Branches.Point(values[other], reached));
        if (next.isEmpty()) {
            Branches.Point end = last(field, start, values[other], _ -> true);
            segments.add(new Branches.Segment(start, end, rest.stable()));
            if (Math.abs(slowest(end.rest())) < SINGULAR * Math.abs(slowest(rest))
                    && IntStream.range(0, rest.point().length)
                            .allMatch(c ->
                                    isComparable(rest.point()[c], end.rest().point()[c], field.size(c)))) {
                mark(Branches.Kind.FOLD, end, field);
            }
        } else if (other > k) {
            link(field, start, next.get());
        }
    }

    /** A branch also ends where a species leaves it, or where it runs off to infinity. Neither is a fold. */
    private static boolean isComparable(double before, double after, double size) {
        return Math.abs(after) <= 100 * (Math.abs(before) + size)
                && (before == 0 || Math.abs(after) > 1e-3 * Math.abs(before));
    }

    private void link(Field field, Branches.Point start, Branches.Point next) {
        int before = start.rest().escapes();
        if (before == next.rest().escapes()
                || start.rest().real().length == 0
                || next.rest().real().length == 0) {
            segments.add(new Branches.Segment(
                    start,
                    next,
                    start.rest().stable() == Truth.UNKNOWN
                            ? next.rest().stable()
                            : start.rest().stable()));
            return;
        }
        Branches.Point turn = last(field, start, next.value(), rest -> rest.escapes() == before);
        segments.add(new Branches.Segment(start, turn, start.rest().stable()));
        segments.add(new Branches.Segment(turn, next, next.rest().stable()));
        Field.Equilibrium rest = turn.rest();
        int crossing = nearestAxis(rest);
        // An eigenvalue can also change sign by a leap, at the edge of an if or through infinity.
        if (crossing >= 0
                && Math.abs(rest.real()[crossing])
                        <= SINGULAR * Math.max(Math.abs(slowest(start.rest())), Math.abs(slowest(next.rest())))) {
            mark(rest.imaginary()[crossing] == 0 ? Branches.Kind.EXCHANGE : Branches.Kind.HOPF, turn, field);
        }
    }

    private static int nearestAxis(Field.Equilibrium rest) {
        return IntStream.range(0, rest.real().length)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(rest.real()[k])))
                .orElse(-1);
    }

    private static double slowest(Field.Equilibrium rest) {
        return rest.real().length == 0 ? Double.NaN : rest.real()[nearestAxis(rest)];
    }

    /** The last point of a branch, on the way to a value, that passes a test. */
    private Branches.Point last(Field first, Branches.Point start, double beyond, Predicate<Field.Equilibrium> test) {
        Branches.Point good = start;
        Field field = first;
        double bad = beyond;
        for (int k = 0; k < HALVINGS; k++) {
            double middle = (good.value() + bad) / 2;
            Optional<Field> there = dynamics.apply(middle).flatMap(Field::fixed);
            Optional<Field.Equilibrium> rest = there.isEmpty()
                    ? Optional.empty()
                    : follow(field, good.rest(), there.get()).filter(test);
            if (rest.isPresent()) {
                good = new Branches.Point(middle, rest.get());
                field = there.orElseThrow();
            } else {
                bad = middle;
            }
        }
        return good;
    }

    /** Two branches end in each fold, and it is marked once. */
    private void mark(Branches.Kind kind, Branches.Point at, Field field) {
        boolean known = bifurcations.stream()
                .anyMatch(old -> old.kind() == kind
                        && Math.abs(old.at().value() - at.value()) < 1e-3 * Math.abs(values[1] - values[0])
                        && IntStream.range(0, at.rest().point().length)
                                .allMatch(c -> Math.abs(old.at().rest().point()[c]
                                                - at.rest().point()[c])
                                        < 0.01 * field.size(c)));
        if (!known) {
            bifurcations.add(new Branches.Bifurcation(kind, at));
        }
    }
}
