package brink.analysis.invasion;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import brink.analysis.longrun.Budget;
import brink.model.Fate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ManyPopulationsTest {
    /**
     * May and Leonard's (1975) three competitors, whose cycle attracts since α + β = 2.02 is over 2, though only just.
     * Five bystanders make the communities too many to try.
     */
    @Tag("slow")
    @Test
    void aCycleAmongManyPopulationsIsNotTakenForCoexistence() {
        String equations = IntStream.range(0, 8)
                .mapToObj(k -> "dx%d = x%d*(1 - x%d%s) dt + 0.1*x%d dB%d"
                        .formatted(k, k, k, k < 3 ? " - 0.5*x" + (k + 1) % 3 + " - 1.52*x" + (k + 2) % 3 : "", k, k))
                .collect(Collectors.joining("\n"));
        String starts = IntStream.range(0, 8)
                .mapToObj(k -> "x%d = { initial = 0.%d }".formatted(k, k + 1))
                .collect(Collectors.joining("\n", "[species]\n", ""));
        Invasion invasion = Invasion.of(
                Models.paper(equations, starts).setting(),
                Invasion.Depth.STATES,
                Budget.of(1, Budget.FULL),
                Models.WORKERS);
        IntStream.range(0, 3)
                .forEach(k -> assertThat(invasion.fates().get("x" + k)).isIn(Fate.WEAKLY_PERSISTENT, Fate.UNDECIDED));
    }
}
