package brink.plot.surface;

import brink.plot.text.TextStyle;
import brink.plot.text.Typeface;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Draws as {@link RasterSurface} does, with short cuts for what is drawn again at every move of a slider: thin
 * lines go straight to the pixels, text comes from a cache, and faint fills are not antialiased.
 */
public final class ScreenSurface implements Surface, AutoCloseable {
    private static final int MAX_CACHED_MASKS = 3000;
    private static final Map<TextMaskKey, TextMask> MASK_CACHE = new ConcurrentHashMap<>();

    private final RasterSurface raster;
    private final LineRasteriser pixels;
    private final double scale;
    private final int paper;
    private final KeptPixels backgrounds;
    private Rectangle clip;
    private boolean clipIsRectangle = true;

    private record TextMaskKey(String text, TextStyle style, boolean vertical, double scale) {}

    /** The coverage of a piece of text, and where it lies from the start of its baseline. */
    private record TextMask(Rectangle box, byte[] coverage) {}

    public ScreenSurface(LineRasteriser pixels, double scale, int paper, KeptPixels backgrounds) {
        this.backgrounds = backgrounds;
        this.paper = paper;
        this.pixels = pixels;
        this.scale = scale;
        raster = new RasterSurface(pixels.image(), scale, Typeface.SCREEN, paper);
        clip = pixels.image().getRaster().getBounds();
    }

    @Override
    public Typeface typeface() {
        return Typeface.SCREEN;
    }

    @Override
    public double resolution() {
        return scale;
    }

    /** Below this alpha, of 255, a jagged edge cannot be seen. */
    private static final int FAINT_ALPHA = 64;

    @Override
    public void fill(Shape shape, int colour) {
        if (colour >>> 24 < FAINT_ALPHA || shape instanceof Rectangle2D) {
            raster.fillCells(shape, colour);
        } else {
            raster.fill(shape, colour);
        }
    }

    @Override
    public void fillCells(Shape cells, int colour) {
        raster.fillCells(cells, colour);
    }

    @Override
    public void stroke(Shape shape, Pen pen) {
        if (!clipIsRectangle
                || !(shape instanceof Path2D || shape instanceof Line2D)
                || (pen.dash() != Pen.Dash.SOLID && !(shape instanceof Line2D))
                || !LineRasteriser.canDraw(pen.width() * scale)) {
            raster.stroke(shape, pen);
            return;
        }
        if (shape instanceof Line2D line && pen.dash() != Pen.Dash.SOLID) {
            stroke(dashes(line, pen.dash().lengths()), new Pen(pen.colour(), pen.width()));
            return;
        }
        double[] at = new double[6];
        double x = 0;
        double y = 0;
        for (PathIterator points = shape.getPathIterator(AffineTransform.getScaleInstance(scale, scale));
                !points.isDone();
                points.next()) {
            if (points.currentSegment(at) == PathIterator.SEG_LINETO) {
                pixels.addSegment(x, y, at[0], at[1], pen.width() * scale, clip);
            }
            x = at[0];
            y = at[1];
        }
        pixels.paintCovered(pen.colour(), clip);
    }

    private static Path2D dashes(Line2D line, float[] lengths) {
        Path2D dashes = new Path2D.Float();
        double length = line.getP1().distance(line.getP2());
        double dx = (line.getX2() - line.getX1()) / length;
        double dy = (line.getY2() - line.getY1()) / length;
        for (double from = 0; from < length; from += lengths[0] + lengths[1]) {
            double to = Math.min(length, from + lengths[0]);
            dashes.moveTo(line.getX1() + from * dx, line.getY1() + from * dy);
            dashes.lineTo(line.getX1() + to * dx, line.getY1() + to * dy);
        }
        return dashes;
    }

    @Override
    public void text(String text, double x, double y, TextStyle style, boolean vertical) {
        if (MASK_CACHE.size() > MAX_CACHED_MASKS) {
            MASK_CACHE.clear();
        }
        TextMask mask = MASK_CACHE.computeIfAbsent(
                new TextMaskKey(
                        text, new TextStyle(style.size(), 0xFFFFFFFF, style.bold(), style.italic()), vertical, scale),
                ScreenSurface::mask);
        Rectangle box = new Rectangle(mask.box);
        box.translate((int) Math.rint(x * scale), (int) Math.rint(y * scale));
        pixels.paintMask(mask.coverage, box, style.colour(), clip);
    }

    private static TextMask mask(TextMaskKey key) {
        AffineTransform place = AffineTransform.getScaleInstance(key.scale, key.scale);
        place.quadrantRotate(key.vertical ? -1 : 0);
        Rectangle box = Typeface.SCREEN
                .outline(key.text, key.style)
                .createTransformedShape(place)
                .getBounds();
        box.grow(1, 1);
        BufferedImage image = new BufferedImage(box.width, box.height, BufferedImage.TYPE_INT_RGB);
        try (RasterSurface surface = new RasterSurface(image, key.scale, Typeface.SCREEN, 0xFF000000)) {
            surface.text(key.text, -box.x / key.scale, -box.y / key.scale, key.style, key.vertical);
        }
        int[] grey = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        byte[] coverage = new byte[grey.length];
        for (int k = 0; k < grey.length; k++) {
            coverage[k] = (byte) grey[k];
        }
        return new TextMask(box, coverage);
    }

    @Override
    public void clipped(Shape shape, Runnable drawing) {
        Rectangle before = clip;
        boolean wasRectangle = clipIsRectangle;
        clip = clip.intersection(inPixels(shape));
        clipIsRectangle &= shape instanceof Rectangle2D;
        raster.clipped(shape, drawing);
        clip = before;
        clipIsRectangle = wasRectangle;
    }

    @Override
    public void background(Rectangle2D area, Object key, Runnable drawing) {
        Rectangle box = clip.intersection(inPixels(area));
        Object wholeKey = List.of(key, box, paper);
        if (!box.isEmpty() && !backgrounds.restore(wholeKey, box, pixels)) {
            drawing.run();
            backgrounds.keep(wholeKey, box, pixels);
        }
    }

    private Rectangle inPixels(Shape shape) {
        return AffineTransform.getScaleInstance(scale, scale)
                .createTransformedShape(shape.getBounds2D())
                .getBounds();
    }

    @Override
    public void close() {
        raster.close();
    }
}
