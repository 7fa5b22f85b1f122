/** The choices of what is shown, and how. */
@NullMarked
package brink.plot.view;

import org.jspecify.annotations.NullMarked;
