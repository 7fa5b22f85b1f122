/** Advances blocks of paths: schemes, events, random streams and streaming statistics. */
@NullMarked
package brink.engine;

import org.jspecify.annotations.NullMarked;
