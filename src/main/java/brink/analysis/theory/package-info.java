/** Thresholds and clauses: what follows from a model file without simulation. */
@NullMarked
package brink.analysis.theory;

import org.jspecify.annotations.NullMarked;
