/** What a drive keeps without power. */
@NullMarked
package drowse.nvme.retained;

import org.jspecify.annotations.NullMarked;
