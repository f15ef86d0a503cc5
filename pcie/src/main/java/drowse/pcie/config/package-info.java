/** Configuration space, and a class for each capability. */
@NullMarked
package drowse.pcie.config;

import org.jspecify.annotations.NullMarked;
