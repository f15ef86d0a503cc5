/** Events as words: their types, lines, patterns and history. */
@NullMarked
package drowse.launcher.events;

import org.jspecify.annotations.NullMarked;
