package brink.ui.state;

import brink.plot.surface.Theme;
import brink.service.Scheduler;
import brink.ui.state.files.DocumentController;
import brink.ui.state.files.Prompts;
import brink.ui.state.files.SettingsStore;
import brink.ui.state.results.SessionResults;
import brink.ui.state.session.Session;
import brink.ui.state.session.Signal;
import brink.ui.state.session.SliderMotion;
import java.util.concurrent.Executor;

/** All the view models of one window, wired together. {@code uiThread} is the window's thread. */
public record WindowState(
        SettingsStore settingsStore,
        Scheduler scheduler,
        Executor uiThread,
        DocumentController documents,
        SliderMotion sliders,
        SessionResults results,
        ExportController exports,
        FitController fitting,
        Signal<Theme> theme) {
    public static WindowState open(SettingsStore home, Prompts prompts, Executor thread, Executor nextFrame) {
        Scheduler scheduler = new Scheduler();
        DocumentController documents = new DocumentController(home, prompts, scheduler, thread);
        documents.session.moving.watch(scheduler::setSliderMoving);
        SessionResults results = new SessionResults(documents.session, scheduler, thread);
        Signal<Theme> theme = new Signal<>(home.get("theme").equals(Theme.DARK.name()) ? Theme.DARK : Theme.LIGHT);
        theme.watch(chosen -> home.put("theme", chosen.name()));
        return new WindowState(
                home,
                scheduler,
                thread,
                documents,
                new SliderMotion(documents.session, thread, nextFrame),
                results,
                new ExportController(documents.session, results, prompts, scheduler, thread),
                new FitController(documents, scheduler, thread),
                theme);
    }

    public Session session() {
        return documents.session;
    }
}
