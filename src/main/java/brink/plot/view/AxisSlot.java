package brink.plot.view;

import java.util.Locale;

/** The axes for which the user chooses a coordinate or a parameter. */
public enum AxisSlot {
    PHASE_X,
    PHASE_Y,
    MAP_X,
    MAP_Y,
    SWEEP;

    /** Its key in a workspace. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
