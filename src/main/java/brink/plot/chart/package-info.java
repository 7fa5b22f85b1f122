/** The charts, and the figure that lays them out on a page. */
@NullMarked
package brink.plot.chart;

import org.jspecify.annotations.NullMarked;
