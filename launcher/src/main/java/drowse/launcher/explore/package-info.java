/** Looks for kernel bugs with steps drawn from a seed, and shrinks each to a scenario. */
@NullMarked
package drowse.launcher.explore;

import org.jspecify.annotations.NullMarked;
