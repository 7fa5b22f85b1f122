package brink.analysis.check;

import java.util.Locale;

/** How a statement fares against simulation. */
public enum Verdict {
    AGREES,
    UNCLEAR,
    CONTRADICTS;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The same verdict, said of a premise. */
    public String asPremise() {
        return this == AGREES ? "met" : this == UNCLEAR ? "unclear" : "unmet";
    }
}
