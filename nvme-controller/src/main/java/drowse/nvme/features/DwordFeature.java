package drowse.nvme.features;

import drowse.nvme.command.Command;
import java.util.function.IntConsumer;

/** A feature that is just some bits of dword 11, any value of which is valid. */
final class DwordFeature extends Feature {
  private final int mask;
  private final IntConsumer effect;

  DwordFeature(
      int id, String name, Retention retention, int mask, int initial, IntConsumer effect) {
    super(id, name, retention, initial);
    this.mask = mask;
    this.effect = effect;
  }

  @Override
  int[] decode(Command command, int[] old) {
    return new int[] {command.dword11() & mask};
  }

  @Override
  void apply() {
    effect.accept(current[0]);
  }

  @Override
  boolean canHold(int[] value) {
    return (value[0] & ~mask) == 0;
  }
}
