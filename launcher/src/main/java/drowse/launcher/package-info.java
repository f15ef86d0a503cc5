/** What every part of the launcher shares: the two ways to fail. */
@NullMarked
package drowse.launcher;

import org.jspecify.annotations.NullMarked;
