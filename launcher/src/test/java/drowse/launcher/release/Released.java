package drowse.launcher.release;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Files that the first release wrote. They are never written again. */
final class Released {
  private Released() {}

  static String text(String name) throws IOException {
    try (InputStream in = Released.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  static Path copy(String name, Path folder) throws IOException {
    return Files.writeString(folder.resolve(name), text(name));
  }

  /** Whether all of the old value is in the new one, whose objects may have more keys. */
  static boolean isKept(JsonElement old, JsonElement now) {
    if (old instanceof JsonObject before && now instanceof JsonObject after) {
      return before.keySet().stream().allMatch(key -> isKept(before.get(key), after.get(key)));
    }
    if (old instanceof JsonArray before && now instanceof JsonArray after) {
      return firstLost(before.asList(), after.asList()).isEmpty();
    }
    return old.equals(now);
  }

  /** The first old item that the new ones lack, or have out of order. */
  static Optional<JsonElement> firstLost(List<JsonElement> old, List<JsonElement> now) {
    Iterator<JsonElement> rest = now.iterator();
    for (JsonElement item : old) {
      do {
        if (!rest.hasNext()) {
          return Optional.of(item);
        }
      } while (!isKept(item, rest.next()));
    }
    return Optional.empty();
  }
}
