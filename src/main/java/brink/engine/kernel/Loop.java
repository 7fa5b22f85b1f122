package brink.engine.kernel;

/** Generated arithmetic. {@code arrays} and {@code slots} say which registers and which shared values it works on. */
interface Loop {
    /** Works on the elements of the arrays in [from, to), and returns the first that it has left undone. */
    int run(double[][] registers, int[] arrays, double[] values, int[] slots, int from, int to);
}
