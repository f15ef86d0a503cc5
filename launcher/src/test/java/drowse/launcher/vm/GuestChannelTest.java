package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.control.Reply;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Lines;
import drowse.launcher.qemu.QemuCommand;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuestChannelTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "256, 1, true",
    "257, 1, false",
    "2, 32768, true",
    "2, 32769, false",
    "1, 65537, false"
  })
  void aRequestPastALimitIsKnownAsCutAndTheNextIsStillRead(int words, int length, boolean whole)
      throws IOException {
    String name = QemuCommand.CHANNELS.getFirst();
    try (Lines lines = Lines.listenIn(folder, _ -> {});
        SocketChannel guest =
            SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve(name)))) {
      GuestChannel channel = new GuestChannel(lines.get(name));
      Waits.detach("channel", () -> channel.serve((_, all) -> new Reply(0, "" + all, "")));
      BufferedReader replies =
          new BufferedReader(Channels.newReader(guest, StandardCharsets.UTF_8));

      send(guest, "1.1", Collections.nCopies(words, "x".repeat(length)));
      assertThat(replies.readLine()).isEqualTo("1.1 0 =" + whole + " = end");
      send(guest, "1.2", List.of("status"));
      assertThat(replies.readLine()).isEqualTo("1.2 0 =true = end");
    }
  }

  private static void send(SocketChannel guest, String id, List<String> words) throws IOException {
    String request = id + "\0" + (words.size() + 1) + "\0ctl\0" + String.join("\0", words) + "\0";
    guest.write(StandardCharsets.UTF_8.encode(request));
  }
}
