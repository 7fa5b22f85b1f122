package brink.service;

/** What goes first. Work waits at its checkpoints for anything more urgent, and all but the first waits for a slider to rest. */
public enum Priority {
    /** What follows a slider: the path, the sketch of the band, and drawing. */
    PATH,
    /** The band of all the paths, once a slider has been let go. */
    BAND,
    /** What the user is waiting for next: the verdict, the proved tracks, a tab's first picture, a fit. */
    ANSWER,
    /** What refines that: the rates' digits, the check, and the rest of a map. */
    ESTIMATE,
    /** The estimated segments of the lower sliders' tracks. */
    IDLE
}
