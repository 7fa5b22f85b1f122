/** The editor, the dialogs and the small windows. */
@NullMarked
package brink.ui.dialogs;

import org.jspecify.annotations.NullMarked;
