package brink.ui.state;

import brink.analysis.fit.Fit;
import brink.analysis.fit.Study;
import brink.expr.SliderValue;
import brink.model.Parameter;
import brink.model.Recipe;
import brink.model.counts.Counts;
import brink.model.counts.Sheet;
import brink.model.input.InputException;
import brink.service.Channel;
import brink.service.Priority;
import brink.service.Scheduler;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The counts in the window: reading them, matching them to the model, and fitting in the background. */
public final class Fitting {
    /** The table as it was read, to match again when the model or the columns change. */
    public final Signal<Optional<Sheet>> sheet = Signal.empty();

    public final Signal<Counts.Reading> reading = new Signal<>(Counts.Reading.PLAIN);
    public final Signal<Optional<Study>> study;
    public final Signal<Boolean> busy = new Signal<>(false);

    /** Why the counts cannot be used or fitted, or "". */
    public final Signal<String> trouble = new Signal<>("");

    private final Session session;
    private final Channel<Runnable> channel;

    Fitting(Session session, Scheduler scheduler, Executor home) {
        this.session = session;
        study = session.workspace.map(w -> Optional.ofNullable(w.study()));
        channel = new Channel<>(scheduler, Priority.ENSEMBLE, home, Runnable::run, message -> {
            busy.set(false);
            trouble.set(message);
        });
        // A fit for other values or another model would overwrite what the user has done since.
        Signal.watchAll(this::cancel, session.setting, study);
        session.model.watch(_ -> home.execute(() -> {
            if (study.get().isEmpty()) {
                match(Counts.Reading.PLAIN);
            } else if (study.get().orElseThrow().isFitted()) {
                sheet.set(Optional.empty());
            }
        }));
    }

    public static boolean isTable(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(csv|tsv|xlsx?)");
    }

    public void open(Path file) {
        attempt(() -> take(Sheet.read(file, Optional.empty())));
    }

    public void paste(String cells) {
        attempt(() -> take(Sheet.parse(cells, "the pasted cells")));
    }

    private void take(Sheet table) {
        sheet.set(Optional.of(table));
        match(Counts.Reading.PLAIN);
    }

    public void match(Counts.Reading columns) {
        reading.set(columns);
        sheet.get()
                .ifPresent(table -> attempt(() -> {
                    Optional<Study> old = study.get();
                    set(null);
                    List<String> all = session.model.get().parameters().stream()
                            .map(Parameter::name)
                            .filter(name ->
                                    SliderValue.isConstant(session.setting.get().value(name)))
                            .toList();
                    set(new Study(
                            table.file().replaceFirst("(?s)^.*[/\\\\]", ""),
                            Counts.of(table, session.model.get(), columns),
                            old.map(Study::free).orElse(all),
                            old.map(Study::error).orElse("fit"),
                            old.flatMap(Study::outlook)));
                }));
    }

    public boolean change(UnaryOperator<Study> change) {
        return attempt(() -> study.get().map(change).ifPresent(this::set));
    }

    /** Whether there are counts that the model can score. If they do not suit it, {@link #trouble} says why. */
    public boolean isUsable() {
        return study.get()
                .filter(own -> attempt(() -> own.problem(session.flat())))
                .isPresent();
    }

    public void remove() {
        sheet.set(Optional.empty());
        attempt(() -> set(null));
    }

    private void set(@Nullable Study next) {
        session.workspace.set(session.workspace.get().withStudy(next));
    }

    private boolean attempt(Runnable action) {
        try {
            trouble.set("");
            action.run();
            return true;
        } catch (InputException e) {
            trouble.set(e.getMessage());
            return false;
        }
    }

    /** Moves the sliders to the estimates, as one step that can be undone. */
    public void fit() {
        study.get().map(Study::unfitted).ifPresent(asked -> {
            session.setLive(false);
            Recipe recipe = session.flat();
            channel.cancel();
            trouble.set("");
            busy.set(true);
            channel.submit(asked, (ticket, _) -> {
                Fit fit = asked.fit(recipe, ticket);
                return () -> {
                    busy.set(false);
                    if (session.take(fit.values())) {
                        set(asked.fitted(fit));
                    }
                };
            });
        });
    }

    public void cancel() {
        channel.cancel();
        busy.set(false);
    }
}
