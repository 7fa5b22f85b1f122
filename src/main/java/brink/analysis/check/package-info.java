/** Theorems beside simulation. */
@NullMarked
package brink.analysis.check;

import org.jspecify.annotations.NullMarked;
