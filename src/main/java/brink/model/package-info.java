/** Immutable records of a model and of a run's recipe; reading and validating files; the catalogue. */
@NullMarked
package brink.model;

import org.jspecify.annotations.NullMarked;
