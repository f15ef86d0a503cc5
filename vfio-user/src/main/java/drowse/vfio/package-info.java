/** Serves a PCIe function on a vfio-user socket, from one thread. */
@NullMarked
package drowse.vfio;

import org.jspecify.annotations.NullMarked;
