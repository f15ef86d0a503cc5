package drowse.vfio.protocol;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;

/** The first 16 bytes of a message; the size includes them. */
public record MessageHeader(int id, int command, int size, int flags, int errno) {
  public static final int SIZE = 16;
  public static final int TYPE_MASK = 0xf;
  public static final int TYPE_REPLY = 0x1;
  public static final int NO_REPLY = 0x10;
  public static final int ERROR = 0x20;

  /** Consumes a header, refusing a size after which the stream could not be followed. */
  public static MessageHeader read(ByteBuf from) throws ProtocolException {
    int id = from.readUnsignedShortLE();
    int command = from.readUnsignedShortLE();
    long size = from.readUnsignedIntLE();
    if (size < SIZE || size > Limits.MAX_MESSAGE_SIZE) {
      throw new ProtocolException(
          "it announced a message of %d bytes (the limits are %d and %d)"
              .formatted(size, SIZE, Limits.MAX_MESSAGE_SIZE));
    }
    return new MessageHeader(id, command, (int) size, from.readIntLE(), from.readIntLE());
  }

  public ByteBuf writeTo(ByteBuf to) {
    return to.writeShortLE(id)
        .writeShortLE(command)
        .writeIntLE(size)
        .writeIntLE(flags)
        .writeIntLE(errno);
  }
}
