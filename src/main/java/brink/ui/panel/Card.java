package brink.ui.panel;

import static java.util.Objects.requireNonNull;

import brink.ui.widgets.Widgets;
import eu.hansolo.tilesfx.Tile;
import eu.hansolo.tilesfx.skins.TileSkin;
import java.util.List;
import javafx.scene.control.Skin;
import javafx.scene.layout.VBox;
import javafx.scene.paint.Color;

/** A TilesFX tile whose text keeps a readable size: the stock skins scale theirs with the tile's shorter side. */
class Card extends Tile {
    static final double WIDTH = 278;

    private final VBox content;

    Card(VBox content) {
        super(SkinType.CUSTOM);
        this.content = Widgets.styled(content, "card");
        setAnimated(false);
        setRoundedCorners(false);
        setBackgroundColor(Color.TRANSPARENT);
        setFocusTraversable(false);
        setMinSize(WIDTH, USE_PREF_SIZE);
        setPrefSize(WIDTH, USE_COMPUTED_SIZE);
        setMaxWidth(WIDTH);
    }

    /** The stock method looks for its style sheet beside the subclass. */
    @Override
    public final String getUserAgentStylesheet() {
        return requireNonNull(Tile.class.getResource("tilesfx.css")).toExternalForm();
    }

    /** Brings the content up to date with the tile's own properties. */
    void refresh() {}

    @Override
    protected final Skin<?> createDefaultSkin() {
        return new CardSkin(this);
    }

    private static final class CardSkin extends TileSkin {
        private final Card card;

        CardSkin(Card card) {
            super(card);
            this.card = card;
            card.setPrefSize(WIDTH, USE_COMPUTED_SIZE);
            getChildren().setAll(List.of(card.content));
            card.refresh();
        }

        @Override
        protected void handleEvents(String type) {
            ((Card) tile).refresh();
        }

        @Override
        protected void handleCurrentValue(double value) {
            ((Card) tile).refresh();
        }

        @Override
        protected void resize() {}

        @Override
        protected double computePrefHeight(double width, double top, double right, double bottom, double left) {
            return card.content.prefHeight(WIDTH);
        }
    }
}
