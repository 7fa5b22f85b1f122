package brink.analysis;

/** Three-valued logic: a condition that needs an undefined value, or a sign that is not clear, is {@code UNKNOWN}. */
public enum Truth {
    FALSE,
    UNKNOWN,
    TRUE;

    public static Truth of(boolean value) {
        return value ? TRUE : FALSE;
    }

    public Truth and(Truth other) {
        return compareTo(other) < 0 ? this : other;
    }

    public Truth or(Truth other) {
        return compareTo(other) > 0 ? this : other;
    }

    public Truth not() {
        return this == UNKNOWN ? this : of(this == FALSE);
    }
}
