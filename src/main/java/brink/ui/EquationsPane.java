package brink.ui;

import brink.plot.RasterSurface;
import brink.plot.Theme;
import brink.plot.Typeface;
import brink.plot.math.EquationSheet;
import brink.plot.math.Typesetter;
import brink.ui.state.Desk;
import brink.ui.state.Notice;
import brink.ui.state.Signal;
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

    private final Desk desk;
    private final ImageView picture = new ImageView();
    private final Signal<EquationSheet> sheet;

    EquationsPane(Desk desk) {
        this.desk = desk;
        Widgets.styled(this, "equations");
        sheet = desk.session().setting.map(EquationSheet::of);
        picture.setId("typeset");
        Label title = Widgets.label("", "title");
        desk.session().model.watch(model -> title.setText(model.title()));
        Button copy = Widgets.button("copy-latex", "Copy as LaTeX", "Copy the equations, for amsmath", () -> {
            Sheets.copy(sheet.get().latex());
            desk.session().tell(Notice.Kind.GOOD, "The equations are on the clipboard, as LaTeX.");
        });
        getChildren()
                .addAll(
                        Widgets.styled(Widgets.row(8, title, Widgets.spacer(), copy), "head"),
                        Widgets.growing(new ScrollPane(picture)));
        widthProperty().addListener((_, _, _) -> paint());
        Signal.watchAll(this::paint, sheet, desk.theme());
    }

    private void paint() {
        Theme theme = desk.theme().get();
        double scale = Pictures.scaleOf(this);
        Typesetter.Box box = new Typesetter(Typeface.PRINT, theme).sheet(sheet.get(), Math.max(400, getWidth() - 16));
        BufferedImage pixels =
                Pictures.canvas(Math.min(MAX_SIDE, box.width() * scale), Math.min(MAX_SIDE, box.descent() * scale));
        try (RasterSurface surface = new RasterSurface(pixels, scale, Typeface.PRINT, theme.paper)) {
            box.painter().paint(surface, 0, 0);
        }
        Pictures.show(pixels, scale, picture);
        picture.setAccessibleText(sheet.get().latex());
    }
}
