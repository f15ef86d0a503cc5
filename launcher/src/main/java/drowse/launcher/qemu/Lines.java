package drowse.launcher.qemu;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Every line between the host and one QEMU, by the names in {@link QemuCommand}. */
public final class Lines implements AutoCloseable {
  private final Map<String, Line> byName = new HashMap<>();

  private Lines() {}

  /** Listens in the folder for a QEMU that is yet to start. */
  public static Lines listenIn(Path folder, Consumer<IOException> failures) throws IOException {
    Lines lines = new Lines();
    try {
      for (String name : QemuCommand.LINES) {
        lines.byName.put(name, new Line(folder.resolve(name), failures));
      }
      return lines;
    } catch (IOException e) {
      lines.close();
      throw e;
    }
  }

  public Line get(String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  @Override
  public void close() throws IOException {
    for (Line line : byName.values()) {
      line.close();
    }
  }
}
