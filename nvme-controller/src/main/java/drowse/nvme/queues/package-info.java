/** Queues in host memory, their doorbells and interrupts, and the commands in flight. */
@NullMarked
package drowse.nvme.queues;

import org.jspecify.annotations.NullMarked;
