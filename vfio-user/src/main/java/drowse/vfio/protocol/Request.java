package drowse.vfio.protocol;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.ErrnoException;
import io.netty.buffer.ByteBuf;
import java.util.List;

/**
 * A whole message from the client. A handler that keeps a descriptor copies it.
 *
 * @param payload what follows the header
 */
public record Request(MessageHeader header, ByteBuf payload, List<Descriptor> descriptors) {
  /** The payload, which must have at least this many bytes left. */
  ByteBuf payload(int size) throws ErrnoException {
    if (payload.readableBytes() < size) {
      throw ErrnoException.invalid("the message is too short");
    }
    return payload;
  }

  /** As {@link #payload(int)}, and consumes a leading argsz field, which must cover the size. */
  ByteBuf payloadAfterArgsz(int size) throws ErrnoException {
    if (payload(size).readUnsignedIntLE() < size) {
      throw ErrnoException.invalid("argsz is too small");
    }
    return payload;
  }
}
