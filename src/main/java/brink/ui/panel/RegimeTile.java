package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;
import static java.util.Objects.requireNonNull;

import brink.model.Coordinate;
import brink.model.Dynamics;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import brink.model.Zeros;
import brink.plot.surface.Theme;
import brink.ui.state.Headline;
import brink.ui.state.ThisRun;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javafx.scene.control.Label;
import javafx.scene.layout.Background;
import javafx.scene.layout.BackgroundFill;
import javafx.scene.layout.CornerRadii;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Circle;

/** The verdict: the regime, what it rests on, each species' fate, and anything that qualifies it. */
final class RegimeTile extends Card {
    private final Region stripe = Widgets.styled(new Region(), "stripe");
    private final Label basis = Widgets.heading("");
    private final Label name = paragraph("", "regime");
    private final Label reason = paragraph("", "muted");
    private final VBox details = Widgets.styled(new VBox(4), "fates");
    private final VBox run = Widgets.styled(new VBox(3), "this-run");
    private List<Object> shown = List.of();
    private Optional<ThisRun> shownRun = Optional.empty();

    RegimeTile() {
        this(new VBox());
    }

    private RegimeTile(VBox content) {
        super(content);
        setId("verdict");
        name.setId("regime");
        basis.setId("basis");
        run.setId("this-run");
        Widgets.present(run, false);
        Widgets.styled(content, "verdict")
                .getChildren()
                .addAll(stripe, Widgets.styled(new VBox(3, basis, name, reason, details, run), "body"));
    }

    void show(Headline headline, Model model, Theme theme) {
        List<Object> now = List.of(headline, model, theme);
        if (now.equals(shown)) {
            return;
        }
        shown = now;
        int colour = headline.isContradicted() ? Theme.DANGER : theme.regime(headline.regime());
        setBarColor(Styling.colour(colour));
        setValueColor(Styling.colour(
                headline.regime().isOpen() && !headline.isContradicted()
                        ? theme.muted
                        : Theme.mix(colour, theme.ink, 0.18)));
        setTitle(headline.basis());
        setText(headline.title());
        setDescription(String.join("\n", headline.reasons()));
        setAccessibleText(getTitle() + ": " + getText() + ". " + getDescription());
        details.getChildren().clear();
        for (int s = 0; s < model.species().size(); s++) {
            Coordinate species = model.species().get(s);
            Fate fate = requireNonNull(headline.fates().get(species.name()));
            String words = !headline.estimated().contains(species.name()) || fate.isOpen()
                    ? (fate == Fate.CONTINGENT
                                    && Zeros.of(Dynamics.of(Setting.of(model))).isFinite()
                            ? "up to chance"
                            : fate.words())
                    : (fate.survives() ? "persists" : fate.words()) + " (est.)";
            details.getChildren()
                    .add(Widgets.row(
                            7,
                            new Circle(5, Styling.colour(theme.series(s))),
                            new Label(species.label()),
                            Widgets.spacer(),
                            Widgets.rigid(label(words, "strong"))));
        }
        headline.warnings().forEach(warning -> details.getChildren().add(paragraph("⚠ " + warning, "warning-text")));
        refresh();
    }

    /** A run that is for older values stays, faded, so that the panel holds still in a drag. */
    void show(Optional<ThisRun> now, boolean stale) {
        run.setOpacity(stale ? 0.4 : 1);
        Widgets.present(run, now.isPresent());
        if (!now.equals(shownRun)) {
            shownRun = now;
            now.ifPresent(seen -> {
                run.getChildren().setAll(List.of(label(seen.heading(), "muted")));
                seen.falls()
                        .forEach(row -> run.getChildren()
                                .add(Widgets.row(
                                        7, label(row.what()), Widgets.spacer(), Widgets.rigid(label(row.share())))));
                if (!seen.reconciliation().isEmpty()) {
                    run.getChildren().add(paragraph(seen.reconciliation(), "note"));
                }
            });
        }
    }

    @Override
    void refresh() {
        stripe.setBackground(
                new Background(new BackgroundFill(getBarColor(), new CornerRadii(7, 7, 0, 0, false), null)));
        basis.setText(getTitle().toUpperCase(Locale.ROOT));
        name.setText(getText());
        name.setStyle("-fx-text-fill: " + getValueColor().toString().replace("0x", "#") + "; -fx-font-size: "
                + (getText().length() > 17 ? 19 : 26) + "px;");
        reason.setText(getDescription());
    }
}
