/** The times at which steps end and samples are taken. */
@NullMarked
package brink.engine.time;

import org.jspecify.annotations.NullMarked;
