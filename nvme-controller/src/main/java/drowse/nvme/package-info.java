/** The drive: an NVMe controller with a real power model, as a PCIe function. */
@NullMarked
package drowse.nvme;

import org.jspecify.annotations.NullMarked;
