/** Verdicts over many settings: the map, the sweep, the sliders' tracks and the search. */
@NullMarked
package brink.analysis.scan;

import org.jspecify.annotations.NullMarked;
