/** The pure power model: states, APST, media speed, energy and its measurement. */
@NullMarked
package drowse.nvme.power;

import org.jspecify.annotations.NullMarked;
