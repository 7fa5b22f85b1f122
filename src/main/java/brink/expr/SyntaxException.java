package brink.expr;

/** A fault in the text of an expression, at a known character. */
public final class SyntaxException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int offset;

    public SyntaxException(String message, int offset) {
        super(message);
        this.offset = offset;
    }

    public int offset() {
        return offset;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
