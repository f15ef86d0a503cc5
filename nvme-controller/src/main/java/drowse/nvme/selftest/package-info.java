/** Device Self-test: the command, the test that runs behind it, and its results. */
@NullMarked
package drowse.nvme.selftest;

import org.jspecify.annotations.NullMarked;
