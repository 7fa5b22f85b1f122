package brink.ui.panel;

import eu.hansolo.tilesfx.Tile;
import javafx.scene.paint.Color;

/** TilesFX's own skins, with their small text left to our labels. The library is loaded only when one is wanted. */
final class Tiles {
    private Tiles() {}

    static Tile of(Tile.SkinType skin, double width, double height) {
        Tile tile = new Tile(skin);
        tile.setAnimated(false);
        tile.setRoundedCorners(false);
        tile.setBackgroundColor(Color.TRANSPARENT);
        tile.setFocusTraversable(false);
        tile.setMouseTransparent(true);
        tile.setMinSize(width, height);
        tile.setPrefSize(width, height);
        tile.setMaxSize(width, height);
        return tile;
    }
}
