/** What the drive counts over its life. */
@NullMarked
package drowse.nvme.health;

import org.jspecify.annotations.NullMarked;
