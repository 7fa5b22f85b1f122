/** Statistics of samples, and columns of numbers over time. */
@NullMarked
package brink.engine.stats;

import org.jspecify.annotations.NullMarked;
