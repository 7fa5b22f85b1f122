package brink.plot.view;

import java.util.Locale;

/** What can be switched on in the charts. */
public enum Toggle {
    LOG,
    NOISE_FREE,
    RUNNING_AVERAGE,
    LOG_RATE,
    EVENTS,
    HALF_STEP,
    NO_BAND,
    PHASE_LOG,
    DENSITY_LOG,
    /** The map and the sweep show the risk by the horizon. */
    RISK;

    /** Its key in a workspace. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
