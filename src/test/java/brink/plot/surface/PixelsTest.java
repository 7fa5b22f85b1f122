package brink.plot.surface;

import static org.assertj.core.api.Assertions.assertThat;

import brink.plot.text.Typeface;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PixelsTest {
    @Test
    void linesStayInsideTheirClipAndLeaveNothingBehind() {
        SplittableRandom random = new SplittableRandom(1);
        LineRasteriser pixels = new LineRasteriser(60, 40);
        Rectangle clip = new Rectangle(0, 10, 45, 30);
        try (ScreenSurface surface = new ScreenSurface(pixels, 1, -1, new KeptPixels())) {
            surface.clipped(clip, () -> {
                for (int k = 0; k < 2000; k++) {
                    double[] at = random.doubles(4, -80, 140).toArray();
                    surface.line(at[0], at[1], at[2], at[3], new Pen(0xFF000000, random.nextDouble(0.3, 9)));
                }
            });
            // Any coverage that was left outside the clip would be painted with this line.
            surface.line(-5, -5, 65, 45, new Pen(0xFFFF0000, 1));
        }
        for (int k = 0; k < 60 * 40; k++) {
            int x = k % 60;
            int y = k / 60;
            if (Line2D.ptLineDist(-5, -5, 65, 45, x + 0.5, y + 0.5) > 2) {
                assertThat(pixels.image().getRGB(x, y)).isEqualTo(clip.contains(x, y) ? 0xFF000000 : -1);
            }
        }
    }

    @Test
    void aKeptBackgroundIsPutBackOnlyUnderItsOwnKey() {
        KeptPixels kept = new KeptPixels();
        Rectangle area = new Rectangle(2, 2, 5, 5);
        List<Integer> shown = new ArrayList<>();
        for (int[] keyAndColour : new int[][] {{1, 0xFFFF0000}, {1, 0xFF00FF00}, {2, 0xFF0000FF}}) {
            LineRasteriser pixels = new LineRasteriser(10, 10);
            try (ScreenSurface surface = new ScreenSurface(pixels, 1, -1, kept)) {
                surface.background(area, keyAndColour[0], () -> surface.fill(area, keyAndColour[1]));
            }
            shown.add(pixels.image().getRGB(4, 4));
        }
        assertThat(shown).containsExactly(0xFFFF0000, 0xFFFF0000, 0xFF0000FF);
    }

    /** Java2D is the reference: the quick lines must put the same ink in the same places. */
    @Test
    void quickLinesMatchJava2d() {
        Path2D path = new Path2D.Double();
        path.moveTo(-20, 3.3);
        path.lineTo(70.2, 40.7);
        path.moveTo(90.4, 120);
        path.lineTo(75.6, -8);
        LineRasteriser quick = new LineRasteriser(100, 100);
        BufferedImage exact = new BufferedImage(100, 100, BufferedImage.TYPE_INT_RGB);
        try (ScreenSurface a = new ScreenSurface(quick, 1, -1, new KeptPixels());
                RasterSurface b = new RasterSurface(exact, 1, Typeface.SCREEN, -1)) {
            Stream.of(a, b).forEach(surface -> surface.stroke(path, new Pen(0xFF000000, 1.5)));
        }
        IntBinaryOperator difference =
                (x, y) -> Math.abs((quick.image().getRGB(x, y) & 255) - (exact.getRGB(x, y) & 255));
        int ink = IntStream.range(0, 10_000)
                .map(k -> 255 - (exact.getRGB(k % 100, k / 100) & 255))
                .sum();
        assertThat(IntStream.range(0, 10_000)
                        .map(k -> difference.applyAsInt(k % 100, k / 100))
                        .sum())
                .isLessThan(ink / 10);
    }
}
