/** The one clock of a board, and the timers on it. */
@NullMarked
package drowse.pcie.time;

import org.jspecify.annotations.NullMarked;
