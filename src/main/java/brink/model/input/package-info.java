/** What input may hold, and how it is refused. */
@NullMarked
package brink.model.input;

import org.jspecify.annotations.NullMarked;
