/** Set and Get Features. Each feature is one class, with its default and its reset rule. */
@NullMarked
package drowse.nvme.features;

import org.jspecify.annotations.NullMarked;
