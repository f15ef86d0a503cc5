/** The Identify command and the layout of its structures. */
@NullMarked
package drowse.nvme.identify;

import org.jspecify.annotations.NullMarked;
