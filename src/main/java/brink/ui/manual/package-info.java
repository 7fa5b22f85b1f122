/** The manual's pages, shown in a window. */
@NullMarked
package brink.ui.manual;

import org.jspecify.annotations.NullMarked;
