/** Asynchronous events, and the host's requests that wait for them. */
@NullMarked
package drowse.nvme.async;

import org.jspecify.annotations.NullMarked;
