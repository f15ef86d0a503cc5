/** Which kernel functions sent a command: reads the guest's ftrace and pairs it with the drive. */
@NullMarked
package drowse.launcher.callers;

import org.jspecify.annotations.NullMarked;
