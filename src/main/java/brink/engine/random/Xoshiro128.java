package brink.engine.random;

/** One stream of random bits per lane: xoshiro128++ (Blackman and Vigna 2021). */
public final class Xoshiro128 {
    private final int[] s0;
    private final int[] s1;
    private final int[] s2;
    private final int[] s3;

    public Xoshiro128(long source, long firstPath, int lanes) {
        s0 = new int[lanes];
        s1 = new int[lanes];
        s2 = new int[lanes];
        s3 = new int[lanes];
        for (int i = 0; i < lanes; i++) {
            long low = Seeds.path(source, firstPath + i);
            long high = Seeds.mix(low + Seeds.GOLDEN_GAMMA);
            s0[i] = (int) low;
            s1[i] = (int) (low >>> 32);
            s2[i] = (int) high;
            s3[i] = (int) (high >>> 32);
        }
    }

    /** Gives a lane the stream of a lane here or elsewhere. */
    public void copyLane(int lane, Xoshiro128 from, int other) {
        s0[lane] = from.s0[other];
        s1[lane] = from.s1[other];
        s2[lane] = from.s2[other];
        s3[lane] = from.s3[other];
    }

    /** A seed that no other lane, and no other moment of this one, has. */
    public long seed(int lane) {
        return Seeds.mix((long) s0[lane] << 32 ^ s1[lane]) + ((long) s2[lane] << 32 ^ s3[lane]);
    }

    /** For each lane an exponential deviate, in single precision as the normals are, and a uniform one in (0, 1). */
    public void exponentialsAndUniforms(double[] waits, double[] picks, int lanes, Normals.DrawBuffers scratch) {
        draw(scratch.bits(), lanes);
        Normals.leadingZeros(scratch.bits(), scratch.zeros(), lanes);
        exponentials(scratch.bits(), scratch.zeros(), scratch.radius(), lanes);
        Normals.widen(scratch.radius(), 0, waits, lanes);
        draw(scratch.bits(), lanes);
        uniforms(scratch.bits(), picks, lanes);
    }

    /** Added to every exponential deviate, so that no waiting time is exactly 0. */
    private static final float MIN_EXPONENTIAL = 0x1p-40f;

    private static void exponentials(int[] bits, int[] zeros, float[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = 0.5f * Normals.squaredRadius(bits[i], zeros[i]) + MIN_EXPONENTIAL;
        }
    }

    private static void uniforms(int[] bits, double[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = bits[i] * 0x1p-32 + (0.5 + 0x1p-33);
        }
    }

    /** Each lane draws for one array and then for the other, so many times over. */
    void drawInTurns(int[] first, int[] second, int lanes, int rounds) {
        for (int i = 0; i < lanes; i++) {
            for (int k = i; k < rounds * lanes; k += lanes) {
                first[k] = bits(s0, s1, s2, s3, i);
                second[k] = bits(s0, s1, s2, s3, i);
            }
        }
    }

    void draw(int[] out, int lanes) {
        draw(s0, s1, s2, s3, out, lanes);
    }

    private static void draw(int[] s0, int[] s1, int[] s2, int[] s3, int[] out, int lanes) {
        for (int i = 0; i < lanes; i++) {
            out[i] = bits(s0, s1, s2, s3, i);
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
}
