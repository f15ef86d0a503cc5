/** The vfio-user messages and what one client has lent the server. No sockets. */
@NullMarked
package drowse.vfio.protocol;

import org.jspecify.annotations.NullMarked;
