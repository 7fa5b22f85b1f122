/** What all the analyses share: regimes, communities, and three-valued truth. */
@NullMarked
package brink.analysis;

import org.jspecify.annotations.NullMarked;
