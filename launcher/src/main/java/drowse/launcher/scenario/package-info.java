/** Scripted boot tests: finding them, running each in a guest, and reporting. */
@NullMarked
package drowse.launcher.scenario;

import org.jspecify.annotations.NullMarked;
