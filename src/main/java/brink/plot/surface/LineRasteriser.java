package brink.plot.surface;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;

/** An opaque image that thin lines can be drawn on directly, many times faster than by a general rasteriser. */
public final class LineRasteriser {
    /** Places across a line are fixed-point numbers with this many bits below the pixel. */
    private static final int FRACTION = 16;

    private static final int PIXEL = 1 << FRACTION;

    /** A line is at most this many pixels across. The coverage has such a border, so that no pixel needs a test. */
    private static final int BORDER = 16;

    private final BufferedImage image;
    private final int width;
    private final int[] argb;

    /** A line is first gathered here, so that where it crosses itself it is not painted twice. */
    private final byte[] coverage;

    private final int pitch;
    private final byte[] blank;

    /** The pixels that the gathered line may cover. */
    private int left = Integer.MAX_VALUE;

    private int top = Integer.MAX_VALUE;
    private int right;
    private int bottom;

    public LineRasteriser(int width, int height) {
        this.width = width;
        image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB_PRE);
        argb = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        pitch = width + 2 * BORDER;
        coverage = new byte[pitch * (height + 2 * BORDER)];
        blank = new byte[pitch];
    }

    public BufferedImage image() {
        return image;
    }

    int[] read(Rectangle box) {
        int[] pixels = new int[box.width * box.height];
        for (int row = 0; row < box.height; row++) {
            System.arraycopy(argb, (box.y + row) * width + box.x, pixels, row * box.width, box.width);
        }
        return pixels;
    }

    void write(Rectangle box, int[] pixels) {
        for (int row = 0; row < box.height; row++) {
            System.arraycopy(pixels, row * box.width, argb, (box.y + row) * width + box.x, box.width);
        }
    }

    static boolean canDraw(double thickness) {
        return Math.sqrt(2) * thickness + 3 <= BORDER;
    }

    /**
     * Adds a segment's coverage: pixel by pixel along its major axis, with the exact covered share of each pixel across
     * it. The clip must lie in the image.
     */
    void addSegment(double x1, double y1, double x2, double y2, double thickness, Rectangle clip) {
        boolean steep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
        double start = steep ? y1 : x1;
        double end = steep ? y2 : x2;
        double origin = steep ? x1 : y1;
        double slope = start == end ? 0 : ((steep ? x2 : y2) - origin) / (end - start);
        double breadth = thickness * Math.sqrt(1 + slope * slope);
        int lowAlong = steep ? clip.y : clip.x;
        int first = Math.max(lowAlong, (int) (start < end ? start : end));
        int last = Math.min(lowAlong + (steep ? clip.height : clip.width), (int) Math.ceil(start < end ? end : start));
        double lowAcross = (steep ? clip.x : clip.y) - breadth;
        double highAcross = steep ? clip.x + clip.width : clip.y + clip.height;
        double edge = origin + slope * (0.5 - start) - breadth / 2;
        while (first < last && !(edge + slope * first > lowAcross && edge + slope * first < highAcross)) {
            first++;
        }
        while (first < last && !(edge + slope * (last - 1) > lowAcross && edge + slope * (last - 1) < highAcross)) {
            last--;
        }
        if (start == end || first >= last) {
            return;
        }
        int from = (int) ((edge + slope * first + BORDER) * PIXEL);
        int rise = (int) (slope * PIXEL);
        int span = (int) Math.ceil(breadth) + 1;
        int lowest = (from + Math.min(0, rise * (last - 1 - first))) >> FRACTION;
        int highest = ((from + Math.max(0, rise * (last - 1 - first))) >> FRACTION) + span;
        if (steep) {
            include(lowest, first + BORDER, highest, last + BORDER);
        } else {
            include(first + BORDER, lowest, last + BORDER, highest);
        }
        int along = steep ? pitch : 1;
        cover(
                (first + BORDER) * along,
                last - first,
                along,
                steep ? 1 : pitch,
                from,
                rise,
                (int) (breadth * PIXEL),
                span);
    }

    private void include(int x1, int y1, int x2, int y2) {
        left = Math.min(left, x1);
        top = Math.min(top, y1);
        right = Math.max(right, x2);
        bottom = Math.max(bottom, y2);
    }

    /** A path's turns cannot be foreseen, so this has no branch that depends on them. */
    private void cover(int first, int count, int along, int across, int from, int rise, int breadth, int span) {
        byte[] shares = coverage;
        for (int k = 0; k < span; k++) {
            for (int i = 0, near = from, line = first; i < count; i++, near += rise, line += along) {
                int pixel = (near >> FRACTION) + k;
                int covered =
                        least(near + breadth - (pixel << FRACTION), PIXEL - 1) + least((pixel << FRACTION) - near, 0);
                int index = line + pixel * across;
                shares[index] = (byte) -least(-(shares[index] & 255), -(covered >> (FRACTION - 8)));
            }
        }
    }

    private static int least(int a, int b) {
        return b + ((a - b) & ((a - b) >> 31));
    }

    /** Paints what has been gathered, and forgets it. */
    void paintCovered(int colour, Rectangle clip) {
        int end = Math.min(right, clip.x + clip.width + BORDER);
        for (int y = top; y < bottom; y++) {
            int row = y * pitch;
            int x = y < clip.y + BORDER || y >= clip.y + clip.height + BORDER ? end : Math.max(left, clip.x + BORDER);
            while (x < end) {
                int gap = Arrays.mismatch(coverage, row + x, row + end, blank, x, end);
                x = gap < 0 ? end : x + gap;
                int count = Math.min(RUN, end - x);
                blend((y - BORDER) * width + x - BORDER, coverage, row + x, count, colour);
                x += count;
            }
            Arrays.fill(coverage, row + left, row + right, (byte) 0);
        }
        left = top = Integer.MAX_VALUE;
        right = bottom = 0;
    }

    /** This many pixels are blended once one is covered, which is quicker than asking of each. */
    private static final int RUN = 12;

    void paintMask(byte[] mask, Rectangle box, int colour, Rectangle clip) {
        Rectangle shown = box.intersection(clip);
        for (int y = shown.y; y < shown.y + shown.height; y++) {
            blend(y * width + shown.x, mask, (y - box.y) * box.width + shown.x - box.x, shown.width, colour);
        }
    }

    /** Red and blue are mixed in one multiplication. */
    private void blend(int index, byte[] shares, int first, int count, int colour) {
        for (int k = 0; k < count; k++) {
            // Coverage times alpha, each up to 255, rounded to a weight of up to 256: 258 / 2^16 is about 256 / 255².
            int weight = ((shares[first + k] & 255) * (colour >>> 24) * 258 + 32_768) >> 16;
            int under = argb[index + k];
            int redBlue = ((colour & 0xFF00FF) * weight + (under & 0xFF00FF) * (256 - weight)) >>> 8;
            int green = ((colour & 0xFF00) * weight + (under & 0xFF00) * (256 - weight)) >>> 8;
            argb[index + k] = 0xFF000000 | (redBlue & 0xFF00FF) | (green & 0xFF00);
        }
    }
}
