package drowse.launcher.drive;

import drowse.launcher.wire.SocketBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** A host that has started a served drive, in real time. */
final class LiveBus extends SocketBus {
  final NvmeHost host;
  final QueuePair io;

  /** Attaches, starts the controller and makes one pair of I/O queues. */
  LiveBus(Path socket) throws IOException {
    super(socket);
    host = new NvmeHost(this).start();
    io = host.createQueues(1, 64);
  }

  /** A write of one 512-byte block that is filled with this byte. */
  Request write(long block, int fill) {
    return host.withData(Request.blocks(0x01, block, 1), block(fill));
  }

  byte[] read(long block) {
    return host.fetch(io, Request.blocks(0x02, block, 1), 512).array();
  }

  static byte[] block(int fill) {
    byte[] data = new byte[512];
    Arrays.fill(data, (byte) fill);
    return data;
  }
}
