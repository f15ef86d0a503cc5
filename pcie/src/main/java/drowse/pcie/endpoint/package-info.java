/** A function with a type 0 header, its D-states and its interrupts. */
@NullMarked
package drowse.pcie.endpoint;

import org.jspecify.annotations.NullMarked;
