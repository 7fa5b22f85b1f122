package brink.ui.widgets;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import brink.model.file.Assets;
import brink.plot.surface.Theme;
import brink.plot.text.Typeface;
import java.util.Objects;
import javafx.application.Application;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;

/** Fonts, style sheets and colours. */
public final class Styling {
    /** Results for older values are faded to this. */
    public static final double STALE_OPACITY = 0.4;

    private static final String ITALIC = "/com/formdev/flatlaf/fonts/inter/Inter-Italic.otf";
    private static final String BOLD_ITALIC = "/com/formdev/flatlaf/fonts/inter/Inter-SemiBoldItalic.otf";

    /** Loading a font is what lets the style sheet name it. */
    private static final Font REGULAR = load(Typeface.INTER);

    static {
        load(Typeface.INTER_BOLD);
    }

    private Styling() {}

    private static Font load(String resource) {
        return Objects.requireNonNullElseGet(Font.loadFont(Typeface.open(resource), 13), Font::getDefault);
    }

    public static void loadItalics() {
        load(ITALIC);
        load(BOLD_ITALIC);
    }

    public static Font smallFont() {
        return Font.font(REGULAR.getFamily(), 11);
    }

    public static void apply(Theme theme) {
        Application.setUserAgentStylesheet(
                (theme == Theme.DARK ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet());
    }

    public static String styleSheet() {
        return Assets.url("styles/brink.css").toExternalForm();
    }

    public static Color colour(int argb) {
        return Color.rgb(argb >> 16 & 255, argb >> 8 & 255, argb & 255, (argb >>> 24) / 255.0);
    }
}
