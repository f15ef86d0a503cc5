package drowse.launcher.control;

import drowse.nvme.text.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The words after a verb. Whatever the verb does not take is refused by {@link #end}. */
final class Arguments {
  private static final List<String> VALUE_OPTIONS = List.of("--since", "--within");
  private static final List<String> OPTIONS = List.of("--since", "--within", "--json");

  private final Deque<String> words = new ArrayDeque<>();
  private final Map<String, String> options = new LinkedHashMap<>();

  Arguments(List<String> all) {
    for (Iterator<String> rest = all.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (word.startsWith("--")) {
        readOption(word, rest);
      } else {
        words.add(word);
      }
    }
  }

  /** The next word; {@code what} names it if it is missing. */
  String next(String what) {
    String word = words.poll();
    if (word == null) {
      throw new IllegalArgumentException("missing " + what + "; 'drowse ctl help' shows the usage");
    }
    return word;
  }

  /** All the words that are left: at least one. */
  List<String> rest(String what) {
    List<String> rest = new ArrayList<>(List.of(next(what)));
    rest.addAll(words);
    words.clear();
    return rest;
  }

  /** The rest as one quantity, so that "50 mW" needs no quotes. */
  String value(String what) {
    return String.join(" ", rest(what));
  }

  Optional<String> option(String name) {
    return Optional.ofNullable(options.remove(name));
  }

  void end() {
    if (!words.isEmpty()) {
      throw new IllegalArgumentException("unexpected '" + words.getFirst() + "'");
    }
    if (!options.isEmpty()) {
      throw new IllegalArgumentException(
          options.keySet().iterator().next() + " does not apply here");
    }
  }

  private void readOption(String word, Iterator<String> rest) {
    String[] parts = word.split("=", 2);
    String name = parts[0];
    String value = "";
    if (VALUE_OPTIONS.contains(name)) {
      if (parts.length == 1 && !rest.hasNext()) {
        throw new IllegalArgumentException(name + " needs a value");
      }
      value = parts.length == 2 ? parts[1] : rest.next();
    } else if (!OPTIONS.contains(word)) {
      throw Names.unknown("option", word, OPTIONS);
    }
    if (options.put(name, value) != null) {
      throw new IllegalArgumentException(name + " is given twice");
    }
  }
}
