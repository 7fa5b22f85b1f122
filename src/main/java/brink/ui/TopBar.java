package brink.ui;

import static brink.ui.widgets.Widgets.button;
import static brink.ui.widgets.Widgets.toggle;

import brink.expr.Numbers;
import brink.model.Model;
import brink.model.Scenario;
import brink.ui.state.Session;
import brink.ui.state.Signal;
import brink.ui.state.WindowState;
import brink.ui.widgets.Choice;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The row under the menus: model, scenario, mode, and the main actions. */
final class TopBar extends HBox {
    private static final List<Double> SPEEDS = List.of(0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 20.0);

    TopBar(WindowState windowState, Commands commands) {
        Widgets.styled(this, "top-bar");
        Session session = windowState.session();
        Choice<String> scenario = new Choice<>(
                "scenario", "Scenario", name -> describe(session.model.get(), name, ": "), session::chooseScenario);
        scenario.setCellFactory(_ -> new ListCell<>() {
            @Override
            protected void updateItem(@Nullable String name, boolean empty) {
                super.updateItem(name, empty);
                String[] words = describe(session.model.get(), name == null ? "" : name, "\n")
                        .split("\n", 2);
                Label about = Widgets.paragraph(words.length < 2 ? "" : words[1], "muted");
                Widgets.present(about, words.length > 1);
                about.setPrefWidth(400);
                setGraphic(empty ? null : new VBox(new Label(words[0]), about));
            }
        });
        Widgets.styled(scenario, "scenarios").setVisibleRowCount(9);
        scenario.setPrefWidth(270);
        scenario.setMinWidth(130);
        Signal.watchAll(
                () -> scenario.show(
                        Stream.concat(
                                        Stream.of(""),
                                        session.model.get().scenarios().stream().map(Scenario::name))
                                .toList(),
                        session.recipe().scenario()),
                session.model,
                session.workspace.map(w -> w.recipe().scenario()));

        Signal<Boolean> live = session.live.map(Optional::isPresent);
        ToggleButton pause = toggle("pause", "Pause", "Hold the live run", session.paused, session.paused::set);
        Choice<Double> speed = Widgets.rigid(new Choice<>(
                "speed", "Speed of the live run", factor -> Numbers.exact(factor) + "×", session.speed::set));
        speed.setPrefWidth(82);
        session.speed.watch(factor -> speed.show(SPEEDS, factor));
        live.watch(on -> Stream.of(pause, speed).forEach(control -> Widgets.present(control, on)));

        MenuButton export = Widgets.rigid(
                Widgets.described(new MenuButton("Export"), "export", "Figures, data and a methods paragraph"));
        MenuItem figure = Widgets.item("Figure as PNG, SVG or PDF…", "", commands.sideWindows()::export);
        figure.setId("export-figure");
        export.getItems()
                .addAll(
                        figure,
                        Widgets.item("Copy figure", "", commands::copyFigure),
                        Widgets.item("Methods paragraph…", "", commands.sideWindows()::methods),
                        new SeparatorMenuItem());
        export.getItems().addAll(commands.dataItems());

        getChildren()
                .addAll(
                        new ModelChooser(commands),
                        scenario,
                        Widgets.either(
                                List.of("Whole run", "Live"),
                                List.of(
                                        "Recompute from t = 0 on each change, with the same noise",
                                        "Play on without end; a slider acts from that moment"),
                                live,
                                session::setLive),
                        pause,
                        speed,
                        button("new-noise", "New noise", "Take another seed", session::newNoise),
                        button("reset", "Reset", "Go back to the scenario's values", session::reset),
                        toggle(
                                "pin",
                                "Pin",
                                "Keep this result as a ghost behind the next",
                                session.workspace.map(w -> w.pinned() != null),
                                session::setPinned),
                        Widgets.spacer(),
                        toggle(
                                "edit",
                                "Edit",
                                "Edit the model file beside the charts",
                                commands.folds().editing,
                                commands.folds().editing::set),
                        button("equations", "Equations", "Show the model typeset", commands.sideWindows()::equations),
                        export);
        // These are in the menus too.
        Signal.watchAll(
                () -> getChildren().stream()
                        .filter(node -> Set.of("pin", "equations").contains(String.valueOf(node.getId())))
                        .forEach(node ->
                                Widgets.present(node, commands.folds().width.get() > (live.get() ? 1300 : 1100))),
                commands.folds().width,
                live);
    }

    /** A scenario's name in words, and then what it is. */
    private static String describe(Model model, String name, String between) {
        return model.scenarios().stream()
                .filter(scenario -> scenario.name().equals(name))
                .findFirst()
                .map(scenario -> scenario.words()
                        + (scenario.about().isEmpty()
                                ? ""
                                : between + scenario.about().replaceFirst("^Ours: ", "")))
                .orElse("Default values");
    }
}
