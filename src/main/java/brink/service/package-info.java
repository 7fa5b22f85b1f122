/** Runs jobs in the background, by priority, and streams their chunks. */
@NullMarked
package brink.service;

import org.jspecify.annotations.NullMarked;
