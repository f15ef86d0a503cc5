/** Commands, their completions, and the walk of their data pointers. */
@NullMarked
package drowse.nvme.command;

import org.jspecify.annotations.NullMarked;
