/** Whether the step of a run is small enough, and which would be. */
@NullMarked
package brink.analysis.step;

import org.jspecify.annotations.NullMarked;
