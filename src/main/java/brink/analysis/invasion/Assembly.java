package brink.analysis.invasion;

import brink.analysis.Communities;
import brink.analysis.Truth;
import brink.analysis.longrun.Effort;
import brink.engine.state.Workers;
import brink.model.Dynamics;
import brink.model.Fate;
import brink.model.Setting;
import brink.model.input.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds the communities that persist, smallest first, and which of them resist all invaders. A community persists if
 * each smaller one inside it that persists can be invaded by one of its members, and invasions there run in no cycle.
 */
final class Assembly {
    private final Setting setting;
    private final Communities communities;
    private final List<String> warnings = new ArrayList<>();
    private final List<Rate> rates = new ArrayList<>();
    /** The communities that may persist, and for each whether each population can invade it. */
    private final Map<Long, Node> nodes = new LinkedHashMap<>();

    private final long everyone;

    private record Node(long members, Truth persists, Truth[] invades) {
        Truth invadedFrom(long pool) {
            return IntStream.range(0, invades.length)
                    .filter(p -> Communities.has(pool & ~members, p))
                    .mapToObj(p -> invades[p])
                    .reduce(Truth.FALSE, Truth::or);
        }

        /**
         * An arrow of the invasion graph of Hofbauer and Schreiber (2022): the newcomers can come, and the lost cannot
         * return.
         */
        boolean leadsTo(Node other) {
            return members != other.members
                    && IntStream.range(0, invades.length)
                            .allMatch(p -> Communities.has(other.members & ~members, p)
                                    ? invades[p] == Truth.TRUE
                                    : !Communities.has(members & ~other.members, p) || other.invades[p] == Truth.FALSE);
        }
    }

    Assembly(Setting setting, Effort effort, boolean precise, Workers workers) {
        this.setting = setting;
        Dynamics dynamics = Dynamics.of(setting);
        communities = new Communities(dynamics);
        Limits.require(communities.size(), Invasion.MAX_POPULATIONS, "populations for invasion rates");
        everyone = (1L << communities.size()) - 1;
        if (dynamics.isDeterministic()) {
            warnings.add("without noise a system may be bistable in ways that invasion rates do not show");
        }
        List<Long> candidates = LongStream.rangeClosed(0, everyone)
                .filter(c -> communities.closure(c) == c)
                .boxed()
                .sorted(Comparator.comparingInt(Long::bitCount))
                .toList();
        for (long community : candidates) {
            Truth persists = persists(community);
            if (persists == Truth.FALSE) {
                continue;
            }
            Truth[] invades = new Truth[communities.size()];
            Arrays.fill(invades, Truth.FALSE);
            for (int p = 0; p < invades.length; p++) {
                if (!Communities.has(community, p)) {
                    RateEstimator.Question question =
                            new RateEstimator.Question(p, community, persists == Truth.TRUE, precise);
                    Rate rate = new RateEstimator(setting, communities, question, effort, workers).estimate();
                    invades[p] =
                            rate.positive() == Truth.FALSE && isFedBack(community, p) ? Truth.UNKNOWN : rate.positive();
                    rates.add(rate);
                }
            }
            nodes.put(community, new Node(community, persists, invades));
        }
    }

    /** Two populations that refill each other grow together, so the rate of one alone is too low. */
    private boolean isFedBack(long community, int invader) {
        long fed = communities.closure(community | 1L << invader) & ~community & ~(1L << invader);
        boolean back = IntStream.range(0, communities.size())
                .anyMatch(p ->
                        Communities.has(fed, p) && Communities.has(communities.closure(community | 1L << p), invader));
        if (back) {
            warnings.add(communities.id(invader)
                    + " and another species refill each other: if they are life stages, give them one population");
        }
        return back;
    }

    private Truth persists(long community) {
        List<Node> inside = nodes.values().stream()
                .filter(node -> (node.members & ~community) == 0)
                .toList();
        Truth all = inside.stream()
                .map(node -> node.persists.not().or(node.invadedFrom(community)))
                .reduce(Truth.TRUE, Truth::and);
        return all == Truth.TRUE && hasCycle(inside) ? Truth.UNKNOWN : all;
    }

    private static boolean hasCycle(List<Node> graph) {
        List<Node> left = new ArrayList<>(graph);
        for (int before = -1; before != left.size(); ) {
            before = left.size();
            List<Node> now = List.copyOf(left);
            left.removeIf(node -> now.stream().noneMatch(node::leadsTo));
        }
        return !left.isEmpty();
    }

    Invasion result() {
        Function<Node, Truth> resists =
                node -> node.persists.and(node.invadedFrom(everyone).not());
        List<Node> ends = nodes.values().stream()
                .filter(node -> resists.apply(node) != Truth.FALSE)
                .toList();
        boolean sure = ends.stream().allMatch(node -> resists.apply(node) == Truth.TRUE);
        boolean cycles = hasCycle(List.copyOf(nodes.values()));
        if (cycles) {
            warnings.add("the invasions run in a cycle, so their signs decide nothing");
        }
        Map<String, Fate> fates = new LinkedHashMap<>();
        setting.model().species().forEach(species -> fates.put(species.name(), Fate.UNDECIDED));
        for (int p = 0; p < communities.size() && !cycles && !ends.isEmpty(); p++) {
            int population = p;
            long holding = ends.stream()
                    .filter(node -> Communities.has(node.members, population))
                    .count();
            Fate fate = holding == ends.size()
                    ? Fate.PERSISTENT
                    : holding == 0 ? Fate.EXTINCT : sure ? Fate.CONTINGENT : Fate.UNDECIDED;
            communities.stages(p).forEach(stage -> fates.put(stage.name(), fate));
        }

        return new Invasion(
                List.copyOf(rates),
                Collections.unmodifiableMap(fates),
                warnings.stream().distinct().toList());
    }
}
