/** Starts a drive inside a JVM. This package is the only Java API that later releases keep. */
@NullMarked
package drowse.api;

import org.jspecify.annotations.NullMarked;
