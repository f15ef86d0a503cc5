/** The disk's bytes, in a file or in memory. Nothing here knows NVMe. */
@NullMarked
package drowse.nvme.storage;

import org.jspecify.annotations.NullMarked;
