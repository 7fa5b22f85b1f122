package brink.analysis.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import brink.Models;
import brink.model.recipe.Recipe;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class RiskMapTest {
    /**
     * ln x is a Brownian motion with drift μ and noise σ, which falls by 1 within a unit of time with probability
     * Φ((−1 − μ)/σ) + exp(−2μ/σ²)·Φ((−1 + μ)/σ) (Lande and Orzack 1988). A picture's shades are 0.1 apart.
     */
    @Test
    void aPictureIsWithinAShadeOfTheRiskAndNeedsFewCells() {
        Recipe recipe = Models.timed(Models.of("""
                parameters = { mu = 0, sigma = 0.5 }
                species.x = { initial = 1, growth = "mu + sigma^2/2", noise = "sigma" }
                """), 1, 0.05, 0, 2000);
        ParameterGrid x = new ParameterGrid("mu", -2, 1, 25);
        ParameterGrid y = new ParameterGrid("sigma", 0.2, 1.5, 25);
        RiskMap map = RiskMap.forPicture(
                recipe.setting(),
                x,
                y,
                new RiskEstimator(recipe.run(), _ -> List.of(Math.exp(-1))),
                Models.WORKERS,
                _ -> {});
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        double[] risks = map.interpolated(0);
        for (int cell = 0; cell < risks.length; cell++) {
            double mu = x.value(cell % 25);
            double sigma = y.value(cell / 25);
            double risk = normal.cumulativeProbability((-1 - mu) / sigma)
                    + Math.exp(-2 * mu / (sigma * sigma)) * normal.cumulativeProbability((-1 + mu) / sigma);
            assertThat(risks[cell]).isCloseTo(risk, within(0.1));
        }
        assertThat(map.cells().stream().filter(Objects::nonNull)).hasSizeLessThan(25 * 25 / 3);
    }
}
