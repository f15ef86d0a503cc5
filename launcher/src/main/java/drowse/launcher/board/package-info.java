/** The mainboard: the thread, the clock, the event stream and the drives' power. */
@NullMarked
package drowse.launcher.board;

import org.jspecify.annotations.NullMarked;
