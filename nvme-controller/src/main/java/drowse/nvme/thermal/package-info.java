/** The pure thermal model: temperature, thresholds and throttling. */
@NullMarked
package drowse.nvme.thermal;

import org.jspecify.annotations.NullMarked;
