package brink.engine.random;

import brink.engine.time.Timeline;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Brownian motions of a block. Each whole step draws one increment per source. A step that is cut, by a pulse, a
 * sample or a refinement, is filled in by a Brownian bridge (Lévy's construction) from a second stream, so cuts never
 * change the path at the multiples of dt.
 */
public final class BrownianMotions {
    private final List<BrownianSource> sources = new ArrayList<>();
    private final long firstPath;
    private final int lanes;

    private static final class BrownianSource {
        final long key;
        final Normals steps;

        @Nullable
        Normals bridge;
        /** What is left of the current step's increment. */
        double[] remaining = {};

        BrownianSource(long key, Normals steps) {
            this.key = key;
            this.steps = steps;
        }
    }

    public BrownianMotions(long seed, List<String> names, long firstPath, int lanes) {
        this.firstPath = firstPath;
        this.lanes = lanes;
        for (String name : names) {
            long key = Seeds.source(seed, "brownian", name);
            sources.add(new BrownianSource(key, new Normals(key, firstPath, lanes)));
        }
    }

    /** For a single path: writes the coming steps' normals to [from, to) of each source's column, and leaves them to come. */
    public void preview(double[][] columns, int from, int to, Normals.DrawBuffers scratch) {
        for (int s = 0; s < columns.length; s++) {
            sources.get(s).steps.preview(columns[s], from, to, scratch);
        }
    }

    /** Passes over some steps that have been previewed. */
    public void skip(int steps) {
        for (int s = 0; s < sources.size(); s++) {
            sources.get(s).steps.skip(steps);
        }
    }

    /** Writes a source's increment over a piece of a step, divided by the root of the piece's length. */
    public void next(int index, Timeline piece, double[] out, Normals.DrawBuffers scratch) {
        BrownianSource source = sources.get(index);
        if (piece.opensStep()) {
            source.steps.next(out, scratch);
        }
        if (piece.opensStep() && piece.closesStep()) {
            return;
        }
        if (source.bridge == null) {
            source.bridge = new Normals(Seeds.mix(source.key), firstPath, lanes);
            source.remaining = new double[lanes];
        }
        double[] rest = source.remaining;
        double left = piece.timeLeftInStep();
        if (piece.opensStep()) {
            for (int i = 0; i < lanes; i++) {
                rest[i] = out[i] * Math.sqrt(left);
            }
        }
        if (!piece.closesStep()) {
            source.bridge.next(out, scratch);
        }
        double h = piece.length();
        double share = piece.closesStep() ? 1 : h / left;
        double spread = Math.sqrt(h * (1 - share));
        double scale = 1 / Math.sqrt(h);
        for (int i = 0; i < lanes; i++) {
            double increment = share * rest[i] + (piece.closesStep() ? 0 : spread * out[i]);
            rest[i] -= increment;
            out[i] = increment * scale;
        }
    }
}
