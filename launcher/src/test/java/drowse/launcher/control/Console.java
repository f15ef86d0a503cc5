package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.events.EventHistory;
import drowse.nvme.DriveControl;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.TestProfiles;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The verbs on a drive with a hand-driven clock, whose host has enabled it. */
final class Console implements AutoCloseable {
  final EventHistory history = new EventHistory();
  final DirectBus bus = new DirectBus(TestProfiles.full(), history);
  final NvmeHost host = new NvmeHost(bus).start();
  private final Controls controls =
      new Controls(
          new DriveAccess() {
            @Override
            public <T> T call(Function<DriveControl, T> action) {
              return action.apply(bus.drive);
            }
          },
          history);

  /** PS0 to PS3 after 100 ms, and on to PS4 after 2 s. */
  void enableApst() {
    host.setApst(100 << 8 | 3 << 3, 0, 0, 2000 << 8 | 4 << 3).ok();
  }

  /** Splits the line as a shell would, with single quotes only. */
  Reply run(String line) {
    return controls.execute(
        Pattern.compile("'([^']*)'|\\S+")
            .matcher(line)
            .results()
            .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
            .toList());
  }

  /** The output of a verb that must succeed. */
  String ok(String line) {
    Reply reply = run(line);
    assertThat(reply.err()).as(line).isEmpty();
    assertThat(reply.exitCode()).as(line).isZero();
    return reply.out().strip();
  }

  /** The message of a verb that must end with this code. */
  String fails(int exitCode, String line) {
    Reply reply = run(line);
    assertThat(reply.exitCode()).as("%s: %s", line, reply).isEqualTo(exitCode);
    assertThat(reply.out()).isEmpty();
    return reply.err();
  }

  @Override
  public void close() {
    bus.close();
  }
}
