package brink.ui.charts;

import brink.plot.frame.Chart;
import brink.plot.view.ChartKind;
import brink.ui.state.Session;
import brink.ui.state.WindowState;
import brink.ui.widgets.Styling;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Line;

/** A chart under its header: a first row given by the owner, then the legend, the caption and a reset for the zoom. */
final class ChartPane extends VBox {
    final ChartView view;

    private final WindowState windowState;

    private final FlowPane keys = new FlowPane(2, 0);
    private final Label caption = Widgets.label("", "caption");
    private final Label shortCaption = Widgets.label("", "caption");
    private final Button unzoom;
    private List<Chart.Key> shownKeys = List.of();
    private ChartKind shownKind = ChartKind.SERIES;

    ChartPane(WindowState windowState, String id, ChartGestures.Picker picker) {
        this.windowState = windowState;
        Widgets.styled(this, "chart-pane");
        Session session = windowState.session();
        view = Widgets.growing(new ChartView(windowState, id));
        new ChartGestures(view, session, picker);
        unzoom = Widgets.styled(
                Widgets.button(
                        id + "-unzoom",
                        "Reset zoom",
                        "Fit the axes to the data again",
                        () -> session.show(v -> v.unzoomed(shownKind))),
                "small");
        StackPane.setAlignment(unzoom, Pos.BOTTOM_RIGHT);
        StackPane.setMargin(unzoom, new Insets(0, 8, 2, 0));
        keys.setAlignment(Pos.CENTER_LEFT);
        Widgets.tip(shortCaption, caption::getText);
        getChildren().add(Widgets.growing(new StackPane(view, unzoom)));
        setMinSize(120, 120);
    }

    /** Adds the row that holds the legend and the caption. */
    void addLegend(Node lead, Node trail) {
        getChildren().add(getChildren().size() - 1, new ChartHeader(lead, keys, List.of(caption, shortCaption), trail));
    }

    void addHeader(Node... items) {
        HBox row = Widgets.styled(Widgets.row(8, items), "chart-header");
        row.setMinHeight(USE_PREF_SIZE);
        getChildren().add(getChildren().size() - 1, row);
    }

    void show(ChartKind kind, Optional<Chart> chart, String otherwise) {
        view.show(chart, otherwise);
        shownKind = kind;
        unzoom.setVisible(windowState.session().view.get().isZoomed(kind));
        caption.setText(chart.map(Chart::caption).orElse(""));
        shortCaption.setText(chart.map(Chart::shortCaption).orElse(""));
        List<Chart.Key> now =
                chart.map(shown -> shown.legend(windowState.theme().get())).orElse(List.of());
        if (!now.equals(shownKeys)) {
            shownKeys = now;
            keys.getChildren().setAll(now.stream().map(this::key).toList());
        }

        for (int k = 0; k < now.size(); k++) {
            ((ToggleButton) keys.getChildren().get(k))
                    .setSelected(!windowState
                            .session()
                            .view
                            .get()
                            .hidden()
                            .contains(now.get(k).coordinate()));
        }
    }

    private Node key(Chart.Key key) {
        Line sample = new Line(0, 0, 14, 0);
        sample.setStroke(Styling.colour(key.pen().colour()));
        sample.setStrokeWidth(2.5);
        ToggleButton button = Widgets.described(
                new ToggleButton(key.label(), sample),
                view.getId() + "-key-" + key.coordinate(),
                "Show or hide this series");
        button.setMnemonicParsing(false);
        button.getStyleClass().setAll("legend-key");
        button.setOnAction(_ -> windowState.session().show(v -> v.withHidden(key.coordinate(), !button.isSelected())));
        return button;
    }
}
