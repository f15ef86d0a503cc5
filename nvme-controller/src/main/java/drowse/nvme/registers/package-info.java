/** The controller's registers, and its life from enable to shutdown. */
@NullMarked
package drowse.nvme.registers;

import org.jspecify.annotations.NullMarked;
