package brink.model.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files that are packed with the program. */
public final class Assets {
    private Assets() {}

    public static java.net.URL url(String path) {
        return requireNonNull(Assets.class.getResource("/assets/" + path), path);
    }

    public static String text(String path) {
        try (InputStream in = url(path).openStream()) {
            return TextFiles.decode(in.readAllBytes(), path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String version() {
        return text("version.txt").strip();
    }

    /** The names of the files in a folder, sorted, whether the program runs from a jar or from classes. */
    public static List<String> list(String folder) {
        try {
            if (url(folder).openConnection() instanceof java.net.JarURLConnection jar) {
                String prefix = "assets/" + folder + "/";
                return jar.getJarFile().stream()
                        .filter(entry -> !entry.isDirectory() && entry.getName().startsWith(prefix))
                        .map(entry -> entry.getName().substring(prefix.length()))
                        .sorted()
                        .toList();
            }
            try (Stream<Path> files =
                    Files.list(Path.of(java.net.URI.create(url(folder).toString())))) {
                return files.map(file -> file.getFileName().toString()).sorted().toList();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
