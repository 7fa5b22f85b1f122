/** Counts, read from tables as people save them. */
@NullMarked
package brink.model.counts;

import org.jspecify.annotations.NullMarked;
