package drowse.launcher.qemu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import drowse.launcher.host.Waits;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a stand-in for QEMU, on a real socket. */
class QmpTest {
  @TempDir Path folder;
  private final BlockingQueue<Object> heard = new LinkedBlockingQueue<>();
  private Lines lines;
  private SocketChannel qemu;
  private BufferedReader requests;
  private Qmp qmp;

  @BeforeEach
  void connect() throws IOException {
    lines = Lines.listenIn(folder, _ -> {});
    qemu = SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve(QemuCommand.MONITOR)));
    requests = new BufferedReader(Channels.newReader(qemu, StandardCharsets.UTF_8));
    qmp = new Qmp(lines.get(QemuCommand.MONITOR));
    Waits.detach(
        "qmp", () -> qmp.read(event -> heard.add(List.of(event, qmp.runState())), heard::add));
    assertThat(requests.readLine()).contains("qmp_capabilities");
  }

  @AfterEach
  void close() throws IOException {
    qemu.close();
    lines.close();
  }

  @Test
  void aListenerGetsKnownEventsInOrderAndMayAskQuestions() throws Exception {
    say("{'event':'RTC_CHANGE'}\n{'event':'STOP'}\n{'event':'RESET'}");
    answer("'return':{'status':'internal-error'}");
    answer("'error':{'desc':'not now'}");

    assertThat(heard.take()).isEqualTo(List.of(Qmp.Event.STOP, Qmp.RunState.INTERNAL_ERROR));
    assertThat((Qmp.Refusal) heard.take()).hasMessage("QEMU refused query-status: not now");
  }

  @Test
  void aCommandEndsWhenQemuDiesInMidReply() throws Exception {
    FutureTask<JsonElement> command =
        new FutureTask<>(() -> qmp.execute("go", Map.of("to", "a\"b")));
    Thread.ofPlatform().start(command);
    assertThat(requests.readLine()).contains("\"arguments\":{\"to\":\"a\\\"b\"}");
    say("{'return':{'sta");
    qemu.close();

    assertThatThrownBy(command::get).hasCauseInstanceOf(IOException.class);
  }

  private void answer(String member) throws IOException {
    JsonElement id = JsonParser.parseString(requests.readLine()).getAsJsonObject().get("id");
    say("{" + member + ",'id':" + id + "}");
  }

  private void say(String json) throws IOException {
    qemu.write(StandardCharsets.UTF_8.encode(json.replace('\'', '"') + "\n"));
  }
}
