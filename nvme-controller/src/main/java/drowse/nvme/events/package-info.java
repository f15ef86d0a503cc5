/** The one stream of what the drive saw and did. */
@NullMarked
package drowse.nvme.events;

import org.jspecify.annotations.NullMarked;
