/** A drive's status as keys, text and JSON. */
@NullMarked
package drowse.launcher.status;

import org.jspecify.annotations.NullMarked;
