package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuestOutputTest {
  @Test
  void outputEndsAtTheMarkWhereverAReadSplitsIt() throws IOException {
    String output = "\0\377\036\036en\036end-marX\036";
    byte[] stream =
        ("one\036end-mark," + output + "\036end-mark. from a process left behind")
            .getBytes(StandardCharsets.ISO_8859_1);
    for (int split = 0; split <= stream.length; split++) {
      InputStream in =
          new SequenceInputStream(
              new ByteArrayInputStream(stream, 0, split),
              new ByteArrayInputStream(stream, split, stream.length - split));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      List<Integer> passed = new ArrayList<>();
      assertThat(MarkedOutput.copy(in, out, "end-mark", () -> passed.add(out.size()))).isEmpty();
      assertThat(passed).containsExactly(3);
      assertThat(out.toString(StandardCharsets.ISO_8859_1))
          .as("split at %d", split)
          .isEqualTo("one" + output);
    }
  }

  @Test
  void aReaderWhoLeftIsNoticed() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    assertThat(MarkedOutput.copy(new ByteArrayInputStream(new byte[1]), closed, "end", () -> {}))
        .isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "'[    4.100000] ', 'WARNING: CPU: 0 PID: 1 at drivers/nvme/host/pci.c:1', true",
    "'[    4.100000][  T123] ', 'BUG: kernel NULL pointer dereference', true",
    "'[12345.100000] ', 'INFO: task fio:90 blocked for more than 120 seconds.', true",
    "'', 'BUG nvme-prp (Tainted: G    B): Right Redzone overwritten', true",
    "'', 'INFO: trying to register non-static key.', true",
    "'', 'NMI watchdog: Watchdog detected hard LOCKUP on cpu 0', true",
    "'', 'watchdog: CPU1: Watchdog detected hard LOCKUP on cpu 0', true",
    "'', 'divide error: 0000 [#1] PREEMPT SMP', true",
    "'', 'pagealloc: memory corruption', true",
    "'', 'kmemleak: 2 new suspected memory leaks (see /sys/kernel/debug/kmemleak)', true",
    "'', 'nvme 0000:01:00.0: PM: **** DPM device timeout ****', true",
    "'', 'note: kworker/0:1[9] exited with preempt_count 1', true",
    "'', 'INFO: NMI handler (perf_event_nmi_handler) took too long to run', false",
    "'', 'traps: fio[90] general protection fault ip:4010 sp:7ffd', false",
    "'', 'sysrq: Show Blocked State', false",
    "'', 'Kernel panic - not syncing: Attempted to kill init!', true",
    "'[    4.100000] ', 'nvme nvme0: I/O tag 1 timeout, aborting', false",
    "'[    4.100000] ', 'Spectre V2 : WARNING: Unprivileged eBPF is enabled', false"
  })
  void tellsAKernelWarningFromAnOrdinaryMessage(String stamp, String message, boolean warns)
      throws IOException {
    assertThat(read(stamp + message + "\r\n").warnings())
        .isEqualTo(warns ? List.of(message) : List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "'Out of memory: Killed process 97 (dd)', true",
    "'init: page allocation failure: order:0, mode:0x920(GFP_ATOMIC)', true",
    "'PM: hibernation: resume failed (-12)', true",
    "'PM: hibernation: resume failed (-5)', false",
    "'fio: page allocation failure: order:9, mode:0x40cc0(GFP_KERNEL)', false",
    "'Memory cgroup out of memory: Killed process 97 (dd)', false"
  })
  void noticesThatTheWholeGuestHasNoMemoryLeft(String message, boolean out) throws IOException {
    assertThat(read("[    2.100000] " + message + "\n").ranOutOfMemory()).isEqualTo(out);
  }

  @ParameterizedTest
  @CsvSource({
    "'RIP: 0010:nvme_configure_apst+0x2d/0x300', true",
    "' nvme_probe.cold+0x1a/0x90', true",
    "' __nvme_submit_sync_cmd+0x1a/0x90 [nvme_core]', true",
    "' ? nvme_probe+0x1a/0x90', false",
    "' nvmem_register+0x1a/0x90', false",
    "'Modules linked in: nvme nvme_core', false"
  })
  void findsTheDriverInAStackTrace(String message, boolean found) throws IOException {
    assertThat(read("[    2.100000] " + message + "\n").showedDriverOnStack()).isEqualTo(found);
  }

  @Test
  void keepsTheConsolesEndWithItsUnfinishedLine() throws IOException {
    assertThat(read("x".repeat(100_000) + "\nline".repeat(23) + "\ncut sh").tail())
        .hasSize(25)
        .startsWith("x".repeat(4096))
        .endsWith("cut sh");
    assertThat(read("first\n" + "line\n".repeat(25)).tail()).containsOnly("line");
  }

  @Test
  void aScriptsLineIsItsOwnAndNotABackgroundJobs() throws IOException {
    ScriptProgress progress = new ScriptProgress();
    String trace = "\0361 0 set -e\n\0364 77 echo 'a \036 b'\n\0362 0 sleep 1\n\036\0369";
    progress.read(new ByteArrayInputStream(trace.getBytes(StandardCharsets.UTF_8)));
    assertThat(progress.lines()).containsExactly(4);
  }

  @Test
  void aFunctionsLineFollowsTheLastOneAtTheTop() throws IOException {
    ScriptProgress progress = new ScriptProgress();
    String trace = "\0369 0 false\n\0369 0 cleanup\n\0363 0f rm x\n\0364 0f rm y\n";
    progress.read(new ByteArrayInputStream(trace.getBytes(StandardCharsets.UTF_8)));
    assertThat(progress.lines()).containsExactly(9, 4);
  }

  private static Console read(String text) throws IOException {
    Console console = new Console();
    console.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), _ -> {});
    return console;
  }
}
