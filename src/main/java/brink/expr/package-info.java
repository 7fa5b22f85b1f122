/** Parses, evaluates, differentiates and prints expressions. */
@NullMarked
package brink.expr;

import org.jspecify.annotations.NullMarked;
