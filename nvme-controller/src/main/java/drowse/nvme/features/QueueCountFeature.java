package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.queues.Queues;

/** Feature 07h (NVMe 2.3 §5.2.26.2.1). Both counts start from zero. */
final class QueueCountFeature extends Feature {
  private static final int MOST = Queues.MAX_IO_QUEUES - 1;

  private final Queues queues;
  private boolean allocated;

  // SeaBIOS creates its queues without asking, so all are allocated by default.
  QueueCountFeature(Queues queues) {
    super(0x07, "number-of-queues", Retention.NOTHING, MOST << 16 | MOST);
    this.queues = queues;
  }

  @Override
  int[] decode(Command command, int[] old) {
    Status.COMMAND_SEQUENCE_ERROR.unless(!queues.hasIoQueues());
    int submissions = Bits.field(command.dword11(), 15, 0);
    int completions = Bits.field(command.dword11(), 31, 16);
    Status.INVALID_FIELD.unless(submissions != 0xffff && completions != 0xffff);
    // What was allocated stands until the next reset.
    if (allocated) {
      return old;
    }
    return new int[] {Math.min(completions, MOST) << 16 | Math.min(submissions, MOST)};
  }

  @Override
  void apply() {
    allocated = true;
    queues.allow(Bits.field(current[0], 15, 0) + 1, Bits.field(current[0], 31, 16) + 1);
  }

  @Override
  void reset(DriveEvent.ResetKind kind) {
    super.reset(kind);
    allocated = false;
  }

  @Override
  Completion completion() {
    return Completion.ok(current[0]);
  }
}
