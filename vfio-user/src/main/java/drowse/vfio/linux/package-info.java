/** The Linux calls that the JDK lacks, through the foreign function API. */
@NullMarked
package drowse.vfio.linux;

import org.jspecify.annotations.NullMarked;
