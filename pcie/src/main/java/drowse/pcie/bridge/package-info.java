/** A laptop's root port, its link and its slot, behind a host bridge of their own. */
@NullMarked
package drowse.pcie.bridge;

import org.jspecify.annotations.NullMarked;
