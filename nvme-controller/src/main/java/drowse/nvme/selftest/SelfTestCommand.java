package drowse.nvme.selftest;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.events.DriveEvent.SelfTestOutcome;
import drowse.nvme.io.Namespaces;

/** Device Self-test, admin command 14h. It completes at once; log 06h follows the test. */
public final class SelfTestCommand {
  private static final int ABORT = 0xf;

  private final SelfTest test;
  private final Namespaces namespaces;

  public SelfTestCommand(SelfTest test, Namespaces namespaces) {
    this.test = test;
    this.namespaces = namespaces;
  }

  public Completion run(Command command) {
    int code = Bits.field(command.dword10(), 3, 0);

    // NSID 0 tests the controller alone, and FFFFFFFFh every namespace too.
    if (command.namesNamespace()) {
      var _ = namespaces.get(command.namespace());
    }
    if (code == ABORT) {
      test.finish(SelfTestOutcome.ABORTED);
    } else {
      SelfTestKind kind = SelfTestKind.of(code).orElseThrow(Status.INVALID_FIELD::failure);

      Status.SELF_TEST_IN_PROGRESS.unless(test.inProgress().isEmpty());
      test.start(kind, command.namespace());
    }
    return Completion.OK;
  }
}
