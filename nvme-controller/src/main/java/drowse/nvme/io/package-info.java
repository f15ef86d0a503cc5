/** The NVM command set. */
@NullMarked
package drowse.nvme.io;

import org.jspecify.annotations.NullMarked;
