/** Ensembles of paths that can be advanced and read. */
@NullMarked
package brink.engine;

import org.jspecify.annotations.NullMarked;
