/** Finds the drive that a name or a file describes, and shows it to people. */
@NullMarked
package drowse.launcher.profile;

import org.jspecify.annotations.NullMarked;
