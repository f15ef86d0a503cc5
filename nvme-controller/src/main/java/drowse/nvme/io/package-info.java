/** Namespaces, the commands that act on them, and the one way to the disk. */
@NullMarked
package drowse.nvme.io;

import org.jspecify.annotations.NullMarked;
