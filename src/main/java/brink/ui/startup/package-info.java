/** Starting JavaFX and the window, and warming them up. */
@NullMarked
package brink.ui.startup;

import org.jspecify.annotations.NullMarked;
