/** The left column: sliders, the start and the run settings. */
@NullMarked
package brink.ui.controls;

import org.jspecify.annotations.NullMarked;
