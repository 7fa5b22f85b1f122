package brink.plot.frame;

/** The room around a chart's plots, for its keys and its axes. */
public record Margins(double left, double top, double right, double bottom) {
    public static final Margins NONE = new Margins(0, 0, 0, 0);

    public Margins max(Margins other) {
        return new Margins(
                Math.max(left, other.left),
                Math.max(top, other.top),
                Math.max(right, other.right),
                Math.max(bottom, other.bottom));
    }
}
