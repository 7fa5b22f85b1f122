package brink.ui.dialogs;

import brink.plot.math.ModelFormulas;
import brink.plot.math.Typesetter;
import brink.plot.surface.RasterSurface;
import brink.plot.surface.Theme;
import brink.plot.text.Typeface;
import brink.ui.state.WindowState;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Signal;
import brink.ui.widgets.FxImages;
import brink.ui.widgets.Widgets;
import java.awt.image.BufferedImage;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.image.ImageView;
import javafx.scene.layout.VBox;

/** The model typeset from its parsed file. */
final class EquationsPane extends VBox {
    /** A picture beyond this many pixels a side is more than a graphics card will take. */
    private static final double MAX_SIDE = 4000;

    private final WindowState windowState;
    private final ImageView imageView = new ImageView();
    private final Signal<ModelFormulas> formulas;

    EquationsPane(WindowState windowState) {
        this.windowState = windowState;
        Widgets.styled(this, "equations");
        formulas = windowState.session().settledSetting.map(ModelFormulas::of);
        imageView.setId("typeset");
        Label title = Widgets.label("", "title");
        windowState.session().model.watch(model -> title.setText(model.title()));
        Button copy = Widgets.button("copy-latex", "Copy as LaTeX", "Copy the equations, for amsmath", () -> {
            Widgets.copyText(formulas.get().latex());
            windowState.session().showNotice(Notice.Kind.GOOD, "The equations are on the clipboard, as LaTeX.");
        });
        getChildren()
                .addAll(
                        Widgets.styled(Widgets.row(8, title, Widgets.spacer(), copy), "head"),
                        Widgets.growing(new ScrollPane(imageView)));
        widthProperty().addListener((_, _, _) -> paint());
        Signal.watchAll(this::paint, formulas, windowState.theme());
    }

    private void paint() {
        Theme theme = windowState.theme().get();
        double scale = FxImages.renderScale(this);
        Typesetter.TypesetBox box =
                new Typesetter(Typeface.PRINT, theme).typeset(formulas.get(), Math.max(400, getWidth() - 16));
        BufferedImage pixels = FxImages.createBuffer(
                Math.min(MAX_SIDE, box.width() * scale), Math.min(MAX_SIDE, box.descent() * scale));
        try (RasterSurface surface = new RasterSurface(pixels, scale, Typeface.PRINT, theme.background)) {
            box.painter().paint(surface, 0, 0);
        }
        FxImages.show(pixels, scale, imageView);
        imageView.setAccessibleText(formulas.get().latex());
    }
}
