/** What the window says of its results, with no JavaFX. */
@NullMarked
package brink.ui.summary;

import org.jspecify.annotations.NullMarked;
