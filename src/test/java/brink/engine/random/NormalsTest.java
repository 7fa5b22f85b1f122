package brink.engine.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import brink.Models;
import brink.engine.stats.SampleMean;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.rng.core.source32.XoShiRo128PlusPlus;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.api.Test;

class NormalsTest {
    @Test
    void theGeneratorsAreCommonsRngs() {
        XoShiRo128PlusPlus reference = new XoShiRo128PlusPlus(11, -22, 33, -44);
        int[][] state = {{11}, {-22}, {33}, {-44}};
        SplitMix64 seeds = new SplitMix64(7L);
        for (int k = 0; k < 1000; k++) {
            assertThat(Xoshiro128.bits(state[0], state[1], state[2], state[3], 0))
                    .isEqualTo(reference.nextInt());
            assertThat(Seeds.path(7, k)).isEqualTo(seeds.nextLong());
        }
    }

    @Test
    void theTransformMatchesStrictMath() {
        IntStream.concat(
                        new SplittableRandom(1).ints(100_000),
                        IntStream.of(0, 1, 2, 255, -1, Integer.MIN_VALUE, Integer.MAX_VALUE))
                .forEach(bits -> {
                    double square = -2 * StrictMath.log(Integer.toUnsignedLong(bits | 1) / 0x1p32);
                    assertThat(Math.pow(Normals.radius(bits, Integer.numberOfLeadingZeros(bits | 1)), 2))
                            .isCloseTo(square, within(4e-7 * (1 + square)));
                    float angle = Normals.halfAngle(bits);
                    assertThat((double) Normals.sin(angle)).isCloseTo(StrictMath.sin(angle), within(3e-7));
                    assertThat((double) Normals.cos(angle)).isCloseTo(StrictMath.cos(angle), within(3e-7));
                });
    }

    /** Each of the two checks has a false-alarm rate below 1 in 1,000. */
    @Test
    void drawsAreNormalAndUncorrelated() {
        int lanes = 200_000;
        Normals normals = new Normals(5, 0, lanes);
        double[][] draws = new double[3][lanes];
        for (double[] row : draws) {
            normals.next(row, new Normals.DrawBuffers(lanes));
        }
        double[] all = Stream.of(draws).flatMapToDouble(Arrays::stream).toArray();
        assertThat(new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new NormalDistribution(), all)
                        * Math.sqrt(all.length))
                .isLessThan(1.95);
        for (int k = 0; k < 2; k++) {
            int row = k;
            Models.assertNear(
                    SampleMean.of(IntStream.range(0, lanes)
                            .mapToDouble(i -> draws[row][i] * draws[row + 1][i])
                            .toArray()),
                    0,
                    0);
        }
    }
}
