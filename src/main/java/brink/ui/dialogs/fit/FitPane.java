package brink.ui.dialogs.fit;

import brink.analysis.fit.FitRequest;
import brink.plot.figure.PageSize;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewToggle;
import brink.ui.state.FigurePreview;
import brink.ui.state.FitController;
import brink.ui.state.WindowState;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.widgets.FxImages;
import brink.ui.widgets.Widgets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ScrollPane;
import javafx.scene.image.ImageView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;

/** The counts beside the model, which follows the sliders; the forms that fit it; and the answer. */
public final class FitPane extends HBox {

    private final FitController fitting;

    public FitPane(WindowState windowState, Stage stage, Runnable export) {
        fitting = windowState.fitting();
        stage.showingProperty().subscribe(fitting.windowShown::set);
        FitResultsPane answer = new FitResultsPane(windowState);
        ScrollPane below = Widgets.scrolling(Widgets.styled(answer, "sheet"));
        below.maxHeightProperty().bind(heightProperty().multiply(0.36));
        below.minHeightProperty().bind(below.maxHeightProperty());
        fitting.fitRequest
                .map(study -> study.flatMap(FitRequest::fit).isPresent())
                .watch(on -> Widgets.setShown(below, on));
        VBox left = Widgets.growing(new VBox(createPreview(windowState, stage), below));
        left.setMinWidth(0);
        left.setPrefWidth(0);

        Label errorLabel = Widgets.paragraph("", "danger-text");
        errorLabel.setId("fit-trouble");
        Signal.watchAll(
                () -> {
                    Optional<String> message = fitting.errorMessage.get().or(fitting.whyUnavailable::get);
                    errorLabel.setText(message.orElse(""));
                    Widgets.setShown(errorLabel, message.isPresent());
                },
                fitting.errorMessage,
                fitting.whyUnavailable);
        VBox side = Widgets.styled(
                new VBox(
                        10,
                        Widgets.growing(
                                Widgets.scrolling(new VBox(14, new CountsForm(windowState), new FitForm(windowState)))),
                        errorLabel,
                        answer.actions(),
                        buttons(windowState.session(), export)),
                "sheet");
        side.setMinWidth(380);
        side.setMaxWidth(380);
        getChildren().addAll(left, side);
    }

    private Node createPreview(WindowState windowState, Stage stage) {
        FigurePreview preview = new FigurePreview(windowState, true);
        ImageView picture = Widgets.styled(new ImageView(), "proof");
        Label empty = Widgets.paragraph("", "muted");
        StackPane previewPane = Widgets.growing(Widgets.styled(new StackPane(picture, empty), "preview"));
        previewPane.setMinSize(0, 0);
        previewPane.setPrefSize(0, 0);
        preview.image.watch(proof -> proof.ifPresent(made -> {
            picture.setImage(FxImages.toFxImage(made.image()));
            picture.setFitWidth(made.image().getWidth() / FxImages.renderScale(this));
            picture.setFitHeight(made.image().getHeight() / FxImages.renderScale(this));
        }));
        Runnable refresh = () -> {
            boolean usable = fitting.fitRequest.get().isPresent()
                    && fitting.whyUnavailable.get().isEmpty();
            picture.setVisible(usable);
            empty.setVisible(fitting.fitRequest.get().isEmpty());
            empty.setText(
                    fitting.sheet.get().isEmpty()
                            ? "Drop, open or paste a table with a column of times and a column of counts."
                            : "Say which columns are this model's species, or change to a model of one population.");
            double width = previewPane.getWidth() - 24;
            double height = previewPane.getHeight() - 24;
            preview.setRequest(
                    !usable || !stage.isShowing() || Math.min(width, height) < 200
                            ? Optional.empty()
                            : Optional.of(new FigurePreview.PreviewRequest(
                                    List.of(ChartKind.COUNTS),
                                    new PageSize(width, height, PageSize.DEFAULT.dpi()),
                                    Optional.empty(),
                                    width * FxImages.renderScale(this),
                                    height * FxImages.renderScale(this))));
        };
        Signal.watchAll(refresh, fitting.fitRequest, fitting.whyUnavailable, fitting.sheet);
        Stream.of(previewPane.layoutBoundsProperty(), stage.showingProperty())
                .forEach(input -> input.subscribe(refresh));
        return previewPane;
    }

    private Node buttons(Session session, Runnable export) {
        Button fit = Widgets.styled(
                Widgets.button("fit", "Fit", "Move the ticked sliders to their best values", fitting::fit), "accent");
        Button cancel = Widgets.button("fit-cancel", "Cancel", "Stop fitting", fitting::cancel);
        Button save = Widgets.button("fit-export", "Export…", "Export this as a figure", export);
        Node log = Widgets.toggle(
                "fit-log",
                "Log",
                "A log axis of counts",
                session.view.map(view -> view.isOn(ViewToggle.LOG)),
                on -> session.changeView(view -> view.with(ViewToggle.LOG, on)));
        ProgressBar bar = new ProgressBar(0);
        bar.setPrefWidth(200);
        Signal.watchAll(
                () -> {
                    boolean busy = fitting.progress.get().isPresent();
                    bar.setProgress(fitting.progress
                            .get()
                            .map(share -> Math.max(0.02, share))
                            .orElse(0.0));
                    Stream.of(bar, cancel).forEach(node -> Widgets.setShown(node, busy));
                    Stream.of(log, fit, save).forEach(node -> {
                        Widgets.setShown(node, !busy);
                        node.setDisable(fitting.fitRequest.get().isEmpty()
                                || fitting.whyUnavailable.get().isPresent());
                    });
                },
                fitting.progress,
                fitting.fitRequest,
                fitting.whyUnavailable);
        return Widgets.row(8, bar, log, Widgets.spacer(), cancel, save, fit);
    }
}
