/** Where the blocks are kept, and how namespaces divide them. */
@NullMarked
package drowse.nvme.storage;

import org.jspecify.annotations.NullMarked;
