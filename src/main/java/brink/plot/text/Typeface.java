package brink.plot.text;

import static java.util.Objects.requireNonNull;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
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
    private static final String LIBERATION = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    private static final String LIBERATION_BOLD = "/liberation/LiberationSans-Bold.ttf";

    /** The window's font. */
    public static final Typeface SCREEN = new Typeface(INTER, null, new Typeface(INTER_BOLD, null, null));

    /** The figures' font, with the widths of Arial, which is what journals ask for. */
    public static final Typeface PRINT =
            new Typeface(LIBERATION, SCREEN, new Typeface(LIBERATION_BOLD, SCREEN.bold, null));

    /** One character at size 1, with y pointing down. */
    public record Glyph(Shape outline, double advance, boolean isFromThisFont) {}

    /** A chart measures the same labels in every drawing. */
    private static final int MAX_KEPT_WIDTHS = 2000;

    private record StyledText(String text, TextStyle style) {}

    private final Map<StyledText, Double> widths = new ConcurrentHashMap<>();
    private final String resource;
    private final @Nullable Typeface fallback;
    private final @Nullable Typeface bold;
    private final Map<Integer, Glyph> glyphs = new ConcurrentHashMap<>();
    private @Nullable TrueTypeFont font;

    private Typeface(String resource, @Nullable Typeface fallback, @Nullable Typeface bold) {
        this.bold = bold;
        this.resource = resource;
        this.fallback = fallback;
    }

    public static InputStream open(String resource) {
        return requireNonNull(Typeface.class.getResourceAsStream(resource), resource);
    }

    public Glyph glyph(int codePoint) {
        return glyphs.computeIfAbsent(codePoint, this::load);
    }

    /** The weight that a style asks for. */
    public Typeface forStyle(TextStyle style) {
        return style.bold() && bold != null ? bold : this;
    }

    /** The font's file. */
    public InputStream open() {
        return open(resource);
    }

    public double width(String text, TextStyle style) {
        if (widths.size() > MAX_KEPT_WIDTHS) {
            widths.clear();
        }
        return widths.computeIfAbsent(
                new StyledText(text, style), _ -> TextLine.of(this, text, style).width());
    }

    /** The outlines of a line of text whose baseline starts at the origin. */
    public Path2D outline(String text, TextStyle style) {
        return TextLine.outline(TextLine.of(this, text, style).glyphs(), style.italic());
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
                Glyph other = fallback == null
                        ? shaped(Character.toString(codePoint), false).orElseGet(Typeface::missingGlyph)
                        : fallback.glyph(codePoint);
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

    /** Some text as one glyph, joined and ordered by a font of the system's, if there is one for it. */
    Optional<Glyph> shaped(String text, boolean backwards) {
        try {
            Font system = new Font(Font.SANS_SERIF, resource.contains("Bold") ? Font.BOLD : Font.PLAIN, 100);
            if (system.canDisplayUpTo(text) < 0) {
                GlyphVector vector = system.layoutGlyphVector(
                        new FontRenderContext(null, true, true),
                        text.toCharArray(),
                        0,
                        text.length(),
                        backwards ? Font.LAYOUT_RIGHT_TO_LEFT : Font.LAYOUT_LEFT_TO_RIGHT);
                return Optional.of(new Glyph(
                        AffineTransform.getScaleInstance(0.01, 0.01).createTransformedShape(vector.getOutline()),
                        vector.getLogicalBounds().getWidth() / 100,
                        false));
            }
        } catch (RuntimeException | LinkageError | InternalError _) {
            // A machine with no font library at all.
        }
        return Optional.empty();
    }

    private static Glyph missingGlyph() {
        return new Glyph(
                new BasicStroke(0.06f).createStrokedShape(new Rectangle2D.Double(0.1, -0.7, 0.5, 0.7)), 0.7, false);
    }
}
