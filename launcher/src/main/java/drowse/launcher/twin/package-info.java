/** Turns pasted nvme-cli or smartctl output into the profile of a drive like it. */
@NullMarked
package drowse.launcher.twin;

import org.jspecify.annotations.NullMarked;
