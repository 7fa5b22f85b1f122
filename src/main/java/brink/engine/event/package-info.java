/** Jumps, switches and pulses. */
@NullMarked
package brink.engine.event;

import org.jspecify.annotations.NullMarked;
