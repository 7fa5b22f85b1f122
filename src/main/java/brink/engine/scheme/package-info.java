/** The schemes for the motion between events. */
@NullMarked
package brink.engine.scheme;

import org.jspecify.annotations.NullMarked;
