package drowse.launcher.twin;

import drowse.launcher.BadInputException;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What one block of a report says about a drive, or all the blocks of one drive. */
final class Findings {
  /** One value, and the line that gave it: zero in a binary file. */
  record Fact(Object value, int line) {}

  private static final Pattern REDACTED =
      Pattern.compile(
          "(?iU)\\W*+|[x*#]++|[<\\[(].*[>\\])]|.*(?:redacted|removed|hidden|censored).*");

  private final String source;
  private final Map<Field, Fact> fields = new EnumMap<>(Field.class);
  private final Map<String, Fact> settings = new LinkedHashMap<>();
  private final Map<String, Object> hints = new LinkedHashMap<>();
  private final PowerTable table = new PowerTable(this);
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean damaged;

  Findings(String source) {
    this.source = source;
  }

  /** Records a numeric field, or warns if it cannot be read. */
  void number(Field field, int line, LongSupplier value) {
    try {
      agree(
          fields,
          field,
          Names.of(field),
          new Fact(Numerals.unsigned(value.getAsLong(), field.bytes), line));
    } catch (IllegalArgumentException e) {
      warn(line, "%s is ignored: %s".formatted(Names.of(field), e.getMessage()));
    }
  }

  void text(Field field, int line, String printed) {
    String text = printed.strip().replace('\n', ' ');
    if (text.isEmpty() || REDACTED.matcher(text).matches()) {
      return;
    }
    if (text.length() > field.bytes || !text.equals(Numerals.printable(text))) {
      warn(
          line,
          "%s is ignored: '%s' is not %d ASCII characters or fewer"
              .formatted(Names.of(field), Numerals.printable(text), field.bytes));
    } else {
      agree(fields, field, Names.of(field), new Fact(text, line));
    }
  }

  /** Records a value that goes into the profile as it is, under its dotted key. */
  void setting(String key, int line, Object value) {
    agree(settings, key, key, new Fact(value, line));
  }

  /** Records a value to assume for a key, should nothing in the report state it. */
  void hint(String key, Object value) {
    hints.putIfAbsent(key, value);
  }

  /** Reads one row of the power table; a bad number in it refuses the report. */
  void row(long state, int line, Consumer<StateRow> reader) {
    if (state >= DriveProfile.MAX_STATES) {
      throw refusal(line, "a drive has at most 32 power states, and this is ps" + state);
    }
    table.found((int) state, line);
    try {
      reader.accept(new StateRow(this, (int) state, line));
    } catch (IllegalArgumentException e) {
      throw refusal(line, "the row of ps%d cannot be read: %s".formatted(state, e.getMessage()));
    }
  }

  private <K> void agree(Map<K, Fact> facts, K key, String name, Fact fact) {
    Fact earlier = facts.putIfAbsent(key, fact);
    if (earlier != null && !earlier.value.equals(fact.value)) {
      throw refusal(
          fact.line,
          "two different drives in one file: "
              + contrast(key, name, earlier, fact)
              + "; keep one drive's output");
    }
  }

  static String contrast(Object key, String name, Fact earlier, Fact later) {
    return "%s is '%s' here but '%s' on line %d"
        .formatted(name, show(key, later.value), show(key, earlier.value), earlier.line);
  }

  private static Object show(Object key, Object value) {
    return key instanceof Field field && field.notation == Field.Notation.HEX
        ? "%#x".formatted((Long) value)
        : value;
  }

  /** A line end inside a name may or may not stand for a space. */
  void warnOfOtherReading(Findings other) {
    fields.forEach(
        (field, fact) -> {
          Fact rival = other.fields.get(field);
          if (fact.value instanceof String && rival != null && !rival.value.equals(fact.value)) {
            warn(
                fact.line,
                "%s is broken across lines; it is taken as '%s' but could be '%s'"
                    .formatted(Names.of(field), fact.value, rival.value));
          }
        });
  }

  /** Adds what a later block of the same drive says, and this one does not. */
  void absorb(Findings later) {
    later.fields.forEach(fields::putIfAbsent);
    later.settings.forEach(settings::putIfAbsent);
    later.hints.forEach(hints::putIfAbsent);
    table.absorb(later.table);
    warnings.addAll(later.warnings);
    damaged |= later.damaged;
  }

  void forget(Field field) {
    fields.remove(field);
  }

  boolean isEmpty() {
    return fields.isEmpty() && settings.isEmpty() && table.isEmpty() && warnings.isEmpty();
  }

  int firstLine() {
    return Stream.concat(fields.values().stream(), settings.values().stream())
        .mapToInt(Fact::line)
        .min()
        .orElse(0);
  }

  PowerTable table() {
    return table;
  }

  /** A key's value, whether stated or assumed. */
  Optional<Object> value(String key) {
    Fact fact = settings.get(key);
    return Optional.ofNullable(fact == null ? hints.get(key) : fact.value);
  }

  Map<Field, Fact> fields() {
    return Collections.unmodifiableMap(fields);
  }

  Optional<Long> number(Field field) {
    return Optional.ofNullable(fields.get(field)).map(fact -> (Long) fact.value);
  }

  Optional<String> text(Field field) {
    return Optional.ofNullable(fields.get(field)).map(fact -> (String) fact.value);
  }

  Map<String, Fact> settings() {
    return Collections.unmodifiableMap(settings);
  }

  Map<String, Object> hints() {
    return Collections.unmodifiableMap(hints);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether some of the text made no sense, as when its lines were joined wrongly. */
  boolean isDamaged() {
    return damaged;
  }

  void warn(int line, String message) {
    damaged = true;
    note(line, message);
  }

  /** A warning that casts no doubt on how the text was read. */
  void note(int line, String message) {
    warnings.add(locate(line, message));
  }

  BadInputException refusal(int line, String cause) {
    return new BadInputException(locate(line, cause));
  }

  BadInputException cutRow(int line, Object state) {
    return refusal(line, "the row of ps" + state + " is cut short; paste the whole power table");
  }

  private String locate(int line, String message) {
    return source + (line == 0 ? "" : ":" + line) + ": " + message;
  }
}
