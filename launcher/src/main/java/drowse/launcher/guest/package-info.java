/** What a guest is made of: QEMU, a kernel with its modules, tools and a job. */
@NullMarked
package drowse.launcher.guest;

import org.jspecify.annotations.NullMarked;
