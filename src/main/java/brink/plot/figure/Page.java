package brink.plot.figure;

import brink.model.RunSettings;
import brink.model.input.InputException;
import brink.model.input.Limits;

/**
 * The size of a figure.
 *
 * @param width in units of 1/96 inch
 * @param dpi the resolution of a PNG
 */
public record Page(double width, double height, double dpi) {
    public static final Page DEFAULT = ofMillimetres(180, 110, 300);

    private static final long MAX_PIXELS = 100_000_000;

    public Page {
        RunSettings.requirePositive(dpi, "the resolution");
        if (!(Math.min(width, height) >= 150 && Math.max(width, height) <= 8000)) {
            throw new InputException("a figure must be from 40 to 2,000 mm each way");
        }
    }

    public static Page ofMillimetres(double width, double height, double dpi) {
        return new Page(width / 25.4 * 96, height / 25.4 * 96, dpi);
    }

    public static double millimetres(double units) {
        return Math.rint(units / 96 * 254) / 10;
    }

    public int pixelWidth() {
        return (int) Math.round(width * dpi / 96);
    }

    public int pixelHeight() {
        return (int) Math.round(height * dpi / 96);
    }

    public void requireRaster() {
        double pixels = width * height * (dpi / 96) * (dpi / 96);
        Limits.require(pixels, Math.min(MAX_PIXELS, Runtime.getRuntime().maxMemory() / 8), "pixels in a PNG");
        if (Math.min(pixelWidth(), pixelHeight()) < 16) {
            throw new InputException("the resolution is too low to show anything");
        }
    }
}
