package brink.ui.state.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import brink.export.AtomicFile;
import brink.model.input.InputException;
import brink.workspace.OpenedDocument;
import brink.workspace.Workspace;
import brink.workspace.WorkspaceFile;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What is kept between launches: the last workspace, unsaved edits, recent files and the theme. */
public final class SettingsStore {
    private static final int MAX_RECENT_FILES = 10;

    private final Path workspaceFile;
    private final Path stateFile;
    private final Properties state = new Properties();
    private final List<String> loadWarnings = new ArrayList<>();
    private final Optional<Workspace> lastWorkspace;
    private String writtenWorkspace = "";
    private Map<Object, Object> writtenState = Map.of();

    /** Reads all that was kept, so it is made off the window's thread. */
    public SettingsStore(Path folder) {
        workspaceFile = folder.resolve("last." + WorkspaceFile.EXTENSION);
        stateFile = folder.resolve("state.properties");
        if (Files.exists(stateFile)) {
            try (Reader in = Files.newBufferedReader(stateFile)) {
                state.load(in);
            } catch (IOException | IllegalArgumentException e) {
                state.clear();
                setAside(stateFile, "it is not readable");
            }
        }
        lastWorkspace = readWorkspace();
    }

    /** BRINK_HOME if it is set, else the platform's folder for settings. */
    public static Path standardFolder() {

        Path user = pathInEnvironment("HOME").orElse(Path.of(System.getProperty("user.home")));
        Path fallback = System.getProperty("os.name").startsWith("Mac")
                ? user.resolve("Library/Application Support")
                : user.resolve(".config");
        return pathInEnvironment("BRINK_HOME")
                .orElse(pathInEnvironment("APPDATA")
                        .or(() -> pathInEnvironment("XDG_CONFIG_HOME"))
                        .orElse(fallback)
                        .resolve("brink"));
    }

    private static Optional<Path> pathInEnvironment(String variable) {
        return Optional.ofNullable(System.getenv(variable))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }

    Optional<Workspace> lastWorkspace() {
        return lastWorkspace;
    }

    private Optional<Workspace> readWorkspace() {
        try {
            return Files.exists(workspaceFile)
                    ? Optional.of(OpenedDocument.of(workspaceFile).workspace())
                    : Optional.empty();
        } catch (InputException e) {
            setAside(workspaceFile, e.reason());
            return Optional.empty();
        }
    }

    private void setAside(Path file, String why) {
        Path aside = file.resolveSibling("damaged-" + System.currentTimeMillis() + "-" + file.getFileName());
        try {
            Files.move(file, aside);
            loadWarnings.add("The last state could not be read (" + why + "). It has been set aside as " + aside + ".");
        } catch (IOException e) {
            loadWarnings.add("The last state could not be read (" + why + "), nor set aside: " + e.getMessage());
        }
    }

    List<String> loadWarnings() {
        return List.copyOf(loadWarnings);
    }

    public String get(String key) {
        return state.getProperty(key, "");
    }

    Map<Object, Object> entries() {
        return Map.copyOf(state);
    }

    public void put(String key, String value) {
        state.setProperty(key, value);
    }

    Optional<Path> path(String key) {
        return paths(key).stream().findFirst();
    }

    public List<Path> recentFiles() {
        return paths("recent");
    }

    private List<Path> paths(String key) {
        try {
            return get(key).lines().map(Path::of).toList();
        } catch (InvalidPathException _) {
            return List.of();
        }
    }

    void addRecentFile(Path file) {
        put(
                "recent",
                Stream.concat(Stream.of(file.toAbsolutePath().normalize()), recentFiles().stream())
                        .distinct()
                        .limit(MAX_RECENT_FILES)
                        .map(Path::toString)
                        .collect(Collectors.joining("\n")));
    }

    /** Writes whatever has changed. Safe to call from any thread. */
    synchronized void store(Workspace workspace) {
        try {
            Files.createDirectories(requireNonNull(stateFile.toAbsolutePath().getParent()));
        } catch (IOException e) {
            throw InputException.ofFileError("keep the state in", stateFile, e);
        }
        Properties now = (Properties) state.clone();
        if (!now.equals(writtenState)) {
            AtomicFile.write(stateFile, out -> now.store(new OutputStreamWriter(out, UTF_8), null));
            writtenState = now;
        }
        String text = WorkspaceFile.write(workspace);
        if (!text.equals(writtenWorkspace)) {
            AtomicFile.write(workspaceFile, text);
            writtenWorkspace = text;
        }
    }
}
