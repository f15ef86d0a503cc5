/** A trace read back into totals and tracks. */
@NullMarked
package drowse.launcher.replay;

import org.jspecify.annotations.NullMarked;
