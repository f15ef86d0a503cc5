/** Quantities as people write them. */
@NullMarked
package drowse.nvme.units;

import org.jspecify.annotations.NullMarked;
