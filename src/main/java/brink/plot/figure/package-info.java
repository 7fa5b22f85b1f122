/** Charts laid out on a page. */
@NullMarked
package brink.plot.figure;

import org.jspecify.annotations.NullMarked;
