package brink.analysis.witness;

import static org.assertj.core.api.Assertions.assertThat;

import brink.Models;
import brink.analysis.longrun.Budget;
import brink.model.dynamics.Dynamics;
import org.junit.jupiter.api.Test;

class WitnessTest {
    /** Events cannot all be foreseen, so a budget may end at any point on the way to the first reading. */
    @Test
    void aHorizonIsGivenOnlyWherePathsCanBeRead() {
        Dynamics dynamics = Dynamics.of(Models.fault("birth-death").setting());
        for (long budget = 100; budget < 100_000; budget *= 3) {
            Witness witness = Witness.fromOwnStart(dynamics, Budget.of(1, budget), Models.WORKERS);
            boolean canBeRead = witness.extend();
            assertThat(witness.horizon() > 0).as("budget " + budget).isEqualTo(canBeRead);
        }
    }
}
