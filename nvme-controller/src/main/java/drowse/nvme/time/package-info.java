/** The drive's clock and its timers. */
@NullMarked
package drowse.nvme.time;

import org.jspecify.annotations.NullMarked;
