/** The noise-free system. */
@NullMarked
package brink.analysis.flow;

import org.jspecify.annotations.NullMarked;
