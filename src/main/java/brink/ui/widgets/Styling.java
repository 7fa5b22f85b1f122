package brink.ui.widgets;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import brink.model.file.Assets;
import brink.plot.surface.Theme;
import brink.plot.surface.Typeface;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.application.Application;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;

/** Fonts, style sheets and colours. */
public final class Styling {
    private static final List<Font> FONTS = Stream.of(Typeface.INTER, Typeface.INTER_BOLD)
            .map(resource -> Font.loadFont(Typeface.open(resource), 13))
            .toList();

    private Styling() {}

    public static Font small() {
        return Font.font(
                Objects.requireNonNullElse(FONTS.getFirst(), Font.getDefault()).getFamily(), 11);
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
