package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.power.Timestamp;

/** Feature 0Eh (NVMe 2.3 §5.2.26.1.7): eight bytes, as two dwords. */
final class TimestampFeature extends Feature {
  private final Timestamp timestamp;
  private final DataTransfer transfer;

  TimestampFeature(Timestamp timestamp, DataTransfer transfer) {
    super(0x0e, "timestamp", Retention.NOTHING, 0, 0);
    this.transfer = transfer;
    this.timestamp = timestamp;
  }

  @Override
  int[] decode(Command command, int[] old) {
    return dwords(transfer.receive(command, Long.BYTES).getLongLE(0));
  }

  @Override
  void apply() {
    timestamp.setByHost(Bits.qword(current[0], current[1]));
  }

  @Override
  void reset(DriveEvent.ResetKind kind) {
    if (kind != DriveEvent.ResetKind.CONTROLLER) {
      timestamp.clear();
    }
  }

  @Override
  int[] present() {
    return dwords(timestamp.now());
  }

  @Override
  int encode(Command command, int[] value) {
    transfer.send(
        command, DataTransfer.structure(Long.BYTES).setLongLE(0, Bits.qword(value[0], value[1])));
    return 0;
  }

  private static int[] dwords(long stamp) {
    return new int[] {(int) stamp, (int) (stamp >>> 32)};
  }
}
