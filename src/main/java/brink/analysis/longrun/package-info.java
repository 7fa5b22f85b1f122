/** Long simulations that measure their own errors. */
@NullMarked
package brink.analysis.longrun;

import org.jspecify.annotations.NullMarked;
