/** A PCI Express function and the ports it needs from a host. */
@NullMarked
package drowse.pcie;

import org.jspecify.annotations.NullMarked;
