package drowse.nvme.command;

import drowse.pcie.HostMemory;
import drowse.pcie.endpoint.Endpoint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;

/** Finds a command's data in host memory, and moves small structures to and from it. */
public final class DataTransfer {
  /** CAP.MPSMIN and MPSMAX. */
  public static final int PAGE_BYTES = 4096;

  private final Endpoint endpoint;
  private final int maxBytes;
  private final boolean sglAllowed;
  private final Extents extents = new Extents();

  public DataTransfer(Endpoint endpoint, int maxBytes, boolean sglAllowed) {
    this.endpoint = endpoint;
    this.maxBytes = maxBytes;
    this.sglAllowed = sglAllowed;
  }

  /** A zeroed structure to fill in at named offsets. */
  public static ByteBuf structure(int bytes) {
    return Unpooled.wrappedBuffer(new byte[bytes]);
  }

  /** Fills a field with ASCII text and then spaces. */
  public static void setPadded(ByteBuf structure, int offset, int bytes, String text) {
    structure.setCharSequence(
        offset, (text + " ".repeat(bytes)).substring(0, bytes), StandardCharsets.US_ASCII);
  }

  public HostMemory memory() {
    return endpoint.memory();
  }

  /** The result is valid until the next call. */
  public Extents locate(Command command, long bytes) {
    Status.INVALID_FIELD.unless(bytes <= maxBytes);
    extents.clear();
    if (command.pointerType() == 0) {
      PrpWalker.walk(command, (int) bytes, memory(), extents);
    } else {
      Status.INVALID_FIELD.unless(sglAllowed && command.pointerType() != 3);
      SglWalker.walk(command, (int) bytes, memory(), extents);
    }
    return extents;
  }

  public void send(Command command, ByteBuf data) {
    send(command, data, 0, data.capacity());
  }

  /** Sends part of a structure; what lies past its end is zero. */
  public void send(Command command, ByteBuf data, int offset, long bytes) {
    locate(command, bytes);
    byte[] part = new byte[(int) bytes];
    data.getBytes(offset, part, 0, Math.min(part.length, data.capacity() - offset));
    MemorySegment source = MemorySegment.ofArray(part);
    for (int i = 0, at = 0; i < extents.count(); at += extents.length(i++)) {
      memory().write(extents.address(i), source, at, extents.length(i));
    }
  }

  public ByteBuf receive(Command command, long bytes) {
    locate(command, bytes);
    byte[] data = new byte[(int) bytes];
    MemorySegment target = MemorySegment.ofArray(data);
    for (int i = 0, at = 0; i < extents.count(); at += extents.length(i++)) {
      memory().read(extents.address(i), target, at, extents.length(i));
    }
    return Unpooled.wrappedBuffer(data);
  }
}
