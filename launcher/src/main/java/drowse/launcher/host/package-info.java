/** The host's files, programs, threads and signals. */
@NullMarked
package drowse.launcher.host;

import org.jspecify.annotations.NullMarked;
