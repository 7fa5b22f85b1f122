package brink.ui.state;

import brink.analysis.fit.FitRequest;
import brink.analysis.fit.FitResult;
import brink.model.Model;
import brink.model.counts.Counts;
import brink.model.counts.Sheet;
import brink.model.counts.StarterModel;
import brink.model.input.ChoiceNeededException;
import brink.model.input.InputException;
import brink.model.recipe.Recipe;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.files.BackgroundReader;
import brink.ui.state.files.DocumentController;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The counts in the window: reading them, matching them to the model, and fitting in the background. */
public final class FitController {
    /** What every {@link StarterModel} model calls its one species. */
    private static final String STARTER_SPECIES = "N";

    /** The table as it was read, to match again when the model or the columns change. */
    public final Signal<Optional<Sheet>> sheet = Signal.empty();

    public final Signal<Optional<OpenWorkbook>> workbook = Signal.empty();
    public final Signal<Counts.ColumnChoices> columnMapping = new Signal<>(Counts.ColumnChoices.NONE);
    public final Signal<Optional<FitRequest>> fitRequest;

    /** The fit, while the sliders are at its estimates. */
    public final Signal<Optional<FitResult>> fit;

    /** The share done of a fit that is running. */
    public final Signal<Optional<Double>> progress = Signal.empty();

    /** Why the last action failed. */
    public final Signal<Optional<String>> errorMessage = Signal.empty();

    /** Why the counts have no likelihood under the model. */
    public final Signal<Optional<String>> whyUnavailable = Signal.empty();

    /** Whether its window is open. Only then do the counts follow to another model. */
    public final Signal<Boolean> windowShown = new Signal<>(false);

    private final DocumentController documents;
    private final Session session;
    private final JobChannel<Runnable> channel;
    private final BackgroundReader reader;

    /** Outlives the workspace, so that counts and a pinned fit go on to the next model. */
    private Optional<FitRequest> lastRequest = Optional.empty();

    /** A workbook's sheets, and the one that is open. */
    public record OpenWorkbook(Path file, List<String> sheetNames, String selectedSheet) {}

    FitController(DocumentController documents, Scheduler scheduler, Executor uiThread) {
        this.documents = documents;
        session = documents.session;
        fitRequest = session.workspace.map(w -> Optional.ofNullable(w.study()));
        fit = session.workspace.map(Workspace::fit);
        fitRequest.watch(now -> {
            if (now.isPresent() && hasLastCounts(now.get())) {
                lastRequest = now;
            }
        });
        reader = new BackgroundReader(scheduler, uiThread, message -> errorMessage.set(Optional.of(message)));
        channel = new JobChannel<>(scheduler, Priority.ANSWER, uiThread, Runnable::run, message -> {
            progress.set(Optional.empty());
            errorMessage.set(Optional.of(message));
        });
        // A fit for other values or another model would overwrite what the user has done since.
        Signal.watchAll(this::cancel, session.setting, fitRequest);
        Signal.watchAll(
                () -> whyUnavailable.set(fitRequest
                        .get()
                        .flatMap(request -> errorFrom(() -> request.problem(session.recipeAtCurrentValues())))),
                session.settledSetting,
                fitRequest);
        Signal.watchAll(
                () -> uiThread.execute(this::syncCountsWithModel),
                session.model,
                windowShown,
                fitRequest.map(now -> now.map(FitRequest::counts)));
    }

    public static boolean isTable(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(csv|tsv|tab|dat|xls[xm]?|ods)");
    }

    public void open(Path file) {
        read(file, Optional.empty());
    }

    public void selectSheet(String name) {
        workbook.get().ifPresent(open -> read(open.file, Optional.of(name)));
    }

    /** A workbook's other sheets can be chosen even if this one cannot be read, so their names come first. */
    private void read(Path file, Optional<String> wanted) {
        errorMessage.set(Optional.empty());
        reader.read(() -> Sheet.sheetNames(file), names -> {
            Optional<String> chosen = wanted.or(() -> names.stream().findFirst());
            sheet.set(Optional.empty());
            workbook.set(chosen.filter(_ -> names.size() > 1).map(name -> new OpenWorkbook(file, names, name)));
            reader.read(() -> readSheet(file, chosen), table -> attempt(() -> loadTable(table)));
        });
    }

    public void paste(String cells) {
        attempt(() -> {
            Sheet table = Sheet.parse(cells, "the pasted cells");
            workbook.set(Optional.empty());
            loadTable(table);
        });
    }

    /** The window names a file without its folders. */
    private static Sheet readSheet(Path file, Optional<String> sheetName) {
        return Sheet.read(file, sheetName, String.valueOf(file.getFileName()));
    }

    private void loadTable(Sheet table) {
        sheet.set(Optional.of(table));
        mapColumns(Counts.ColumnChoices.NONE);
    }

    /** If the columns do not suit the model, the counts that were there stay. */
    public void mapColumns(Counts.ColumnChoices columns) {
        columnMapping.set(columns);
        sheet.get()
                .ifPresent(table ->
                        attempt(() -> useCounts(table.file(), Counts.of(table, session.model.get(), columns))));
    }

    /** Puts counts into the workspace. If they are the same data as before, the choices made for them are kept. */
    private void useCounts(String source, Counts counts) {
        Optional<FitRequest> sameData =
                lastRequest.filter(old -> old.counts().fingerprint().equals(counts.fingerprint()));
        FitRequest next = new FitRequest(
                source,
                counts,
                FitRequest.defaultFree(session.setting.get(), counts),
                sameData.map(FitRequest::error).orElse("fit"),
                sameData.map(FitRequest::forecast)
                        .orElseGet(() -> Optional.of(FitResult.ForecastRequest.suggestedFor(counts))),
                Optional.empty(),
                lastRequest.flatMap(FitRequest::pinned));
        session.setLive(false);
        session.alignRunWithCounts(counts);
        errorMessage.set(Optional.empty());
        List<String> freeBefore = fitRequest.get().map(FitRequest::free).orElse(List.of());
        if (sameData.isPresent() && !freeBefore.isEmpty()) {
            next = next.withFree(stillFittable(freeBefore, next));
        }
        setRequest(next);
    }

    private List<String> stillFittable(List<String> names, FitRequest request) {
        return names.stream()
                .filter(request.candidates(session.setting.get())::contains)
                .toList();
    }

    private boolean hasLastCounts(FitRequest request) {
        return lastRequest.isPresent() && lastRequest.get().counts().equals(request.counts());
    }

    /** Brings the counts into line with the model, after another has been opened or this one edited. */
    private void syncCountsWithModel() {
        if (fitRequest.get().isEmpty()) {
            // A saved run that has no counts opens without any.
            if (windowShown.get() && documents.openedModelOnly()) {
                carryCountsOver();
            }
            return;
        }
        FitRequest current = fitRequest.get().orElseThrow();
        if (!hasLastCounts(current)) {
            takeWorkspaceCounts(current);
        } else if (current.appliesTo(session.model.get())) {
            List<String> free = stillFittable(current.free(), current);
            // Setting the free parameters discards the fit, so it is done only if they differ.
            setRequest(free.equals(current.free()) ? current : current.withFree(free));
        } else {
            carryCountsOver();
        }
    }

    /** A workspace has brought counts of its own. They replace the table, and only a pinned fit stays. */
    private void takeWorkspaceCounts(FitRequest opened) {
        sheet.set(Optional.empty());
        workbook.set(Optional.empty());
        errorMessage.set(Optional.empty());
        setRequest(opened.withPinned(opened.pinned().or(() -> lastRequest.flatMap(FitRequest::pinned))));
    }

    /** Gives the open model the counts that the one before it had: from their table, if that is still at hand. */
    private void carryCountsOver() {
        Model model = session.model.get();
        if (sheet.get().isPresent()) {
            Counts.ColumnChoices columns = columnMapping.get();
            Map<String, String> observe = new LinkedHashMap<>(columns.observe());
            observe.keySet().retainAll(model.equations().names());
            mapColumns(new Counts.ColumnChoices(columns.time(), observe, columns.where()));
        } else if (lastRequest.isPresent()) {
            FitRequest before = lastRequest.get();
            if (isSingleSeries(before) && model.species().size() == 1) {
                useCounts(
                        before.source(),
                        before.counts().renamed(model.species().getFirst().name()));
            } else if (before.appliesTo(model)) {
                useCounts(before.source(), before.counts());
            }
        }
    }

    private static boolean isSingleSeries(FitRequest request) {
        return request.counts().values().size() == 1;
    }

    /** Whether there are counts that a model of one species could take. */
    public boolean suitsStarters() {
        return sheet.get().isPresent()
                || fitRequest.get().filter(FitController::isSingleSeries).isPresent();
    }

    /** Opens one of the standard models of one species, with the counts, and with first guesses taken from them. */
    public void switchToStarter(StarterModel starter) {
        Counts.ColumnChoices columns = columnsForStarter();
        if (sheet.get().isPresent()) {
            if (openStarter(starter, countsForStarter(sheet.get().orElseThrow(), starter, columns))) {
                mapColumns(columns);
            }
            return;
        }
        Optional<FitRequest> single = fitRequest.get().filter(FitController::isSingleSeries);
        Optional<Counts> counts = single.map(request -> request.counts().renamed(STARTER_SPECIES));
        if (openStarter(starter, counts)) {
            single.ifPresent(request -> useCounts(request.source(), counts.orElseThrow()));
            columnMapping.set(columns);
        }
    }

    /** The present choice of columns. If it names one column of counts, that becomes the starter's species. */
    private Counts.ColumnChoices columnsForStarter() {
        Counts.ColumnChoices columns = columnMapping.get();
        Map<String, String> observe = columns.observe().size() == 1
                ? Map.of(STARTER_SPECIES, columns.observe().values().iterator().next())
                : Map.of();
        return new Counts.ColumnChoices(columns.time(), observe, columns.where());
    }

    private Optional<Counts> countsForStarter(Sheet table, StarterModel starter, Counts.ColumnChoices columns) {
        errorMessage.set(Optional.empty());
        try {
            return Optional.of(Counts.of(table, starter.model(Optional.empty()), columns));
        } catch (InputException e) {
            errorMessage.set(Optional.of(messageOf(e)));
            return Optional.empty();
        }
    }

    private boolean openStarter(StarterModel starter, Optional<Counts> counts) {
        return documents.switchTo(
                new OpenedDocument(Workspace.of(starter.model(counts)), OpenedDocument.Kind.MODEL, null));
    }

    /** If the sliders were at the estimates and only the forecast is changed, the fit is made again. */
    public boolean changeRequest(UnaryOperator<FitRequest> change) {
        return attempt(() -> fitRequest.get().ifPresent(old -> {
            FitRequest next = change.apply(old);
            boolean refit = (fit.get().isPresent() || progress.get().isPresent())
                    && !next.forecast().equals(old.forecast());
            setRequest(next);
            if (refit) {
                fit();
            }
        }));
    }

    public void removeCounts() {
        sheet.set(Optional.empty());
        workbook.set(Optional.empty());
        attempt(() -> setRequest(null));
    }

    private void setRequest(@Nullable FitRequest next) {
        lastRequest = Optional.ofNullable(next);
        session.workspace.set(session.workspace.get().withStudy(next));
    }

    private boolean attempt(Runnable action) {
        errorMessage.set(Optional.empty());
        Optional<String> complaint = errorFrom(action);
        if (complaint.isPresent()) {
            errorMessage.set(complaint);
        }
        return complaint.isEmpty();
    }

    /** Runs an action, and returns the message with which it refused its input, if it did. */
    private static Optional<String> errorFrom(Runnable action) {
        try {
            action.run();
            return Optional.empty();
        } catch (InputException e) {
            return Optional.of(messageOf(e));
        }
    }

    /** The message, naming the window's control for a choice where the command line names its flag. */
    private static String messageOf(InputException refusal) {
        if (!(refusal instanceof ChoiceNeededException choice)) {
            return refusal.getMessage();
        }
        return choice.message(
                switch (choice.kind()) {
                    case TIME_COLUMN, SPECIES_COLUMN -> "in the lists of columns";
                    case ROW_FILTER -> "under “only rows with”";
                    case POISSON_ERROR -> "Poisson observation error";
                });
    }

    /** Moves the sliders to the estimates, as one step that can be undone. */
    public void fit() {
        fitRequest.get().ifPresent(request -> {
            session.setLive(false);
            Recipe recipe = session.recipeAtCurrentValues();
            channel.cancel();
            errorMessage.set(Optional.empty());
            if (whyUnavailable.get().isPresent()) {
                progress.set(Optional.empty());
                errorMessage.set(whyUnavailable.get());
                return;
            }
            progress.set(Optional.of(0.0));
            channel.submit(request, (ticket, chunks) -> {
                FitResult found = request.fit(
                        recipe,
                        ticket,
                        fraction -> chunks.accept(
                                () -> progress.set(progress.get().map(before -> Math.max(before, fraction)))));
                return () -> {
                    progress.set(Optional.empty());
                    if (session.setValues(found.values())) {
                        setRequest(request.with(found));
                    }
                };
            });
        });
    }

    public void cancel() {
        channel.cancel();
        progress.set(Optional.empty());
    }
}
