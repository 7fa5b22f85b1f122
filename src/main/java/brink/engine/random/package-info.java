/** The random streams, one for each path and source. */
@NullMarked
package brink.engine.random;

import org.jspecify.annotations.NullMarked;
