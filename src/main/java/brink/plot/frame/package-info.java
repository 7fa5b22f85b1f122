/** The frame of a chart: axes, panels, legends and notes. */
@NullMarked
package brink.plot.frame;

import org.jspecify.annotations.NullMarked;
