/** Measures cases by replay or live, and says how they differ. */
@NullMarked
package drowse.launcher.compare;

import org.jspecify.annotations.NullMarked;
