/** A drive at work: its image, its state file, its trace and its sockets. */
@NullMarked
package drowse.launcher.drive;

import org.jspecify.annotations.NullMarked;
