package drowse.nvme.controller;

import drowse.nvme.identify.Identify;
import drowse.nvme.logs.LogPages;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;

/** The bytes that a host would be sent, for a reader that is not the host. */
public final class Structures {
  private final Identify identify;
  private final LogPages logs;

  Structures(Identify identify, LogPages logs) {
    this.identify = identify;
    this.logs = logs;
  }

  public byte[] identify() {
    return whole(identify.controller());
  }

  public byte[] log(int id) {
    return whole(logs.peek(id));
  }

  private static byte[] whole(ByteBuf structure) {
    return ByteBufUtil.getBytes(structure, 0, structure.capacity());
  }
}
