package brink.engine.random;

/**
 * One stream of standard normals per lane, by the transform of Box and Muller (1958). The transform runs in single
 * precision, where it vectorises on any processor; a draw is within about 1e-6 of the exact transform, and the
 * tails reach 6.66.
 */
public final class Normals {
    /** Fewer lanes than this are faster one by one, since a vector loop would run mostly in its scalar remainder. */
    private static final int MIN_VECTOR_LANES = 24;

    private static final float ROOT_TWO = 1.4142135f;
    private static final float LN_TWO = 0.6931472f;

    private final Xoshiro128 streams;
    private final float[] spare;
    private boolean hasSpare;

    /** Working space that the streams of one thread share. */
    public record DrawBuffers(int[] bits, int[] zeros, float[] radius, float[] first) {
        public DrawBuffers(int lanes) {
            this(new int[lanes], new int[lanes], new float[lanes], new float[lanes]);
        }
    }

    Normals(long source, long firstPath, int lanes) {
        streams = new Xoshiro128(source, firstPath, lanes);
        spare = new float[lanes];
    }

    /** Gives every lane its next draw. */
    void next(double[] out, DrawBuffers scratch) {
        int lanes = spare.length;
        if (lanes < MIN_VECTOR_LANES) {
            nextLaneByLane(out);
        } else if (hasSpare) {
            widen(spare, out, lanes);
        } else {
            streams.draw(scratch.bits(), lanes);
            leadingZeros(scratch.bits(), scratch.zeros(), lanes);
            radii(scratch.bits(), scratch.zeros(), scratch.radius(), lanes);
            streams.draw(scratch.bits(), lanes);
            pairs(scratch.bits(), scratch.radius(), scratch.first(), spare, lanes);
            widen(scratch.first(), out, lanes);
        }
        hasSpare = !hasSpare;
    }

    private void nextLaneByLane(double[] out) {
        for (int i = 0; i < spare.length; i++) {
            if (hasSpare) {
                out[i] = spare[i];
            } else {
                float radius = radius(streams.next(i));
                float half = halfAngle(streams.next(i));
                out[i] = radius * cosOfDoubleAngle(sin(half));
                spare[i] = radius * (2 * sin(half) * cos(half));
            }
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

    static void widen(float[] from, double[] to, int lanes) {
        for (int i = 0; i < lanes; i++) {
            to[i] = from[i];
        }
    }

    /** sqrt(-2 ln u) for u = (bits | 1) / 2^32, by the series of atanh about √2. */
    static float radius(int bits) {
        return radius(bits, Integer.numberOfLeadingZeros(bits | 1));
    }

    private static float radius(int bits, int zeros) {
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
