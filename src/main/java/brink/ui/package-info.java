/** The window: its layout, menus and bars. */
@NullMarked
package brink.ui;

import org.jspecify.annotations.NullMarked;
