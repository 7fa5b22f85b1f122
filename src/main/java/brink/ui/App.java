package brink.ui;

import brink.export.Opened;
import java.util.Optional;

public final class App { public static void open(Optional<Opened> o) {} }
