package brink.engine.random;

/**
 * One stream of standard normals per lane, by the transform of Box and Muller (1958). The transform runs in single
 * precision, where it vectorises on any processor; a draw is within about 1e-6 of the exact transform, and the
 * tails reach 6.66.
 */
public final class Normals {
    /** Fewer lanes than this draw for several steps at once, so that the transform's loops are long enough to vectorise. */
    private static final int MIN_VECTOR_LANES = 64;

    private static final float ROOT_TWO = 1.4142135f;
    private static final float LN_TWO = 0.6931472f;

    private final Xoshiro128 streams;
    private final int lanes;

    /** How many pairs of draws each lane gets at a time. */
    private final int rounds;

    /** The draws that are still to come lie in [next, end), step by step and then by lane. */
    private final float[] ahead;

    private int next;
    private int end;

    /** Working space that the streams of one thread share. */
    public record DrawBuffers(int[] bits, int[] angles, int[] zeros, float[] radius, float[] first, float[] second) {
        public DrawBuffers(int lanes) {
            int size = Math.max(lanes, 2 * MIN_VECTOR_LANES);
            this(new int[size], new int[size], new int[size], new float[size], new float[size], new float[size]);
        }
    }

    Normals(long source, long firstPath, int lanes) {
        this.lanes = lanes;
        streams = new Xoshiro128(source, firstPath, lanes);
        rounds = Math.ceilDiv(MIN_VECTOR_LANES, lanes);
        // A single lane keeps room for what is left over when a preview needs more.
        ahead = new float[(lanes == 1 ? 4 : 2) * rounds * lanes];
    }

    /** Gives every lane its next draw. */
    void next(double[] out, DrawBuffers scratch) {
        if (next == end) {
            refill(scratch);
        }
        widen(ahead, next, out, lanes);
        next += lanes;
    }

    /** Writes a single lane's coming draws, no more than {@link #MIN_VECTOR_LANES}, and leaves them to come. */
    void preview(double[] out, int from, int to, DrawBuffers scratch) {
        if (end - next < to - from) {
            refill(scratch);
        }
        for (int k = from; k < to; k++) {
            out[k] = ahead[next + k - from];
        }
    }

    void skip(int draws) {
        next += draws;
    }

    private void refill(DrawBuffers scratch) {
        System.arraycopy(ahead, next, ahead, 0, end - next);
        end -= next;
        next = 0;
        int count = rounds * lanes;
        if (rounds == 1) {
            streams.draw(scratch.bits(), lanes);
            streams.draw(scratch.angles(), lanes);
        } else {
            streams.drawInTurns(scratch.bits(), scratch.angles(), lanes, rounds);
        }
        leadingZeros(scratch.bits(), scratch.zeros(), count);
        radii(scratch.bits(), scratch.zeros(), scratch.radius(), count);
        pairs(scratch.angles(), scratch.radius(), scratch.first(), scratch.second(), count);
        if (lanes == 1) {
            for (int k = 0; k < count; k++) {
                ahead[end++] = scratch.first()[k];
                ahead[end++] = scratch.second()[k];
            }
        }
        for (int k = 0; k < count && lanes > 1; k += lanes, end += 2 * lanes) {
            System.arraycopy(scratch.first(), k, ahead, end, lanes);
            System.arraycopy(scratch.second(), k, ahead, end + lanes, lanes);
        }
    }

    static void leadingZeros(int[] bits, int[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = Integer.numberOfLeadingZeros(bits[i] | 1);
        }
    }

    private static void radii(int[] bits, int[] zeros, float[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = radius(bits[i], zeros[i]);
        }
    }

    private static void pairs(int[] bits, float[] radii, float[] first, float[] second, int lanes) {
        for (int i = 0; i < lanes; i++) {
            float half = halfAngle(bits[i]);
            float radius = radii[i];
            float sin = sin(half);
            first[i] = radius * cosOfDoubleAngle(sin);
            second[i] = radius * (2 * sin * cos(half));
        }
    }

    static void widen(float[] from, int first, double[] to, int lanes) {
        for (int i = 0; i < lanes; i++) {
            to[i] = from[first + i];
        }
    }

    /** sqrt(-2 ln u) for u = (bits | 1) / 2^32, by the series of atanh about √2. */
    static float radius(int bits, int zeros) {
        return (float) Math.sqrt(squaredRadius(bits, zeros));
    }

    static float squaredRadius(int bits, int zeros) {
        // A rotation by the leading zeros is a shift, and unlike a shift by a varying count it is vectorised.
        float mantissa = ((float) (Integer.rotateLeft(bits | 1, zeros) >>> 8) + 0.5f) * 0x1p-23f;
        float z = (mantissa - ROOT_TWO) / (mantissa + ROOT_TWO);
        float w = z * z;
        float series = z * (4 + w * (4f / 3 + w * (4f / 5 + w * (4f / 7))));
        return Math.abs(((float) zeros + 0.5f) * (2 * LN_TWO) - series);
    }

    /** Half of a uniform angle: in [-π/2, π/2], where short Taylor series are exact to rounding. */
    static float halfAngle(int bits) {
        return (float) bits * (float) (Math.PI / 0x1p32);
    }

    static float sin(float x) {
        float w = x * x;
        return x
                * (1 + w * (-1f / 6 + w * (1f / 120 + w * (-1f / 5040 + w * (1f / 362_880 + w * (-1f / 39_916_800))))));
    }

    static float cos(float x) {
        float w = x * x;
        float high = 1f / 40_320 + w * (-1f / 3_628_800 + w * (1f / 479_001_600));
        return 1 + w * (-1f / 2 + w * (1f / 24 + w * (-1f / 720 + w * high)));
    }

    private static float cosOfDoubleAngle(float sin) {
        return 1 - 2 * sin * sin;
    }
}
