package brink.ui.widgets;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.nio.IntBuffer;
import java.util.Map;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelBuffer;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.stage.Window;

/** Hands Java2D's pixels to JavaFX. */
public final class FxImages {
    private FxImages() {}

    public static BufferedImage createBuffer(double width, double height) {
        return new BufferedImage(
                (int) Math.max(1, Math.ceil(width)),
                (int) Math.max(1, Math.ceil(height)),
                BufferedImage.TYPE_INT_ARGB_PRE);
    }

    /** Copies into a view's image, which is reused while the size stays. */
    public static void show(BufferedImage pixels, double scale, ImageView view) {
        int width = pixels.getWidth();
        int height = pixels.getHeight();
        if (!(view.getUserData() instanceof PixelBuffer<?> old
                && old.getWidth() == width
                && old.getHeight() == height)) {
            PixelBuffer<IntBuffer> fresh = new PixelBuffer<>(
                    width, height, IntBuffer.allocate(width * height), PixelFormat.getIntArgbPreInstance());
            view.setUserData(fresh);
            view.setImage(new WritableImage(fresh));
        }
        // JavaFX paints from such a buffer as it is, where it would convert any other image twice.
        ((PixelBuffer<?>) view.getUserData()).updateBuffer(buffer -> {
            ((IntBuffer) buffer.getBuffer())
                    .put(0, ((DataBufferInt) pixels.getRaster().getDataBuffer()).getData());
            return null;
        });
        view.setFitWidth(pixels.getWidth() / scale);
        view.setFitHeight(pixels.getHeight() / scale);
    }

    /** Of an image with no alpha. */
    public static WritableImage toFxImage(BufferedImage pixels) {
        WritableImage image = new WritableImage(pixels.getWidth(), pixels.getHeight());
        int width = pixels.getWidth();
        int[] argb = pixels.getRGB(0, 0, width, pixels.getHeight(), null, 0, width);
        image.getPixelWriter()
                .setPixels(0, 0, width, pixels.getHeight(), PixelFormat.getIntArgbPreInstance(), argb, 0, width);
        return image;
    }

    public static void copyToClipboard(BufferedImage pixels) {
        Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.IMAGE, toFxImage(pixels)));
    }

    /** Device pixels per unit where a node is shown. */
    public static double renderScale(Node node) {
        return Optional.ofNullable(node.getScene())
                .map(Scene::getWindow)
                .map(Window::getRenderScaleX)
                .orElse(1.0);
    }
}
