/** A guest's kernel: its image, modules, options and arguments. */
@NullMarked
package drowse.launcher.kernel;

import org.jspecify.annotations.NullMarked;
