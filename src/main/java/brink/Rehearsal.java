package brink;

import brink.cli.Cli;
import brink.ui.startup.App;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** What the build runs once to train the ahead-of-time cache: the common commands, or the window. */
public final class Rehearsal {
    private Rehearsal() {}

    /** The arguments are "commands" or "window", and a folder for scratch files. */
    public static void main(String[] args) {
        System.setProperty("brink.rehearse", "true");
        String figure = Path.of(args[1], "figure.png").toString();
        List<List<String>> commands = List.of(
                List.of("list"),
                List.of("predict", "crowley-martin"),
                List.of("predict", "toxicant", "--json"),
                List.of("run", "toxicant", "--t-end", "20", "--figure", figure, "--csv", figure + ".csv"),
                List.of("run", figure, "--scheme", "euler", "--json"),
                List.of("invade", "beddington"));
        for (List<String> command : args[0].equals("window") ? List.of(List.<String>of()) : commands) {
            int status =
                    Cli.run(command.toArray(String[]::new), OutputStream.nullOutputStream(), System.err, App::open);
            if (status != 0) {
                System.exit(status);
            }
        }
        System.exit(0);
    }
}
