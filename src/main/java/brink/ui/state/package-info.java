/** The window's view models. They import no JavaFX, and are tested without a window. */
@NullMarked
package brink.ui.state;

import org.jspecify.annotations.NullMarked;
