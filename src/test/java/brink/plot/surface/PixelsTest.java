package brink.plot.surface;

import static org.assertj.core.api.Assertions.assertThat;

import brink.plot.text.Typeface;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PixelsTest {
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
