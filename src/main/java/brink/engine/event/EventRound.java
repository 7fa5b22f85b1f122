package brink.engine.event;

import static java.util.Objects.requireNonNull;

import brink.engine.kernel.Graph;
import brink.engine.kernel.Node;
import brink.engine.kernel.Program;
import brink.engine.kernel.Registers;
import brink.engine.state.ExprTranslator;
import brink.engine.state.Layout;
import brink.engine.state.StepContext;
import brink.expr.Algebra;
import brink.expr.Expr;
import brink.expr.Op;
import brink.model.Equations;
import brink.model.Mark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One event for every lane at once, by the direct method of Gillespie (1977), as arithmetic with no branches. It reads
 * the first set of registers and writes their twins, so a lane whose event lies beyond the target can be put back as it
 * was.
 */
final class EventRound {
    /** Something that can happen: a jump, or a move of the chain. */
    record Channel(String name, Event.Kind kind, String label, Expr rate) {}

    final List<Channel> channels = new ArrayList<>();
    final Envelope envelope;
    final Program program;

    /** The registers that an event changes, and their twins. */
    final int[] carried;

    final int[] twins;
    final int since;
    final int nextSince;
    final int wait;
    final int pick;
    final int total;

    /** Not zero where a rate is negative or undefined, or an event has no meaning. */
    final int fault;

    /** The channel that fired, or their number if none did. Only a single path reports it. */
    final int fired;

    /** By jump, the register of its mark; none if it has no mark. */
    final Map<Equations.Jump, Integer> marks = new LinkedHashMap<>();

    private final StepContext context;
    private final Layout layout;
    private final Equations equations;
    private final Map<Integer, Node> outputs = new HashMap<>();

    EventRound(StepContext context, boolean reports) {
        this.context = context;
        layout = context.layout;
        equations = context.dynamics.equations();
        envelope = new Envelope(context);
        Registers registers = context.registers;
        Graph graph = context.graph;
        since = registers.allocate();
        nextSince = registers.allocate();
        wait = registers.allocate();
        pick = registers.allocate();
        total = registers.allocate();
        fault = registers.allocate();
        fired = registers.allocate();
        int[] states = registers.allocate(layout.states());
        carried = IntStream.concat(
                        IntStream.range(0, layout.coordinates()).map(layout::value),
                        IntStream.range(0, states.length).map(layout::state))
                .toArray();
        twins = IntStream.concat(
                        IntStream.range(0, layout.coordinates()).map(c -> layout.next(layout.value(c))),
                        Arrays.stream(states))
                .toArray();
        equations
                .jumps()
                .forEach(jump -> channels.add(
                        new Channel(jump.name(), Event.Kind.JUMP, "jump '" + jump.name() + "'", jump.rate())));
        equations
                .transitions()
                .forEach(arrow -> channels.add(new Channel(
                        arrow.to(),
                        Event.Kind.SWITCH,
                        "switching",
                        Algebra.mul(new Expr.Name(arrow.from()), arrow.rate()))));

        ExprTranslator before = context.current(graph.register(since));
        Node bound = channels.stream()
                .map(channel -> envelope.bound(channel.rate, before))
                .reduce(Node::plus)
                .orElseThrow()
                .plus(Layout.NOTHING);
        Node time = graph.register(since).plus(graph.register(wait).over(bound));
        boolean thinned = channels.stream().anyMatch(channel -> channel.rate.uses(Algebra.TIME));
        // A wait that ends beyond the target is not taken, and its rates there are nobody's concern.
        Node until = graph.apply(Op.MIN, time, graph.scalar(StepContext.END));
        ExprTranslator then = context.current(until);
        Node faults = graph.number(0);
        Node sum = graph.number(0);
        Node passed = graph.number(0);
        Node which = graph.number(0);
        List<Node> chosen = new ArrayList<>();
        for (Channel channel : channels) {
            Node rate = then.of(channel.rate);
            faults = faults.plus(graph.number(-Layout.NOTHING).minus(rate).excess());
            sum = sum.plus(rate);
            boolean last = chosen.size() == channels.size() - 1 && !thinned;
            Node reached = last
                    ? graph.number(1)
                    : sum.minus(graph.register(pick).times(bound))
                            .apply(Op.SIGN)
                            .times(0.5)
                            .plus(0.5);
            chosen.add(reached.minus(passed));
            which = which.plus(1).minus(reached);
            passed = reached;
        }
        faults = faults.plus(thinned ? sum.minus(bound.times(1 + 1e-9)).excess() : graph.number(0))
                .plus(apply(chosen, until, states));
        integrate(until);
        outputs.put(nextSince, time);
        outputs.put(total, bound);
        outputs.put(fault, faults);
        if (reports) {
            outputs.put(fired, which);
        }
        Node flag = faults.plus(time.minus(graph.scalar(StepContext.END)).excess());
        for (int s = 0; s < layout.survivals(); s++) {
            Node gap = graph.parameter("#level" + s, context.plan.levels().get(s))
                    .minus(requireNonNull(outputs.get(twins[s])));
            flag = flag.plus(gap.plus(Layout.TINY)
                    .times(graph.register(layout.survival(s)))
                    .excess());
        }
        outputs.put(context.flag, flag);
        program = graph.program(outputs);
    }

    /** Writes the state after the chosen event, and returns what is wrong with it. */
    private Node apply(List<Node> chosen, Node time, int[] states) {
        Graph graph = context.graph;
        List<Node> next =
                new ArrayList<>(Arrays.stream(carried).mapToObj(graph::register).toList());
        Node faults = graph.number(0);
        for (int k = 0; k < equations.jumps().size(); k++) {
            Equations.Jump jump = equations.jumps().get(k);
            ExprTranslator at = context.current(time);
            if (jump.mark().law() != Mark.Law.NONE) {
                marks.put(jump, context.registers.allocate());
                at.with(Mark.U.name(), graph.register(requireNonNull(marks.get(jump))));
            }
            for (String name : jump.targets()) {
                int c = context.indexOf(name);
                Node size = at.of(jump.mark().standardise(jump.sizeOn(name))).times(chosen.get(k));
                Node amount =
                        at.of(jump.mark().standardise(jump.amountOn(name))).times(chosen.get(k));
                next.set(c, next.get(c).plus(size.times(at.value(c))).plus(amount));
                faults = size.is(0)
                        ? faults
                        : faults.plus(size.plus(1).times(at.value(c)).times(-1).excess());
            }
        }
        for (int a = 0; a < equations.transitions().size(); a++) {
            Node taken = chosen.get(equations.jumps().size() + a);
            int from = layout.coordinates()
                    + equations.states().indexOf(equations.transitions().get(a).from());
            int to = layout.coordinates()
                    + equations.states().indexOf(equations.transitions().get(a).to());
            next.set(from, next.get(from).minus(taken));
            next.set(to, next.get(to).plus(taken));
        }
        Node size = graph.number(-Layout.CEILING);
        for (int k = 0; k < next.size(); k++) {
            outputs.put(twins[k], layout.isLinear(k) ? Layout.floor(next.get(k)) : next.get(k));
            size = k < next.size() - states.length ? size.plus(next.get(k)) : size;
        }
        return faults.plus(size.excess());
    }

    /** The state stands still between events, so only an integrand with t in it needs a rule: Simpson's. */
    private void integrate(Node until) {
        Graph graph = context.graph;
        Node from = graph.apply(Op.MAX, graph.register(since), graph.scalar(StepContext.START));
        for (int j = 0; j < layout.integrals(); j++) {
            Expr integrand = context.plan.integrands().get(j);
            Function<Node, Node> at = time -> context.current(time).plain().of(integrand);
            Node height = at.apply(from);
            if (integrand.uses(Algebra.TIME)) {
                envelope.bound(integrand, context.current(from));
                height = height.plus(at.apply(from.plus(until).times(0.5)).times(4))
                        .plus(at.apply(until))
                        .times(1 / 6.0);
            }
            outputs.put(
                    layout.next(layout.integral(j)),
                    graph.register(layout.integral(j)).plus(height.times(until.minus(from))));
        }
    }
}
