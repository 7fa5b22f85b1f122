package brink.ui.state.files;

import brink.export.AtomicFile;
import brink.model.Model;
import brink.model.file.Catalogue;
import brink.model.file.ModelReader;
import brink.model.file.QuickFixes;
import brink.model.file.TextFiles;
import brink.model.input.InputException;
import brink.model.input.InputLimits;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Executor;

/** The text in the model editor. A valid text becomes the running model; an invalid one leaves the last good one. */
public final class ModelDraft {
    /** A file name made from a title is cut to this many characters. */
    private static final int MAX_SLUG_LENGTH = 40;

    public final Signal<String> text = new Signal<>("");
    /** The text as it was last opened or saved. */
    public final Signal<String> savedText = new Signal<>("");

    public final Signal<Optional<Path>> file = Signal.empty();
    public final Signal<Optional<InputException>> error = Signal.empty();

    public final Signal<List<QuickFixes.QuickFix>> fixes = new Signal<>(List.of());

    private final Session session;
    private final JobChannel<Runnable> parseChannel;
    private final BackgroundReader reader;
    private String seenOnDisk = "";

    /** The file's stamp when it last held {@link #savedText}. */
    private Optional<FileStamp> savedStamp = Optional.empty();

    private Model originalModel;

    /** What tells that a file has been written, without reading it. */
    private record FileStamp(FileTime modified, long size) {
        static Optional<FileStamp> of(Path file) {
            try {
                return Optional.of(new FileStamp(Files.getLastModifiedTime(file), Files.size(file)));
            } catch (IOException _) {
                return Optional.empty();
            }
        }
    }

    private record FileContents(Optional<FileStamp> stamp, String text) {}

    ModelDraft(Session session, Scheduler scheduler, Executor uiThread) {
        this.session = session;
        originalModel = session.model.get();
        parseChannel = new JobChannel<>(scheduler, Priority.PATH, uiThread, Runnable::run, session::showError);
        // A file that cannot be read is in the middle of being saved by another editor.
        reader = new BackgroundReader(scheduler, uiThread, _ -> {});
        reset(session.model.get().text(), Optional.empty());
    }

    /** Starts from a text that is already the running model's. */
    void reset(String clean, Optional<Path> from) {
        parseChannel.cancel();
        fixes.set(List.of());
        reader.cancel();
        seenOnDisk = clean;
        savedStamp = from.flatMap(FileStamp::of);
        originalModel = session.model.get();
        file.set(from);
        savedText.set(clean);
        text.set(clean);
        error.set(Optional.empty());
    }

    public boolean isUnsaved() {
        return !text.get().equals(savedText.get());
    }

    public String fileName() {
        return file.get()
                .map(path -> path.getFileName().toString())
                .orElse(session.model.get().id() + ".toml");
    }

    public void edit(String edited) {
        if (!edited.equals(text.get())) {
            fixes.set(List.of());
            text.set(edited);
            parse(false);
        }
    }

    private void parse(boolean changedExternally) {
        String source = text.get();
        Model original = originalModel;
        String name = file.get().isEmpty() ? original.id() + ".toml" : fileName();
        boolean unnamed = file.get().isEmpty();
        parseChannel.submit(List.of(source, name, changedExternally), (_, _) -> {
            try {
                Model named = ModelReader.read(source, name);
                Model model = unnamed ? renamed(named, original) : named;
                return () -> {
                    error.set(Optional.empty());
                    fixes.set(List.of());
                    if (changedExternally) {
                        session.notice.set(Optional.empty());
                    }
                    session.replaceModel(model);
                };
            } catch (InputException e) {
                List<QuickFixes.QuickFix> suggested = QuickFixes.of(source, e);
                return () -> {
                    error.set(Optional.of(e));
                    fixes.set(suggested);
                    if (changedExternally) {
                        session.showError(e.getMessage());
                    }
                };
            }
        });
    }

    /** A model that was typed over another must not be saved under that one's name, so it is named after its own title. */
    private static Model renamed(Model model, Model original) {
        String slug = slug(model.title());
        boolean sameTitle = model.title().equals(original.title());
        if (!sameTitle && !slug.isEmpty() && !slug.equals(original.id())) {
            return withId(model, Catalogue.ids().contains(slug) ? "my-" + slug : slug);
        }
        if (Catalogue.ids().contains(original.id()) && !model.equations().equals(original.equations())) {
            return withId(model, sameTitle ? "my-" + original.id() : "my-model");
        }
        return model;
    }

    private static Model withId(Model model, String id) {
        return ModelReader.read(model.text(), id + ".toml");
    }

    /** "Voles / stoats, 2" becomes "voles-stoats-2". */
    private static String slug(String title) {
        return Normalizer.normalize(title, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{M}\\p{N}]+", "-")
                .replaceFirst("^-?(.{0," + MAX_SLUG_LENGTH + "}).*", "$1")
                .replaceFirst("-$", "");
    }

    void saveTo(Path target) {
        AtomicFile.write(target, text.get());
        reader.cancel();
        seenOnDisk = text.get();
        savedStamp = FileStamp.of(target);
        file.set(Optional.of(target));
        savedText.set(text.get());
        parse(false);
    }

    /** Whether the file has been written since it last held what was opened or saved here. */
    boolean hasChangedOnDisk() {
        Optional<FileStamp> now = file.get().flatMap(FileStamp::of);
        return now.isPresent() && !now.equals(savedStamp);
    }

    /** Looks in the background whether another editor has changed the file. */
    public void pollFile() {
        String name = fileName();
        file.get()
                .filter(_ -> !reader.isBusy())
                .ifPresent(path -> reader.read(
                        () -> new FileContents(
                                FileStamp.of(path),
                                Files.isRegularFile(path)
                                        ? TextFiles.decode(TextFiles.readBytes(path, InputLimits.WORKSPACE_BYTES), name)
                                        : ""),
                        this::reload));
    }

    /** Takes up the other editor's version, unless that would lose edits made here. */
    private void reload(FileContents disk) {
        if (disk.text.isEmpty() || disk.text.equals(savedText.get())) {
            savedStamp = disk.stamp;
        } else if (!isUnsaved() && !disk.text.equals(seenOnDisk)) {
            seenOnDisk = disk.text;
            savedStamp = disk.stamp;
            savedText.set(disk.text);
            text.set(disk.text);
            parse(true);
        } else {
            savedStamp = Optional.empty();
            if (!disk.text.equals(seenOnDisk)) {
                seenOnDisk = disk.text;
                session.showNotice(
                        Notice.Kind.WARNING,
                        fileName()
                                + " was changed by another program. Your unsaved edits here are kept; open the file again to take its version.");
            }
        }
    }
}
