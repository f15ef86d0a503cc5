package drowse.launcher.fuzz;

import drowse.launcher.callers.CallerFinder;
import drowse.nvme.events.DriveEvent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The guest's ftrace. A command is named at most once, and only by names of functions. */
final class CallerTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        Target.utf8(
            """
            drive 0000:01:00.0 nvme*
            a-1 [000] ..... 1.0: console: nvme nvme0: pci function 0000:01:00.0
            a-1 [000] ..... 1.1: nvme_setup_cmd: nvme0: qid=0, cmdid=7, cmd=(nvme_admin_set_features fid=0xc, cdw11=0x1)
            a-1 [000] ..... 1.2: <stack trace>
             => blk_execute_rq
             => sender.isra.0
            b-0 [001] d.h.. 1.3: nvme_complete_rq: nvme0: qid=0, cmdid=7, status=0x0
            CPU:0 [LOST 1 EVENTS]
            a-1 [000] ..... 1.4: tracing_mark_write: drowse-mark
            """));
  }

  @Override
  public void run(byte[] input) throws IOException {
    List<DriveEvent.Callers> found = new ArrayList<>();
    CallerFinder finder = new CallerFinder(found::add);
    finder.accept(1, 0, new DriveEvent.FeatureCommand(true, 0xc, "apst", 1, 0, 7, 1));
    finder.read(new ByteArrayInputStream(input));
    Rig.check(found.size() <= 1, "a command is named twice");
    for (DriveEvent.Callers callers : found) {
      Rig.check(String.join(" ", callers.functions()).matches("[\\w ]+"), "no names: " + callers);
    }
  }
}
