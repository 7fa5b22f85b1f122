package brink.ui.panel;

import static brink.ui.widgets.Widgets.label;
import static brink.ui.widgets.Widgets.paragraph;
import static java.util.Objects.requireNonNull;

import brink.analysis.Regime;
import brink.model.Fate;
import brink.model.Model;
import brink.model.Setting;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.ZeroReachability;
import brink.model.equations.Coordinate;
import brink.plot.surface.Theme;
import brink.ui.summary.RegimeSummary;
import brink.ui.summary.RunOverview;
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
final class RegimeCard extends VBox {
    /** A title with more characters than this is set smaller, to fit the card. */
    private static final int LONG_TITLE = 17;

    private final Region stripe = Widgets.styled(new Region(), "stripe");
    private final Label basis = Widgets.heading("");
    private final Label name = paragraph("", "regime");
    private final Label reason = paragraph("", "muted");
    private final VBox details = Widgets.styled(new VBox(4), "fates");
    private final VBox run = Widgets.styled(new VBox(3), "this-run");
    private final RiskGauge gauge = new RiskGauge();
    private final VBox quasiExtinctionRows = new VBox(3);
    private final Label horizon = label("", "muted");
    private List<Object> shown = List.of();
    private Optional<RunOverview> shownRun = Optional.empty();

    RegimeCard() {
        setId("verdict");
        name.setId("regime");
        basis.setId("basis");
        run.setId("this-run");
        run.getChildren().addAll(horizon, gauge, quasiExtinctionRows);
        Widgets.setShown(run, false);
        Widgets.styled(this, "card", "verdict")
                .getChildren()
                .addAll(stripe, Widgets.styled(new VBox(3, basis, name, reason, details, run), "body"));
    }

    private static int colour(RegimeSummary headline, Theme theme) {
        return headline.isContradicted() ? Theme.DANGER : theme.regime(headline.regime());
    }

    static int textColour(RegimeSummary headline, Theme theme) {
        return headline.regime().isOpen() && !headline.isContradicted()
                ? theme.muted
                : Theme.mix(colour(headline, theme), theme.foreground, 0.18);
    }

    void show(RegimeSummary headline, Model model, Theme theme) {
        List<Object> now = List.of(headline, model, theme);
        if (now.equals(shown)) {
            return;
        }
        shown = now;
        stripe.setBackground(new Background(
                new BackgroundFill(Styling.colour(colour(headline, theme)), new CornerRadii(7, 7, 0, 0, false), null)));
        basis.setText(headline.basis().toUpperCase(Locale.ROOT));
        name.setText(headline.title());
        name.setStyle("-fx-text-fill: " + Theme.hex(textColour(headline, theme)) + "; -fx-font-size: "
                + (headline.title().length() > LONG_TITLE ? 19 : 26) + "px;");
        reason.setText(String.join("\n", headline.reasons()));
        setAccessibleText(headline.basis() + ": " + headline.title() + ". " + reason.getText());
        details.getChildren().clear();
        for (int s = 0; s < model.species().size(); s++) {
            Coordinate species = model.species().get(s);
            Fate fate = requireNonNull(headline.fates().get(species.name()));
            String words = fate == Fate.UNDECIDED && headline.regime().equals(Regime.PENDING)
                    ? "…"
                    : fateText(fate, headline.estimated().contains(species.name()), model);
            details.getChildren()
                    .add(Widgets.row(
                            7,
                            new Circle(5, Styling.colour(theme.series(s))),
                            new Label(species.label()),
                            Widgets.spacer(),
                            Widgets.unshrinkable(label(words, "strong"))));
        }
        headline.warnings().forEach(warning -> details.getChildren().add(paragraph("⚠ " + warning, "warning-text")));
    }

    private static String fateText(Fate fate, boolean isEstimated, Model model) {
        if (isEstimated && !fate.isUnresolved()) {
            return (fate.survives() ? "persists" : fate.description()) + " (est.)";
        }
        if (fate == Fate.CONTINGENT
                && ZeroReachability.of(Dynamics.of(Setting.of(model))).isFinitePopulation()) {
            return "depends on chance";
        }
        return fate.description();
    }

    /** A run that is for older values stays, faded, so that the panel holds still in a drag. */
    void show(Optional<RunOverview> now, boolean stale, Theme theme) {
        run.setOpacity(stale ? Styling.STALE_OPACITY : 1);
        Widgets.setShown(run, now.isPresent());
        gauge.show(now.flatMap(RunOverview::risk), theme);
        if (!now.equals(shownRun)) {
            shownRun = now;
            now.ifPresent(seen -> {
                horizon.setText(seen.heading());
                quasiExtinctionRows.getChildren().clear();
                seen.rows()
                        .forEach(row -> quasiExtinctionRows
                                .getChildren()
                                .add(Widgets.row(
                                        7,
                                        label(row.label()),
                                        Widgets.spacer(),
                                        Widgets.unshrinkable(label(row.value())))));
                seen.mismatchNote()
                        .ifPresent(note -> quasiExtinctionRows.getChildren().add(paragraph(note, "note")));
            });
        }
    }
}
