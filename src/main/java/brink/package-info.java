/** The entry point. Every Java package of Brink is internal: scripts use the command line and the file formats. */
@NullMarked
package brink;

import org.jspecify.annotations.NullMarked;
