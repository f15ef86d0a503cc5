/** The verbs of {@code drowse ctl}, and the socket that carries them. */
@NullMarked
package drowse.launcher.control;

import org.jspecify.annotations.NullMarked;
