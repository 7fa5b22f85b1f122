package brink.plot.surface;

import java.awt.Rectangle;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** The last few backgrounds of one chart, kept while a slider moves so that only the paths are drawn again. */
public final class KeptPixels {
    private static final int MOST = 8;

    private final SequencedMap<Object, int[]> byKey = new LinkedHashMap<>();

    /** Says whether pixels were kept under this key, and so have been put back. */
    synchronized boolean restore(Object key, Rectangle box, LineRasteriser into) {
        int[] pixels = byKey.get(key);
        if (pixels != null) {
            byKey.putLast(key, pixels);
            into.write(box, pixels);
        }
        return pixels != null;
    }

    synchronized void keep(Object key, Rectangle box, LineRasteriser from) {
        byKey.putLast(key, from.read(box));
        if (byKey.size() > MOST) {
            byKey.pollFirstEntry();
        }
    }
}
