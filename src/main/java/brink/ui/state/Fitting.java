package brink.ui.state;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Study;
import brink.export.Opened;
import brink.export.Workspace;
import brink.model.Model;
import brink.model.Recipe;
import brink.model.counts.Counts;
import brink.model.counts.Sheet;
import brink.model.counts.Starter;
import brink.model.input.InputException;
import brink.service.Channel;
import brink.service.Priority;
import brink.service.Scheduler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The counts in the window: reading them, matching them to the model, and fitting in the background. */
public final class Fitting {
    /** The table as it was read, to match again when the model or the columns change. */
    public final Signal<Optional<Sheet>> sheet = Signal.empty();

    public final Signal<Optional<Book>> book = Signal.empty();
    public final Signal<Counts.Reading> reading = new Signal<>(Counts.Reading.PLAIN);
    public final Signal<Optional<Study>> study;

    /** The fit, while the sliders are at its estimates. */
    public final Signal<Optional<Fit>> fit;

    /** The share done of a fit that is running. */
    public final Signal<Optional<Double>> progress = Signal.empty();

    /** Why the last thing that was asked could not be done, or "". */
    public final Signal<String> trouble = new Signal<>("");

    /** Why the model cannot score the counts, or "". */
    public final Signal<String> obstacle = new Signal<>("");

    /** Whether its window is open. Only then do the counts follow to another model. */
    public final Signal<Boolean> shown = new Signal<>(false);

    private final Documents documents;
    private final Session session;
    private final Channel<Runnable> channel;

    /** Outlives the workspace, so that counts and a pinned fit go on to the next model. */
    private Optional<Study> last = Optional.empty();

    /** A workbook's sheets, and the one that is open. */
    public record Book(Path file, List<String> names, String chosen) {}

    Fitting(Documents documents, Scheduler scheduler, Executor home) {
        this.documents = documents;
        session = documents.session;
        study = session.workspace.map(w -> Optional.ofNullable(w.study()));
        fit = session.workspace.map(Workspace::fit);
        study.watch(now -> last = now.filter(own ->
                        last.filter(old -> old.counts().equals(own.counts())).isPresent())
                .or(() -> last));
        channel = new Channel<>(scheduler, Priority.ENSEMBLE, home, Runnable::run, message -> {
            progress.set(Optional.empty());
            trouble.set(reworded(message));
        });
        // A fit for other values or another model would overwrite what the user has done since.
        Signal.watchAll(
                () -> {
                    cancel();
                    obstacle.set(study.get()
                            .map(own -> complaint(() -> own.problem(session.flat())))
                            .orElse(""));
                },
                session.setting,
                study);
        Signal.watchAll(
                () -> home.execute(this::adopt), session.model, shown, study.map(now -> now.map(Study::counts)));
    }

    public static boolean isTable(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(csv|tsv|tab|dat|xls[xm]?|ods)");
    }

    public void open(Path file) {
        attempt(() -> {
            List<String> names = Sheet.namesIn(file);
            sheet.set(Optional.empty());
            book.set(names.size() < 2 ? Optional.empty() : Optional.of(new Book(file, names, names.getFirst())));
            take(Sheet.read(file, names.stream().findFirst()));
        });
    }

    public void choose(String name) {
        book.get()
                .ifPresent(open -> attempt(() -> {
                    sheet.set(Optional.empty());
                    book.set(Optional.of(new Book(open.file, open.names, name)));
                    take(Sheet.read(open.file, Optional.of(name)));
                }));
    }

    public void paste(String cells) {
        attempt(() -> {
            Sheet table = Sheet.parse(cells, "the pasted cells");
            book.set(Optional.empty());
            take(table);
        });
    }

    private void take(Sheet table) {
        sheet.set(Optional.of(new Sheet(
                table.file().replaceFirst("(?s)^.*[/\\\\]", ""), table.header(), table.rows(), table.notes())));
        match(Counts.Reading.PLAIN);
    }

    /** If the columns do not suit the model, the counts that were there stay. */
    public void match(Counts.Reading columns) {
        reading.set(columns);
        sheet.get()
                .ifPresent(table -> attempt(() -> use(table.file(), Counts.of(table, session.model.get(), columns))));
    }

    /** The question stays as it was, as far as it still applies. */
    private void use(String source, Counts counts) {
        Optional<Study> same = last.filter(old -> old.counts().fingerprint().equals(counts.fingerprint()));
        Study next = new Study(
                source,
                counts,
                Study.usual(session.setting.get(), counts),
                same.map(Study::error).orElse("fit"),
                same.map(Study::outlook).orElseGet(() -> Optional.of(Fit.Outlook.suiting(counts))),
                Optional.empty(),
                last.flatMap(Study::pinned));
        session.setLive(false);
        session.follow(counts);
        trouble.set("");
        set(study.get()
                .filter(old -> !old.free().isEmpty() && same.isPresent())
                .map(old -> next.withFree(old.free().stream()
                        .filter(next.candidates(session.setting.get())::contains)
                        .toList()))
                .orElse(next));
    }

    /** After another model has been opened, or this one edited. */
    private void adopt() {
        Model model = session.model.get();
        Optional<Study> own = study.get();
        if (own.isPresent()
                && last.filter(old -> old.counts().equals(own.get().counts())).isEmpty()) {
            // It has brought counts of its own.
            sheet.set(Optional.empty());
            book.set(Optional.empty());
            trouble.set("");
            set(own.get().withPinned(own.get().pinned().or(() -> last.flatMap(Study::pinned))));
        } else if (own.filter(kept -> kept.suits(model)).isPresent()) {
            List<String> free = own.get().free().stream()
                    .filter(own.get().candidates(session.setting.get())::contains)
                    .toList();
            set(free.equals(own.get().free()) ? own.get() : own.get().withFree(free));
        } else if (own.isEmpty() && (!shown.get() || !documents.isBare())) {
            return;
        } else if (sheet.get().isEmpty()) {
            last.ifPresent(old -> {
                boolean isSingle =
                        old.counts().values().size() == 1 && model.species().size() == 1;
                if (old.suits(model) || isSingle) {
                    use(
                            old.source(),
                            isSingle
                                    ? old.counts()
                                            .renamed(model.species().getFirst().name())
                                    : old.counts());
                }
            });
        } else {
            Map<String, String> observe = new LinkedHashMap<>(reading.get().observe());
            observe.keySet().retainAll(model.equations().names());
            match(new Counts.Reading(
                    reading.get().time(), observe, reading.get().where()));
        }
    }

    /** Opens one of the usual models, with the counts. */
    public void start(Starter starter) {
        Model blank = starter.model(Optional.empty());
        Counts.Reading now = reading.get();
        Counts.Reading columns = new Counts.Reading(
                now.time(),
                now.observe().size() == 1
                        ? Map.of("N", now.observe().values().iterator().next())
                        : Map.of(),
                now.where());
        List<Counts> found = new ArrayList<>();
        Optional<Study> single = study.get()
                .filter(own -> own.counts().values().size() == 1 && sheet.get().isEmpty());
        single.ifPresent(own -> found.add(own.counts().renamed("N")));
        sheet.get().ifPresent(table -> attempt(() -> found.add(Counts.of(table, blank, columns))));
        if (documents.show(
                new Opened(Workspace.of(starter.model(found.stream().findFirst())), Opened.Kind.MODEL, null))) {
            single.ifPresent(own -> use(own.source(), found.getFirst()));
            match(columns);
        }
    }

    /** If the sliders were at the estimates and only the forecast is changed, the fit is made again. */
    public boolean change(UnaryOperator<Study> change) {
        return attempt(() -> study.get().ifPresent(old -> {
            Study next = change.apply(old);
            boolean again = (fit.get().isPresent() || progress.get().isPresent())
                    && !next.outlook().equals(old.outlook());
            set(next);
            if (again) {
                fit();
            }
        }));
    }

    public void remove() {
        sheet.set(Optional.empty());
        book.set(Optional.empty());
        attempt(() -> set(null));
    }

    private void set(@Nullable Study next) {
        last = Optional.ofNullable(next);
        session.workspace.set(session.workspace.get().withStudy(next));
    }

    private boolean attempt(Runnable action) {
        trouble.set("");
        String complaint = complaint(action);
        if (!complaint.isEmpty()) {
            trouble.set(complaint);
        }
        return complaint.isEmpty();
    }

    private static String complaint(Runnable action) {
        try {
            action.run();
            return "";
        } catch (InputException e) {
            return reworded(e.getMessage());
        }
    }

    /** The window has lists where the command has flags. */
    private static String reworded(String message) {
        return message.replaceAll("with --(observe SPECIES=COLUMN|time) \\(.*", "in the lists of columns")
                .replace("with --where COLUMN=VALUE", "under “only rows with”")
                .replace("--error poisson", "Poisson counting error");
    }

    /** Moves the sliders to the estimates, as one step that can be undone. */
    public void fit() {
        study.get().ifPresent(asked -> {
            session.setLive(false);
            Recipe recipe = session.flat();
            channel.cancel();
            trouble.set("");
            progress.set(Optional.of(0.0));
            channel.submit(asked, (ticket, chunks) -> {
                Fit found = asked.fit(
                        recipe,
                        ticket,
                        share -> chunks.accept(
                                () -> progress.set(progress.get().map(before -> Math.max(before, share)))));
                return () -> {
                    progress.set(Optional.empty());
                    if (session.take(found.values())) {
                        set(asked.with(found));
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
