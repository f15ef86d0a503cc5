package drowse.launcher.events;

import drowse.nvme.text.Names;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matches the first words of an event's line. A {@code *} stands for any part of one word. */
public final class EventPattern {
  private final String text;
  private final List<String> words;

  /** Refuses a pattern that no event of this drive could match, as far as that can be known. */
  public EventPattern(String text, int stateCount) {
    this.text = text.strip();
    words = split(this.text);
    List<EventType> types = Stream.of(EventType.values()).filter(t -> fits(0, t.word())).toList();
    if (types.isEmpty()) {
      List<String> known =
          Stream.of(EventType.values()).filter(EventHistory::keeps).map(EventType::word).toList();
      throw new IllegalArgumentException(
          Names.unknown("event type", words.getFirst(), known).getMessage()
              + "\n(a pattern of several words needs quotes)");
    }
    if (types.stream().noneMatch(EventHistory::keeps)) {
      throw new IllegalArgumentException(
          "'"
              + words.getFirst()
              + "' events are only in traces; use the keys reads and writes, or expect-log");
    }
    if (types.size() == 1) {
      checkWords(types.getFirst().vocabulary(stateCount));
    }
  }

  public boolean matches(String line) {
    List<String> actual = split(line);
    return actual.size() >= words.size()
        && IntStream.range(0, words.size()).allMatch(i -> fits(i, actual.get(i)));
  }

  public boolean concerns(EventType type) {
    return fits(0, type.word());
  }

  @Override
  public String toString() {
    return "'" + text + "'";
  }

  private void checkWords(List<List<String>> vocabulary) {
    for (int i = 1; i < words.size(); i++) {
      int position = i;
      List<String> known = vocabulary.get(Math.min(i, vocabulary.size()) - 1);
      if (known.isEmpty()) {
        continue;
      }
      if (i > vocabulary.size()) {
        throw new IllegalArgumentException(
            "pattern " + this + " has more words than such an event");
      }
      if (known.stream().noneMatch(word -> fits(position, word))) {
        throw new IllegalArgumentException(
            "pattern " + this + ": " + Names.unknown("word", words.get(i), known).getMessage());
      }
    }
  }

  /** Takes each literal part at its first place, which never needs to backtrack. */
  private boolean fits(int position, String actual) {
    String word = actual.toLowerCase(Locale.ROOT);
    String[] parts = words.get(position).toLowerCase(Locale.ROOT).split("\\*", -1);
    if (parts.length == 1 || !word.startsWith(parts[0])) {
      return word.equals(parts[0]);
    }
    int from = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      int found = word.indexOf(parts[i], from);
      if (found < 0) {
        return false;
      }
      from = found + parts[i].length();
    }
    return word.substring(from).endsWith(parts[parts.length - 1]);
  }

  private static List<String> split(String line) {
    return List.of(line.split("\\s+", -1));
  }
}
