package drowse.nvme.logs;

import drowse.nvme.command.DataTransfer;
import drowse.nvme.health.ErrorHistory;
import io.netty.buffer.ByteBuf;

/** Log 01h (NVMe 2.3 §5.2.12.1.2). */
final class ErrorLog {
  private static final int ENTRY_BYTES = 64;
  private static final int COUNT = 0;
  private static final int QUEUE = 8;
  private static final int COMMAND_ID = 10;
  private static final int STATUS = 12;
  private static final int PARAMETER_LOCATION = 14;
  private static final int BLOCK = 16;
  private static final int NAMESPACE = 24;
  private static final int OPCODE = 31;
  private static final int VERSION = 63;
  private static final int NO_LOCATION = 0xffff;

  private ErrorLog() {}

  static ByteBuf of(ErrorHistory history) {
    ByteBuf page = DataTransfer.structure(ErrorHistory.ENTRIES * ENTRY_BYTES);
    int at = 0;
    for (ErrorHistory.Entry error : history.newestFirst()) {
      page.setLongLE(at + COUNT, error.number())
          .setShortLE(at + QUEUE, error.queue())
          .setShortLE(at + COMMAND_ID, error.command().id())
          .setShortLE(at + STATUS, error.status().field() << 1)
          .setShortLE(at + PARAMETER_LOCATION, NO_LOCATION)
          .setLongLE(at + BLOCK, error.queue() == 0 ? 0 : error.command().firstBlock())
          .setIntLE(at + NAMESPACE, error.command().namespace())
          .setByte(at + OPCODE, error.command().opcode())
          .setByte(at + VERSION, 1);
      at += ENTRY_BYTES;
    }
    return page;
  }
}
