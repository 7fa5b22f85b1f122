package brink.ui.state.files;

import brink.export.AtomicFile;
import brink.model.Model;
import brink.model.RunSettings;
import brink.model.dynamics.Dynamics;
import brink.model.dynamics.ZeroReachability;
import brink.model.file.Assets;
import brink.model.file.Catalogue;
import brink.model.file.ModelReader;
import brink.plot.view.ChartKind;
import brink.plot.view.ViewToggle;
import brink.service.JobChannel;
import brink.service.Priority;
import brink.service.Scheduler;
import brink.ui.state.session.Notice;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import brink.workspace.WorkspaceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Opening, saving and switching, such that nothing unsaved is lost without asking, nor by a kill. */
public final class DocumentController {
    public final Session session;
    public final ModelDraft draft;

    private final SettingsStore settingsStore;
    private final Prompts prompts;
    private final BackgroundReader reader;
    private final JobChannel<Boolean> autosaveChannel;
    private boolean needsAutosave;
    private boolean warnedOfAutosaveFailure;
    private boolean openedModelOnly;

    /** Starts from the last state, with its unsaved edits, or else from the first bundled model. */
    public DocumentController(SettingsStore home, Prompts prompts, Scheduler scheduler, Executor thread) {
        this.settingsStore = home;
        this.prompts = prompts;
        Optional<Workspace> last = home.lastWorkspace();
        session = new Session(last.map(this::withStepAsItWasSet)
                .orElseGet(() -> Workspace.of(Catalogue.model(Catalogue.DEFAULT_MODEL))));
        reader = new BackgroundReader(scheduler, thread, session::showError);
        draft = new ModelDraft(session, scheduler, thread);
        if (!home.get("draft").isEmpty()) {
            draft.reset(session.model.get().text(), home.path("file"));
            draft.savedText.set(home.get("saved"));
            draft.edit(home.get("draft"));
            session.showNotice(
                    Notice.Kind.WARNING, "Your unsaved edits to " + draft.fileName() + " are back in the editor.");
        } else if (last.isPresent()) {
            draft.reset(session.model.get().text(), home.path("file"));
        }
        home.loadWarnings().forEach(message -> session.showNotice(Notice.Kind.WARNING, message));
        autosaveChannel = new JobChannel<>(scheduler, Priority.PATH, thread, _ -> {}, message -> {
            if (!warnedOfAutosaveFailure) {
                session.showNotice(Notice.Kind.WARNING, "Your work is not being kept between launches: " + message);
            }
            warnedOfAutosaveFailure = true;
        });
        Signal.watchAll(() -> needsAutosave = true, session.workspace, draft.text, draft.savedText);
    }

    /** A workspace file gives its time step outright. One that Brink had chosen must stay free to be chosen again. */
    private Workspace withStepAsItWasSet(Workspace restored) {
        if (!settingsStore.get("step").equals("chosen")) {
            return restored;
        }
        RunSettings run = restored.recipe().run();
        return restored.with(restored.recipe().with(run.withChosenDt(run.dt())));
    }

    /** Called about twice a second: autosaves the state, and looks for outside changes to the model file. */
    public void pollAndAutosave() {
        draft.pollFile();
        if (needsAutosave && !autosaveChannel.isBusy() && !session.moving.get()) {
            needsAutosave = false;
            Workspace workspace = captureState();
            autosaveChannel.submit(List.of(workspace, settingsStore.entries()), (ticket, _) -> {
                ticket.setPriority(Priority.IDLE);
                settingsStore.store(workspace);
                return true;
            });
        }
    }

    private Workspace captureState() {
        settingsStore.put("step", session.recipe().run().isStepGiven() ? "given" : "chosen");
        settingsStore.put("draft", draft.isUnsaved() ? draft.text.get() : "");
        settingsStore.put("saved", draft.isUnsaved() ? draft.savedText.get() : "");
        settingsStore.put(
                "file",
                draft.file.get().map(path -> path.toAbsolutePath().toString()).orElse(""));
        return session.live.get().isPresent()
                ? session.workspace.get().with(session.recipeAtCurrentValues())
                : session.workspace.get();
    }

    /** Whether the window may close; if so, the state has been kept. */
    public boolean close() {
        if (!mayLeaveDraft()) {
            return false;
        }
        if (draft.isUnsaved()) {
            // Discarded edits must not come back as the running model either.
            session.attempt(() -> session.replaceModel(ModelReader.read(draft.savedText.get(), draft.fileName())));
            draft.text.set(draft.savedText.get());
        }
        autosaveChannel.cancel();
        session.attempt(() -> settingsStore.store(captureState()));
        return true;
    }

    private boolean mayLeaveDraft() {
        return !draft.isUnsaved()
                || switch (prompts.askAboutUnsaved(draft.fileName())) {
                    case SAVE -> saveModel(false);
                    case DISCARD -> true;
                    case CANCEL -> false;
                };
    }

    public void openBundled(Model model) {
        switchTo(new OpenedDocument(Workspace.of(model), OpenedDocument.Kind.MODEL, null));
    }

    public void openTemplate(String name, Runnable whenOpen) {
        open(
                () -> new OpenedDocument(
                        Workspace.of(ModelReader.read(Assets.text("templates/" + name), name)),
                        OpenedDocument.Kind.MODEL,
                        null),
                whenOpen);
    }

    /** Whether what was opened last was a model alone, and no saved run. */
    public boolean openedModelOnly() {
        return openedModelOnly;
    }

    public Optional<Path> chooseFileToOpen() {
        return prompts.fileToOpen();
    }

    public void open(Path file) {
        open(() -> OpenedDocument.of(file), () -> {});
    }

    /** Reads a document in the background. A wrong file gets one message, and the model that was open stays open. */
    public void open(Supplier<OpenedDocument> reading, Runnable whenOpen) {
        reader.read(
                reading,
                opened -> session.attempt(() -> {
                    if (switchTo(opened)) {
                        whenOpen.run();
                    }
                }));
    }

    public boolean switchTo(OpenedDocument opened) {
        reader.cancel();
        if (!mayLeaveDraft()) {
            return false;
        }
        Workspace workspace = opened.workspace();
        boolean isModel = opened.kind() == OpenedDocument.Kind.MODEL;
        openedModelOnly = isModel;
        // A model file keeps the tab that is open; a figure opens on the tab of its own chart.
        ChartKind tab = isModel
                ? session.view.get().tab()
                : workspace.view().charts().stream()
                        .filter(ChartKind.TABS::contains)
                        .findFirst()
                        .orElse(workspace.view().tab());
        // Where a population can be lost, how soon says more than the regime.
        boolean showRisk = isModel
                ? !ZeroReachability.of(Dynamics.of(workspace.recipe().setting()))
                        .canReachZero()
                        .isEmpty()
                : workspace.view().isOn(ViewToggle.RISK);
        session.open(workspace.with(
                workspace.view().withTab(tab).withCharts(List.of()).with(ViewToggle.RISK, showRisk)));
        Optional<Path> file = Optional.ofNullable(opened.file());
        draft.reset(workspace.recipe().model().text(), isModel ? file : Optional.empty());
        file.ifPresent(settingsStore::addRecentFile);
        return true;
    }

    public boolean saveModel(boolean underNewName) {
        Optional<Path> ownFile = underNewName ? Optional.empty() : draft.file.get();
        if (ownFile.isPresent() && draft.hasChangedOnDisk() && !prompts.confirmOverwrite(draft.fileName())) {
            return false;
        }
        Optional<Path> target = ownFile.or(() -> prompts.fileToSave("Save the model", draft.fileName()));
        return target.isPresent()
                && session.attempt(() -> {
                    draft.saveTo(target.get());
                    settingsStore.addRecentFile(target.get());
                });
    }

    public void saveWorkspace() {
        prompts.fileToSave("Save the workspace", session.model.get().id() + "." + WorkspaceFile.EXTENSION)
                .ifPresent(file -> session.attempt(() -> {
                    AtomicFile.write(file, WorkspaceFile.write(session.snapshot()));
                    settingsStore.addRecentFile(file);
                    needsAutosave = true;
                    session.showNotice(
                            Notice.Kind.GOOD,
                            "Saved " + file
                                    + (draft.error.get().isPresent()
                                            ? ", with the last valid version of the model."
                                            : "."));
                }));
    }
}
