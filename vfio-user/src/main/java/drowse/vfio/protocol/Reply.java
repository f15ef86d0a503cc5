package drowse.vfio.protocol;

import drowse.vfio.linux.Descriptor;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/**
 * A whole message for the client, header included.
 *
 * @param descriptor to be sent with it; the session keeps it open
 */
public record Reply(ByteBuf bytes, @Nullable Descriptor descriptor) {}
