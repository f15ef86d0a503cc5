/** The command line: each command reads its options and calls the package that does the job. */
@NullMarked
package drowse.launcher.cli;

import org.jspecify.annotations.NullMarked;
