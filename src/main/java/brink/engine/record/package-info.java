/** What is recorded from a run as it goes: one path, bands, densities, first passages. */
@NullMarked
package brink.engine.record;

import org.jspecify.annotations.NullMarked;
