package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.queues.Interrupter;

/** Feature 09h (NVMe 2.3 §5.2.26.2.3): for each vector, whether coalescing is off. */
final class InterruptVectorFeature extends Feature {
  private static final int COALESCING_OFF = 1 << 16;

  private final Interrupter interrupter;

  InterruptVectorFeature(Interrupter interrupter) {
    super(0x09, "interrupt-vector", Retention.NOTHING, new int[Interrupter.VECTORS]);
    this.interrupter = interrupter;
  }

  @Override
  int[] decode(Command command, int[] old) {
    return with(old, vector(command), command.dword11() & COALESCING_OFF);
  }

  @Override
  void apply() {
    for (int vector = 0; vector < current.length; vector++) {
      interrupter.exemptFromCoalescing(vector, current[vector] != 0);
    }
  }

  @Override
  int encode(Command command, int[] value) {
    return value[vector(command)] | vector(command);
  }

  private static int vector(Command command) {
    int vector = Bits.field(command.dword11(), 15, 0);
    Status.INVALID_FIELD.unless(vector < Interrupter.VECTORS);
    return vector;
  }
}
