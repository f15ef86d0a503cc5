/** QEMU's command line, its process and the lines to it. */
@NullMarked
package drowse.launcher.qemu;

import org.jspecify.annotations.NullMarked;
