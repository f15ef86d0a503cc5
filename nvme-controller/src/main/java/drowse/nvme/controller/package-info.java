/** Joins the registers, queues and commands into one controller. */
@NullMarked
package drowse.nvme.controller;

import org.jspecify.annotations.NullMarked;
