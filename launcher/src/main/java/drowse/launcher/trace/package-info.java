/** The drive's events in words and as a stored trace. */
@NullMarked
package drowse.launcher.trace;

import org.jspecify.annotations.NullMarked;
