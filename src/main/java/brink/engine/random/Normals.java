package brink.engine.random;

import brink.engine.kernel.Program;

/**
 * One stream of standard normals per lane: xoshiro128++ (Blackman and Vigna 2021) and the transform of Box and Muller
 * (1958). The transform runs in single precision, where it vectorises on any processor; a draw is within about 1e-6 of
 * the exact transform, and the tails reach 6.66.
 */
public final class Normals {
    private static final float ROOT_TWO = 1.4142135f;
    private static final float LN_TWO = 0.6931472f;

    private final int[] s0;
    private final int[] s1;
    private final int[] s2;
    private final int[] s3;
    private final float[] spare;
    private boolean hasSpare;

    /** Working space that the streams of one thread share. */
    public record Scratch(int[] bits, int[] zeros, float[] radius, float[] first) {
        public Scratch(int lanes) {
            this(new int[lanes], new int[lanes], new float[lanes], new float[lanes]);
        }
    }

    Normals(long source, long firstPath, int lanes) {
        s0 = new int[lanes];
        s1 = new int[lanes];
        s2 = new int[lanes];
        s3 = new int[lanes];
        spare = new float[lanes];
        for (int i = 0; i < lanes; i++) {
            long low = Seeds.path(source, firstPath + i);
            long high = Seeds.mix(low + Seeds.GOLDEN);
            s0[i] = (int) low;
            s1[i] = (int) (low >>> 32);
            s2[i] = (int) high;
            s3[i] = (int) (high >>> 32);
        }
    }

    /** Gives every lane its next draw. */
    void next(double[] out, Scratch scratch) {
        int lanes = spare.length;
        if (lanes < Program.FEW_LANES) {
            nextOfFew(out);
        } else if (hasSpare) {
            widen(spare, out, lanes);
        } else {
            draw(s0, s1, s2, s3, scratch.bits(), lanes);
            leadingZeros(scratch.bits(), scratch.zeros(), lanes);
            radii(scratch.bits(), scratch.zeros(), scratch.radius(), lanes);
            draw(s0, s1, s2, s3, scratch.bits(), lanes);
            pairs(scratch.bits(), scratch.radius(), scratch.first(), spare, lanes);
            widen(scratch.first(), out, lanes);
        }
        hasSpare = !hasSpare;
    }

    private void nextOfFew(double[] out) {
        for (int i = 0; i < spare.length; i++) {
            if (hasSpare) {
                out[i] = spare[i];
            } else {
                float radius = radius(bits(s0, s1, s2, s3, i));
                float half = halfAngle(bits(s0, s1, s2, s3, i));
                out[i] = radius * cosOfDouble(sin(half));
                spare[i] = radius * (2 * sin(half) * cos(half));
            }
        }
    }

    private static void draw(int[] s0, int[] s1, int[] s2, int[] s3, int[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = bits(s0, s1, s2, s3, i);
        }
    }

    private static void leadingZeros(int[] bits, int[] out, int lanes) {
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
            first[i] = radius * cosOfDouble(sin);
            second[i] = radius * (2 * sin * cos(half));
        }
    }

    private static void widen(float[] from, double[] to, int lanes) {
        for (int i = 0; i < lanes; i++) {
            to[i] = from[i];
        }
    }

    static int bits(int[] s0, int[] s1, int[] s2, int[] s3, int i) {
        int a = s0[i];
        int b = s1[i];
        int c = s2[i] ^ a;
        int last = s3[i];
        int d = last ^ b;
        s0[i] = a ^ d;
        s1[i] = b ^ c;
        s2[i] = c ^ (b << 9);
        s3[i] = Integer.rotateLeft(d, 11);
        return Integer.rotateLeft(a + last, 7) + a;
    }

    /** sqrt(-2 ln u) for u = (bits | 1) / 2^32, by the series of atanh about √2. */
    static float radius(int bits) {
        return radius(bits, Integer.numberOfLeadingZeros(bits | 1));
    }

    private static float radius(int bits, int zeros) {
        // A rotation by the leading zeros is a shift, and unlike a shift by a varying count it is vectorised.
        float mantissa = ((float) (Integer.rotateLeft(bits | 1, zeros) >>> 8) + 0.5f) * 0x1p-23f;
        float z = (mantissa - ROOT_TWO) / (mantissa + ROOT_TWO);
        float w = z * z;
        float series = z * (4 + w * (4f / 3 + w * (4f / 5 + w * (4f / 7))));
        return (float) Math.sqrt(Math.abs(((float) zeros + 0.5f) * (2 * LN_TWO) - series));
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

    private static float cosOfDouble(float sin) {
        return 1 - 2 * sin * sin;
    }
}
