/** The one place that reads the text files users hand to Drowse. */
@NullMarked
package drowse.launcher.text;

import org.jspecify.annotations.NullMarked;
