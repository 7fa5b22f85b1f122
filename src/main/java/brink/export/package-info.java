/** Writes CSV, figures and workspaces, atomically, and opens them again. */
@NullMarked
package brink.export;

import org.jspecify.annotations.NullMarked;
