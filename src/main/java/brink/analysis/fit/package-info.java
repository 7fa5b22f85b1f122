/** Fitting a model to counts by maximum likelihood, and the risk that follows. */
@NullMarked
package brink.analysis.fit;

import org.jspecify.annotations.NullMarked;
