/** Recorded and synthetic I/O, read into one form. */
@NullMarked
package drowse.launcher.workload;

import org.jspecify.annotations.NullMarked;
