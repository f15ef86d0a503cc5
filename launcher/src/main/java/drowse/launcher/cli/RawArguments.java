package drowse.launcher.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The bytes of the JVM's last arguments, which Java decodes with loss outside a UTF-8 locale. */
final class RawArguments {
  private RawArguments() {}

  /** The bytes that these words, the last of the command line, were given as. */
  static List<byte[]> of(List<String> words) {
    List<String> all = processArguments();
    List<String> last = all.subList(Math.max(0, all.size() - words.size()), all.size());
    boolean same = skeletons(last).equals(skeletons(words));
    return same
        ? last.stream().map(word -> word.getBytes(StandardCharsets.ISO_8859_1)).toList()
        : words.stream().map(word -> word.getBytes(StandardCharsets.UTF_8)).toList();
  }

  private static List<String> processArguments() {
    try {
      String line = Files.readString(Path.of("/proc/self/cmdline"), StandardCharsets.ISO_8859_1);
      List<String> words = List.of(line.split("\0", -1));
      return words.subList(0, words.size() - 1);
    } catch (IOException _) {
      return List.of();
    }
  }

  /** What survives any decoding: the ASCII. */
  private static List<String> skeletons(List<String> words) {
    return words.stream().map(word -> word.replaceAll("\\P{ASCII}", "")).toList();
  }
}
