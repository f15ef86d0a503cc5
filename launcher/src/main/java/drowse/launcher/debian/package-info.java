/** Debian's signed packages, fetched without root into a cache of the user's. */
@NullMarked
package drowse.launcher.debian;

import org.jspecify.annotations.NullMarked;
