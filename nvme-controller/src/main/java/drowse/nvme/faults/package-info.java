/** Failures of real drives: a trigger, an effect and a cure. */
@NullMarked
package drowse.nvme.faults;

import org.jspecify.annotations.NullMarked;
