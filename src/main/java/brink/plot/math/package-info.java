/** Turns a parsed model into formulas, and those into typeset lines or LaTeX. */
@NullMarked
package brink.plot.math;

import org.jspecify.annotations.NullMarked;
