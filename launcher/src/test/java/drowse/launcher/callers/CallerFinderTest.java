package drowse.launcher.callers;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallerFinderTest {
  private static final String START = "\ndrive 0000:01:00.0 nvme0\n";
  private static final int HOST_ABORTED = 0x371;

  private final List<String> named = new ArrayList<>();
  private final CallerFinder finder =
      new CallerFinder(
          callers ->
              named.add(callers.commandNanos() + " " + String.join(" ", callers.functions())));

  @Test
  void namesTheSendersWithoutThePlumbing() throws IOException {
    ran(100, 7, 0x2);
    read(
        START,
        setup(12, 7),
        stack(
            12, "__nvme_submit_sync_cmd", "a.isra.0", "0xffffffffc0001000", "b [nvme]", "kthread"),
        completion(7, 0x4002));
    assertThat(named).containsExactly("100 a b");
  }

  @Test
  void eachStackGoesToItsOwnTasksCommand() throws IOException {
    ran(100, 7, 0);
    ran(200, 8, 0);
    read(
        START,
        setup(12, 7),
        setup(13, 8),
        stack(13, "b"),
        stack(12, "a"),
        completion(8, 0),
        completion(7, 0));
    assertThat(named).containsExactly("200 b", "100 a");
  }

  @Test
  void aCommandThatNeverEndsIsNamedAtTheEnd() throws IOException {
    ran(100, 7, 0);
    read(START, setup(12, 7), stack(12, "a"));
    assertThat(named).containsExactly("100 a");
  }

  @Test
  void aCommandThatNeverReachedTheDriveLendsNoStack() throws IOException {
    ran(100, 7, 0);
    read(START, setup(12, 7), stack(12, "lost"), completion(7, HOST_ABORTED), whole(7, "a"));
    assertThat(named).containsExactly("100 a");
  }

  @Test
  void commandsThatCannotBeToldApartGetNoName() throws IOException {
    ran(100, 7, 0);
    ran(200, 7, 0);
    ran(300, 8, 0);
    read(START, whole(7, "a"), whole(7, "b"));
    read(START, setup(12, 8), stack(12, "c"), setup(12, 8), stack(12, "d"));
    assertThat(named).isEmpty();
  }

  @Test
  void aResumedKernelRepeatsTheIdsThatFollowedItsImage() throws IOException {
    ran(100, 7, 0);
    finder.accept(150, 0, new DriveEvent.Supply(false, "S4"));
    ran(200, 7, 0);
    read(START, whole(7, "a"));
    assertThat(named).containsExactly("200 a");
  }

  @Test
  void aTaskThatRanTheQueueForAnotherIsNoSender() throws IOException {
    ran(100, 7, 0);
    ran(200, 8, 0);
    ran(300, 9, 0);
    read(
        START,
        setup(12, 7),
        stack(12, "a"),
        setup(12, 8),
        stack(12, "a"),
        completion(7, 0),
        completion(8, 0),
        whole(9, "a").replace("blk_execute_rq", "blk_mq_run_work_fn"));
    assertThat(named).isEmpty();
  }

  @Test
  void aStackAfterLostLinesBelongsToNothing() throws IOException {
    ran(100, 7, 0);
    read(START, setup(12, 7), "CPU:0 [LOST 2 EVENTS]\n", stack(12, "a"), completion(7, 0));
    assertThat(named).isEmpty();
  }

  @Test
  void followsTheDriveToItsControllerAndIgnoresOthers() throws IOException {
    ran(100, 7, 0);
    read(
        START,
        entry(9, "console: nvme nvme0: pci function 0000:02:00.0"),
        whole(7, "other"),
        entry(9, "console: nvme nvme1: pci function 0000:01:00.0"),
        whole(7, "ours").replace("nvme0", "nvme1"));
    assertThat(named).containsExactly("100 ours");
  }

  private void ran(long nanos, int id, int status) {
    finder.accept(nanos, 0, new DriveEvent.FeatureCommand(true, 0xc, "apst", 1, status, id, 1));
  }

  private void read(String... parts) throws IOException {
    finder.read(new ByteArrayInputStream(String.join("", parts).getBytes(StandardCharsets.UTF_8)));
  }

  private static String whole(int id, String sender) {
    return setup(12, id) + stack(12, sender) + completion(id, 0);
  }

  private static String setup(int task, int id) {
    return entry(
        task,
        "nvme_setup_cmd: nvme0: qid=0, cmdid=%d, nsid=0, flags=0x0, meta=0x0, cmd=(nvme_admin_set_features fid=0xc, sv=0x0, cdw11=0x1)"
            .formatted(id));
  }

  private static String stack(int task, String... senders) {
    return entry(
        task,
        "<stack trace>\n => nvme_setup_cmd\n => blk_execute_rq\n => "
            + String.join("\n => ", senders));
  }

  private static String completion(int id, int status) {
    return entry(
        0,
        "nvme_complete_rq: nvme0: qid=0, cmdid=%d, res=0x0, retries=0, flags=0x0, status=%#x"
            .formatted(id, status));
  }

  private static String entry(int task, String text) {
    return "    kworker/u4:0-" + task + "      [000] .....     7.272270: " + text + "\n";
  }
}
