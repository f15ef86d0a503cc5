package drowse.launcher.vm;

import drowse.launcher.board.Board;
import drowse.launcher.board.SleepMode;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Qmp;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** Watches a user's own QEMU through its QMP socket, so that the board loses power in S3. */
public final class SleepFollower {
  private static final Duration RETRY = Duration.ofMillis(250);

  private record Connection(SocketChannel channel) implements Qmp.Wire {
    @Override
    public InputStream input() {
      return Channels.newInputStream(channel);
    }

    @Override
    public void send(String text) throws IOException {
      Channels.newOutputStream(channel).write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private final Board board;
  private boolean asleep;

  private SleepFollower(Board board) {
    this.board = board;
  }

  /** Follows each QEMU that comes to listen at the socket, until the board stops. */
  public static void start(Path socket, Board board, Consumer<String> messages) {
    Waits.detach(
        "qmp-follower",
        () -> {
          do {
            new SleepFollower(board).follow(socket, messages);
          } while (!Waits.finishes(board.stopped(), RETRY));
        });
  }

  private void follow(Path socket, Consumer<String> messages) {
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      messages.accept("following the guest's sleep through " + socket);
      new Qmp(new Connection(channel)).read(this::onEvent, _ -> {});
    } catch (IOException _) {
      // No QEMU is there yet, or any longer.
    }
  }

  private void onEvent(Qmp.Event event) {
    if (event == Qmp.Event.SUSPEND) {
      asleep = true;
      board.record(new DriveEvent.HostSleep(Names.of(SleepMode.DEEP), true));
      board.sleep(SleepMode.DEEP);
    } else if (asleep && (event == Qmp.Event.WAKEUP || event == Qmp.Event.RESET)) {
      asleep = false;
      board.wake(SleepMode.DEEP);
      board.record(new DriveEvent.HostSleep(Names.of(SleepMode.DEEP), false));
    }
  }
}
