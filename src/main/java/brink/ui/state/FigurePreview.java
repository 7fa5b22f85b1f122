package brink.ui.state;

import brink.export.PngFormat;
import brink.plot.figure.Figure;
import brink.plot.figure.FigureLayout;
import brink.plot.figure.PagePreset;
import brink.plot.figure.PageSize;
import brink.plot.frame.AxisQuantity;
import brink.plot.frame.CustomLabels;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewSettings;
import brink.plot.view.ViewToggle;
import brink.service.Job;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.workspace.Workspace;
import brink.workspace.charts.WorkspaceCharts;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;

/** The figure that an export would write, kept up to date while its dialog is open. */
public final class FigurePreview {
    /** The unit of a {@link PageSize}'s width and height. */
    private static final double PAGE_UNITS_PER_INCH = 96;

    /** A huge page in a small dialog is still drawn at this resolution. */
    private static final double MIN_DPI = 12;

    public final Signal<Optional<PreviewImage>> image = Signal.empty();
    /** Whether the picture is for older choices than the present ones. */
    public final Signal<Boolean> stale = new Signal<>(false);

    private final Session session;
    private final SessionResults results;
    private final boolean followsSliders;
    private final JobChannel<Figure> figureChannel;
    private final JobChannel<PreviewImage> renderChannel;
    private Optional<Figure> figure = Optional.empty();
    private Optional<PreviewRequest> request = Optional.empty();

    /** A picture of the figure, with its default title and what its axes measure. */
    public record PreviewImage(
            BufferedImage image,
            PageSize page,
            String title,
            List<AxisQuantity> quantities,
            double fontPoints,
            Optional<String> layoutWarning) {}

    /** A preset overrides the page's size. The picture is to fit {@code maxWidth} by {@code maxHeight} pixels. */
    public record PreviewRequest(
            List<ChartKind> kinds, PageSize page, Optional<PagePreset> preset, double maxWidth, double maxHeight) {
        public PageSize pageFor(Figure figure) {
            return preset.map(usual -> usual.pageFitting(figure, page.dpi())).orElse(page);
        }
    }

    /** Unless it {@code followsSliders}, the figure waits for a moving slider to rest. */
    public FigurePreview(WindowState windowState, boolean followsSliders) {
        this.followsSliders = followsSliders;
        session = windowState.session();
        results = windowState.results();
        figureChannel = new JobChannel<Figure>(
                windowState.scheduler(),
                Priority.PATH,
                windowState.uiThread(),
                made -> {
                    figure = Optional.of(made);
                    refresh();
                    request.ifPresent(this::paint);
                },
                session::showError);
        renderChannel = new JobChannel<PreviewImage>(
                windowState.scheduler(),
                Priority.PATH,
                windowState.uiThread(),
                made -> {
                    image.set(Optional.of(made));
                    stale.set(figureChannel.isBusy());
                },
                session::showError);
        (followsSliders ? session.workspace : session.settled).watch(_ -> refresh());
    }

    public Optional<Figure> figure() {
        return figure;
    }

    /** Empty stops the work. */
    public void setRequest(Optional<PreviewRequest> wanted) {
        request = wanted;
        if (wanted.isEmpty()) {
            figureChannel.cancel();
            renderChannel.cancel();
        }
        refresh();
    }

    private void refresh() {
        request.ifPresent(asked -> {
            ViewSettings view = session.view.get();
            Workspace workspace = session.snapshot();
            WorkspaceCharts.Precomputed known = results.finished();
            // A change of title or labels needs no new run, so they are left out of its inputs.
            Workspace unlabelled =
                    session.workspace.get().with(view.with(CustomLabels.NONE).with(ViewToggle.BARE, false));
            boolean follows = followsSliders && session.moving.get();
            List<Object> inputs = List.of(unlabelled, asked.kinds);
            Job<Figure> job = (ticket, _) -> {
                ticket.setPriority(follows ? Priority.PATH : Priority.ANSWER);
                return new WorkspaceCharts(workspace, ticket, _ -> {})
                        .withPrecomputed(known)
                        .figure(asked.kinds);
            };
            if (follows ? figureChannel.follow(inputs, job) : figureChannel.submit(inputs, job)) {
                stale.set(true);
            } else if (!figureChannel.isBusy()) {
                paint(asked);
            }
        });
    }

    private void paint(PreviewRequest asked) {
        figure.map(made -> new Figure(made.modelTitle(), made.settings(), made.charts(), session.view.get()))
                .ifPresent(relabelled ->
                        renderChannel.follow(List.of(relabelled, asked), (_, _) -> paint(relabelled, asked)));
    }

    private static PreviewImage paint(Figure figure, PreviewRequest asked) {
        PageSize page = asked.pageFor(figure);
        FigureLayout layout = figure.layOut(page);
        double dpi = PAGE_UNITS_PER_INCH * Math.min(asked.maxWidth / page.width(), asked.maxHeight / page.height());
        return new PreviewImage(
                PngFormat.image(layout, new PageSize(page.width(), page.height(), Math.max(dpi, MIN_DPI))),
                page,
                figure.modelTitle(),
                layout.quantities(),
                layout.textSizeInPoints(),
                layout.sizeWarning());
    }
}
