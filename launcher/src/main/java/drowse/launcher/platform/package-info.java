/** The machine around the drive: its options, and the ACPI tables that describe it. */
@NullMarked
package drowse.launcher.platform;

import org.jspecify.annotations.NullMarked;
