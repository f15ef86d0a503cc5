/** Names and quantities as users type and read them. */
@NullMarked
package drowse.nvme.text;

import org.jspecify.annotations.NullMarked;
