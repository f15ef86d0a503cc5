package drowse.launcher.qemu;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** QEMU's machine protocol, QMP. */
public final class Qmp {
  private final Line line;

  public Qmp(Line line) {
    this.line = line;
  }

  /** Reads to the end, passing on each event's name, and each run state that was asked for. */
  public void read(Consumer<String> listener) throws IOException {
    execute("qmp_capabilities");
    var in = new BufferedReader(new InputStreamReader(line.input(), StandardCharsets.UTF_8));
    for (String text = in.readLine(); text != null; text = in.readLine()) {
      if (text.endsWith("}") && (text.contains("\"event\"") || text.contains("\"status\""))) {
        JsonObject message = JsonParser.parseString(text).getAsJsonObject();
        JsonElement name =
            message.get("return") instanceof JsonObject answer
                ? answer.get("status")
                : message.get("event");
        if (name != null) {
          listener.accept(name.getAsString());
        }
      }
    }
  }

  public void execute(String command) throws IOException {
    line.send("{\"execute\":\"" + command + "\"}\n");
  }
}
