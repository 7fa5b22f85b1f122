/** Thresholds, theorems, tipping points, equilibria, invasion rates, checks, maps and sweeps. */
@NullMarked
package brink.analysis;

import org.jspecify.annotations.NullMarked;
