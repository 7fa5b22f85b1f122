/** What a simulation computes, and the arrays that hold its paths. */
@NullMarked
package brink.engine.state;

import org.jspecify.annotations.NullMarked;
