package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.io.Namespace;
import drowse.nvme.io.Namespaces;

/** Feature 05h (NVM Command Set 1.2 §4.1.3.3). The drive never retries, so it meets any limit. */
final class ErrorRecoveryFeature extends Feature {
  private static final int DEALLOCATED_BLOCK_ERROR_BIT = 16;

  private final Namespaces namespaces;

  ErrorRecoveryFeature(Namespaces namespaces) {
    super(0x05, "error-recovery", Retention.NOTHING, new int[namespaces.all().size()]);
    this.namespaces = namespaces;
  }

  @Override
  int[] decode(Command command, int[] old) {
    Status.INVALID_FIELD.unless(!Bits.isSet(command.dword11(), DEALLOCATED_BLOCK_ERROR_BIT));
    int[] value = old.clone();
    for (Namespace namespace : namespaces.select(command.namespace())) {
      value[namespace.id() - 1] = Bits.field(command.dword11(), 15, 0);
    }
    return value;
  }

  @Override
  void apply() {}

  @Override
  int encode(Command command, int[] value) {
    return value[namespaces.get(command.namespace()).id() - 1];
  }

  @Override
  Scope scope() {
    return Scope.NAMESPACE;
  }
}
