/** Get Log Page and its pages. */
@NullMarked
package drowse.nvme.logs;

import org.jspecify.annotations.NullMarked;
