/** What a drive did and what it cost, for people: a table, a page, a Perfetto trace. */
@NullMarked
package drowse.launcher.report;

import org.jspecify.annotations.NullMarked;
