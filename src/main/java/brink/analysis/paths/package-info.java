/** The run on screen: its first path with the overlays, and its ensemble. */
@NullMarked
package brink.analysis.paths;

import org.jspecify.annotations.NullMarked;
