package brink.expr;

/** A fault in the text of an expression, at a known character. */
public final class SyntaxException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int offset;
    private final String undeclared;

    public SyntaxException(String message, int offset) {
        this(message, offset, "");
    }

    public SyntaxException(String message, int offset, String undeclared) {
        super(message);
        this.undeclared = undeclared;
        this.offset = offset;
    }

    public int offset() {
        return offset;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    /** The name whose declaration would mend it, or "". */
    public String undeclared() {
        return undeclared;
    }
}
