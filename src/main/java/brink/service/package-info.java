/** Runs engine and analysis work on virtual threads and streams immutable chunks; the latest request wins. */
@NullMarked
package brink.service;

import org.jspecify.annotations.NullMarked;
