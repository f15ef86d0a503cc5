package drowse.nvme.logs;

import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.selftest.SelfTest;
import drowse.nvme.selftest.SelfTestResults;
import io.netty.buffer.ByteBuf;
import java.util.List;

/** Log 06h, Device Self-test. No test finds a failure, so the diagnostic fields stay zero. */
final class SelfTestLog {
  private static final int CURRENT_OPERATION = 0;
  private static final int CURRENT_COMPLETION = 1;
  private static final int RESULTS = 4;
  private static final int RESULT_BYTES = 28;
  private static final int POWER_ON_HOURS = 4;
  private static final int UNUSED = 0xf;

  private SelfTestLog() {}

  static ByteBuf of(SelfTest test) {
    ByteBuf page = DataTransfer.structure(RESULTS + SelfTestResults.ENTRIES * RESULT_BYTES);
    List<SelfTestResults.Result> results = test.results().newestFirst();

    page.setByte(CURRENT_OPERATION, test.inProgress().map(SelfTestKind::code).orElse(0));
    page.setByte(CURRENT_COMPLETION, test.percentComplete());
    for (int index = 0; index < SelfTestResults.ENTRIES; index++) {
      int at = RESULTS + index * RESULT_BYTES;

      if (index < results.size()) {
        SelfTestResults.Result result = results.get(index);
        page.setByte(at, result.kind().code() << 4 | result.outcome().code());
        page.setLongLE(at + POWER_ON_HOURS, result.hours());
      } else {
        page.setByte(at, UNUSED);
      }
    }
    return page;
  }
}
