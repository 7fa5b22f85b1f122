/** The charts on screen, with their headers and gestures. */
@NullMarked
package brink.ui.charts;

import org.jspecify.annotations.NullMarked;
