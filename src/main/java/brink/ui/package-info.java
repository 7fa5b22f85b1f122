/** The window: a thin JavaFX front end over the view models in {@code brink.ui.state}. */
@NullMarked
package brink.ui;

import org.jspecify.annotations.NullMarked;
