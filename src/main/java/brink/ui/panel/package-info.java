/** The side panel. */
@NullMarked
package brink.ui.panel;

import org.jspecify.annotations.NullMarked;
