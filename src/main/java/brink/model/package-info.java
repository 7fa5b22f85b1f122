/** The immutable records of a model and of a run's recipe. */
@NullMarked
package brink.model;

import org.jspecify.annotations.NullMarked;
