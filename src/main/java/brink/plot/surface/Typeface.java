package brink.plot.surface;

import static java.util.Objects.requireNonNull;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.OTFParser;
import org.apache.fontbox.ttf.OpenTypeFont;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/** A font's widths and outlines, read from its file, so that charts need no fonts from the system. */
public final class Typeface {
    public static final String INTER = "/com/formdev/flatlaf/fonts/inter/Inter-Regular.otf";
    public static final String INTER_BOLD = "/com/formdev/flatlaf/fonts/inter/Inter-SemiBold.otf";
    public static final String LIBERATION = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    /** The window's font. */
    public static final Typeface SCREEN = new Typeface(INTER, null);

    /** The figures' font, with the widths of Arial, which is what journals ask for. */
    public static final Typeface PRINT = new Typeface(LIBERATION, SCREEN);

    /** One character at size 1, with y pointing down. */
    public record Glyph(Shape outline, double advance, boolean isOwn) {}

    private final String resource;
    private final @Nullable Typeface fallback;
    private final Map<Integer, Glyph> glyphs = new ConcurrentHashMap<>();
    private @Nullable TrueTypeFont font;

    private Typeface(String resource, @Nullable Typeface fallback) {
        this.resource = resource;
        this.fallback = fallback;
    }

    public static InputStream open(String resource) {
        return requireNonNull(Typeface.class.getResourceAsStream(resource), resource);
    }

    public Glyph glyph(int codePoint) {
        return glyphs.computeIfAbsent(codePoint, this::load);
    }

    public double width(String text, Style style) {
        double width = 0;
        for (TextRun part : TextRun.of(text)) {
            width += part.scale()
                    * part.text()
                            .codePoints()
                            .mapToDouble(c -> glyph(c).advance())
                            .sum();
        }
        return width * style.size();
    }

    /** The outlines of a line of text whose baseline starts at the origin. */
    public Path2D outline(String text, Style style) {
        Path2D path = new Path2D.Float();
        double x = 0;
        for (TextRun part : TextRun.of(text)) {
            double size = style.size() * part.scale();
            for (int c : part.text().codePoints().toArray()) {
                AffineTransform place = new AffineTransform(
                        size, 0, style.italic() ? -0.2 * size : 0, size, x, -part.rise() * style.size());
                path.append(glyph(c).outline().getPathIterator(place), false);
                x += size * glyph(c).advance();
            }
        }
        return path;
    }

    private synchronized Glyph load(int codePoint) {
        try {
            if (font == null) {
                try (InputStream in = open(resource)) {
                    font = (resource.endsWith(".otf") ? new OTFParser() : new TTFParser())
                            .parse(new RandomAccessReadBuffer(in));
                }
            }
            int id = font.getUnicodeCmapLookup().getGlyphId(codePoint);
            if (id == 0) {
                Glyph other = fallback == null ? fromSystem(codePoint) : fallback.glyph(codePoint);
                return new Glyph(other.outline, other.advance, false);
            }
            Shape raw = font instanceof OpenTypeFont open && open.isPostScript()
                    ? open.getCFF().getFont().getType2CharString(id).getPath()
                    : font.getGlyph().getGlyph(id).getPath();
            double unit = 1.0 / font.getUnitsPerEm();
            return new Glyph(
                    AffineTransform.getScaleInstance(unit, -unit).createTransformedShape(raw),
                    unit * font.getAdvanceWidth(id),
                    true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A system font's outline if there is one, else an empty box. */
    private static Glyph fromSystem(int codePoint) {
        try {
            Font system = new Font(Font.SANS_SERIF, Font.PLAIN, 100);
            if (system.canDisplay(codePoint)) {
                java.awt.font.GlyphVector vector = system.createGlyphVector(
                        new java.awt.font.FontRenderContext(null, true, true), Character.toString(codePoint));
                return new Glyph(
                        AffineTransform.getScaleInstance(0.01, 0.01).createTransformedShape(vector.getOutline()),
                        vector.getLogicalBounds().getWidth() / 100,
                        false);
            }
        } catch (RuntimeException | LinkageError | InternalError _) {
            // A machine with no font library at all.
        }
        return new Glyph(
                new BasicStroke(0.06f).createStrokedShape(new Rectangle2D.Double(0.1, -0.7, 0.5, 0.7)), 0.7, false);
    }
}
