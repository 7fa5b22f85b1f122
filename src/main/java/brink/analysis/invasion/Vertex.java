package brink.analysis.invasion;

import brink.analysis.Communities;
import brink.analysis.Truth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A vertex of the invasion graph: a community in one of its states, and who can invade it there.
 *
 * @param holdsOnly whether it lasts only from some starts, and could not assemble from rarity
 * @param rates by population; null for a member
 */
record Vertex(long members, Truth persists, boolean holdsOnly, Attractor state, List<@Nullable Rate> rates) {
    Truth invades(int population) {
        Rate rate = rates.get(population);
        return rate == null ? Truth.FALSE : rate.positive();
    }

    Truth invadedFrom(long pool) {
        return IntStream.range(0, rates.size())
                .filter(p -> Communities.has(pool, p))
                .mapToObj(this::invades)
                .reduce(Truth.FALSE, Truth::or);
    }

    Truth resists(long pool) {
        return persists.and(invadedFrom(pool).not());
    }

    /**
     * An arrow of the invasion graph of Hofbauer and Schreiber (2022): the newcomers can come, and the lost cannot
     * return.
     */
    boolean leadsTo(Vertex other) {
        // Without a newcomer nothing would move a community that lasts.
        return (other.members & ~members) != 0
                && IntStream.range(0, rates.size())
                        .allMatch(p -> Communities.has(other.members & ~members, p)
                                ? invades(p) == Truth.TRUE
                                : !Communities.has(members & ~other.members, p) || other.invades(p) == Truth.FALSE);
    }

    static boolean hasCycle(List<Vertex> graph) {
        List<Vertex> left = new ArrayList<>(graph);
        for (int before = -1; before != left.size(); ) {
            before = left.size();
            List<Vertex> now = List.copyOf(left);
            left.removeIf(vertex -> now.stream().noneMatch(vertex::leadsTo));
        }
        return !left.isEmpty();
    }
}
