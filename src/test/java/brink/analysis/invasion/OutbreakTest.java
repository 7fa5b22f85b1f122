package brink.analysis.invasion;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import brink.analysis.Regime;
import brink.analysis.longrun.Budget;
import brink.model.Fate;
import brink.model.recipe.Recipe;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Models whose residents stop changing once an invader is gone, so that their end states form a continuum. The answers
 * are Kermack and McKendrick's (1927): the infected are removed for good, so the integral of I is finite. A class that
 * loses members only in proportion to I therefore ends above zero, and so does one that I has fed.
 */
class OutbreakTest {
    private static final String SIR = "dS = -0.5*S*I dt; dI = (0.5*S*I - 0.2*I) dt; dR = 0.2*I dt";

    private static Recipe model(String equations, String starts) {
        return Models.paper(
                equations.replace("; ", "\n"),
                Arrays.stream(starts.split(" "))
                        .map(start -> start.replace("=", " = { initial = ") + " }")
                        .collect(Collectors.joining("\n", "[species]\n", "")));
    }

    private static Invasion invade(Recipe recipe) {
        return Invasion.of(recipe.setting(), Invasion.Depth.STATES, Budget.of(1, Budget.FULL / 4), Models.WORKERS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dS = -0.5*S*I dt; dI = (0.5*S*I - 0.2*I) dt | S=0.99 I=0.01 | persistent extinct
            dS = -0.1*S*I dt; dI = (0.1*S*I - 0.2*I) dt; dR = 0.2*I dt | S=0.99 I=0.01 R=0 | persistent extinct persistent
            dS = -0.5*S*I dt - 0.1*S*I dB; dI = (0.5*S*I - 0.2*I) dt + 0.1*S*I dB; dR = 0.2*I dt | S=0.99 I=0.01 R=0 | persistent extinct persistent
            dS = -3e-4*S*I dt; dI = (3e-4*S*I - 0.12*I) dt; dR = 0.1*I dt; dD = 0.02*I dt | S=1000 I=1 R=0 D=0 | persistent extinct persistent persistent
            dS = (-0.5*S*I - 0.02*S) dt; dI = (0.5*S*I - 0.2*I) dt; dV = 0.02*S dt | S=0.99 I=0.01 V=0 | extinct extinct persistent
            dS = -0.5*S*I dt + 0.1*S dB; dI = (0.5*S*I - 0.2*I) dt | S=0.99 I=0.01 | extinct extinct
            dS = -0.5*S*I dt; dI = 0.5*S*I dt | S=0.99 I=0.01 | extinct persistent
            """)
    void whatOnlyTheInfectedChangeOutlastsThem(String equations, String starts, String fates) {
        Invasion invasion = invade(model(equations, starts));
        assertThat(invasion.fates().values().stream().map(Fate::key)).containsExactly(fates.split(" "));
        assertThat(invasion.caveats()).isEmpty();
    }

    @Test
    void aClosedEpidemicDiesOutAndEachRateHasALabelOfItsOwn() {
        Recipe recipe = model(SIR, "S=0.99 I=0.01 R=0");
        Invasion invasion = invade(recipe);
        assertThat(Regime.of(recipe.model(), invasion.fates()).name()).isEqualTo("Disease dies out");
        assertThat(invasion.rates())
                .extracting(InvasionRate::label)
                .doesNotHaveDuplicates()
                .contains("I, among S", "I, among R", "I, among S, R");
    }
}
