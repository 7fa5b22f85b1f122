/** Small controls, styles and pictures that every part of the window uses. */
@NullMarked
package brink.ui.widgets;

import org.jspecify.annotations.NullMarked;
