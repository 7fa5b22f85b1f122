package brink.export;

import brink.plot.surface.Pen;
import brink.plot.surface.Style;
import brink.plot.surface.Surface;
import brink.plot.surface.TextRun;
import brink.plot.surface.Typeface;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/** Draws on a PDF page. Text is real text; a character that the font lacks is drawn as an outline. */
final class PdfSurface implements Surface {
    private static final int BEVEL = 2;

    private final PDPageContentStream content;
    private final PDFont font;
    private final Map<Integer, PDExtendedGraphicsState> opacities = new HashMap<>();

    private interface Drawing {
        void run() throws IOException;
    }

    PdfSurface(PDPageContentStream content, PDFont font) {
        this.content = content;
        this.font = font;
    }

    @Override
    public Typeface face() {
        return Typeface.PRINT;
    }

    @Override
    public double resolution() {
        return 3;
    }

    @Override
    public void fill(Shape shape, int colour) {
        painted(colour, () -> {
            if (trace(shape)) {
                content.fill();
            }
        });
    }

    @Override
    public void stroke(Shape shape, Pen pen) {
        painted(pen.colour(), () -> {
            content.setLineWidth((float) pen.width());
            content.setLineJoinStyle(BEVEL);
            content.setLineDashPattern(pen.dash().lengths(), 0);
            if (trace(shape)) {
                content.stroke();
            }
        });
    }

    @Override
    public void text(String text, double x, double y, Style style, boolean upright) {
        painted(style.colour(), () -> {
            content.transform(Matrix.getRotateInstance(upright ? -Math.PI / 2 : 0, (float) x, (float) y));
            content.setLineWidth((float) style.size() / 30);
            double along = 0;
            for (TextRun part : TextRun.of(text)) {
                Style sized = new Style(style.size() * part.scale(), style.colour(), style.bold(), style.italic());
                for (String run : runs(part.text())) {
                    show(run, along, -part.rise() * style.size(), sized);
                    along += width(run, sized);
                }
            }
        });
    }

    /** Cuts text where it passes between characters that the font has and those that it lacks. */
    private List<String> runs(String text) {
        List<String> runs = new ArrayList<>();
        text.codePoints().forEach(c -> {
            boolean joins = !runs.isEmpty()
                    && face().glyph(runs.getLast().codePointAt(0)).isOwn()
                            == face().glyph(c).isOwn();
            runs.add((joins ? runs.removeLast() : "") + Character.toString(c));
        });
        return runs;
    }

    private void show(String run, double x, double y, Style style) throws IOException {
        if (!face().glyph(run.codePointAt(0)).isOwn()) {
            fill(
                    face().outline(run, style).createTransformedShape(AffineTransform.getTranslateInstance(x, y)),
                    style.colour());
            return;
        }
        content.beginText();
        content.setFont(font, (float) style.size());
        content.setRenderingMode(style.bold() ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
        content.setTextMatrix(new Matrix(1, 0, style.italic() ? 0.2f : 0, -1, (float) x, (float) y));
        content.showText(run);
        content.endText();
    }

    @Override
    public void clipped(Shape clip, Runnable drawing) {
        isolated(() -> {
            if (trace(clip)) {
                content.clip();
                drawing.run();
            }
        });
    }

    private boolean trace(Shape shape) throws IOException {
        float[] at = new float[6];
        boolean any = false;
        for (PathIterator segments = shape.getPathIterator(null, 0.01); !segments.isDone(); segments.next()) {
            switch (segments.currentSegment(at)) {
                case PathIterator.SEG_MOVETO -> content.moveTo(at[0], at[1]);
                case PathIterator.SEG_LINETO -> content.lineTo(at[0], at[1]);
                default -> content.closePath();
            }
            any = true;
        }
        return any;
    }

    private void painted(int colour, Drawing drawing) {
        isolated(() -> {
            content.setNonStrokingColor(new Color(colour));
            content.setStrokingColor(new Color(colour));
            if (colour >>> 24 < 255) {
                content.setGraphicsStateParameters(opacities.computeIfAbsent(colour >>> 24, PdfSurface::opacity));
            }
            drawing.run();
        });
    }

    private static PDExtendedGraphicsState opacity(int alpha) {
        PDExtendedGraphicsState state = new PDExtendedGraphicsState();
        state.setStrokingAlphaConstant(alpha / 255f);
        state.setNonStrokingAlphaConstant(alpha / 255f);
        return state;
    }

    private void isolated(Drawing drawing) {
        try {
            content.saveGraphicsState();
            drawing.run();
            content.restoreGraphicsState();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
