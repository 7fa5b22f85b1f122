/** Growth rates when rare, and the fates that they imply. */
@NullMarked
package brink.analysis.invasion;

import org.jspecify.annotations.NullMarked;
