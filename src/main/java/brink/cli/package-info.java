/** The command line: a thin front end on the same core as the window. */
@NullMarked
package brink.cli;

import org.jspecify.annotations.NullMarked;
