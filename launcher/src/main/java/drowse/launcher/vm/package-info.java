/** A QEMU virtual machine with the drive attached, and the channels to its guest. */
@NullMarked
package drowse.launcher.vm;

import org.jspecify.annotations.NullMarked;
