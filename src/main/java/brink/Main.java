package brink;

import brink.cli.Cli;
import brink.ui.startup.App;
import java.io.FileDescriptor;
import java.io.FileOutputStream;

/** Starts the command line, which opens the window when no command is given. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(Cli.run(
                args,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                opened -> App.open(opened)));
    }
}
