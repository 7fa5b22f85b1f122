/** Compiles expressions into short loops over arrays, which the JIT compiler turns into vector instructions. */
@NullMarked
package brink.engine.kernel;

import org.jspecify.annotations.NullMarked;
