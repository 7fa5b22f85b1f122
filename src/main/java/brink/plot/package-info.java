/** Lays each chart out once, against a small drawing interface that the screen, PNG, SVG and PDF implement. */
@NullMarked
package brink.plot;

import org.jspecify.annotations.NullMarked;
