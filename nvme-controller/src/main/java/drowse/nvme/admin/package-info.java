/** Identify and Format NVM. */
@NullMarked
package drowse.nvme.admin;

import org.jspecify.annotations.NullMarked;
