/** The immutable description of a drive, which feeds both Identify and the model. */
@NullMarked
package drowse.nvme.profile;

import org.jspecify.annotations.NullMarked;
