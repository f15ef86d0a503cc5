/** Joins the parts of the drive that need no host: power, heat, faults and counters. */
@NullMarked
package drowse.nvme.model;

import org.jspecify.annotations.NullMarked;
