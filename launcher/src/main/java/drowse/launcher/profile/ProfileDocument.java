package drowse.launcher.profile;

import drowse.launcher.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A profile's values by dotted key, over those it extends, each with the line it came from. */
final class ProfileDocument {
  private static final Pattern CONTROL_CHARACTER = Pattern.compile("[\\p{Cntrl}&&[^\\t\\r\\n]]");

  private record Entry(Object value, int line) {}

  private final String source;
  private final Map<String, Entry> own = new HashMap<>();
  private @Nullable ProfileDocument base;

  private ProfileDocument(String source) {
    this.source = source;
  }

  static ProfileDocument parse(String text, String source) {
    ProfileDocument settings = new ProfileDocument(source);
    TomlParseResult document = settings.document(text);
    if (document.hasErrors()) {
      TomlParseError first = document.errors().getFirst();
      throw settings.errorAt(lineOf(first.position()), "not valid TOML: " + first.getMessage());
    }
    // A newer format's keys would otherwise be reported as typing mistakes.
    if (document.get("format") instanceof Long version && version > ProfileKeys.FORMAT_VERSION) {
      throw settings.errorAt(
          lineOf(document.inputPositionOf("format")),
          "format %d needs a newer Drowse; this one reads format %d"
              .formatted(version, ProfileKeys.FORMAT_VERSION));
    }
    settings.add(ProfileKeys.TOP, document);
    return settings;
  }

  private TomlParseResult document(String text) {
    Matcher control = CONTROL_CHARACTER.matcher(text);
    if (control.find()) {
      throw errorAt(
          (int) text.substring(0, control.end()).lines().count(),
          "not valid TOML: it has the control character 0x%02x"
              .formatted((int) control.group().charAt(0)));
    }
    try {
      return Toml.parse(text);
    } catch (AssertionError | RuntimeException e) {
      // The parser can trip over its own recovery from an error.
      throw new BadInputException(source + ": not valid TOML", e);
    }
  }

  private void add(String table, TomlTable values) {
    for (Map.Entry<String, Object> item : values.entrySet()) {
      String key = item.getKey();
      int line = lineOf(values.inputPositionOf(List.of(key)));
      if (table.equals(ProfileKeys.TOP) && ProfileKeys.isTable(key)) {
        if (!(item.getValue() instanceof TomlTable inner)) {
          throw errorAt(line, "'%s' is a table: write [%s] above its keys".formatted(key, key));
        }
        own.put(key, new Entry(inner, line));
        add(key, inner);
      } else {
        at(line, "", () -> checked(table, key));
        own.put(
            table.equals(ProfileKeys.TOP) ? key : table + "." + key,
            new Entry(item.getValue(), line));
      }
    }
  }

  private static String checked(String table, String key) {
    ProfileKeys.check(table, key);
    return key;
  }

  void extend(ProfileDocument other) {
    base = other;
  }

  /** Whether this file sets the key, rather than inheriting it. */
  boolean sets(String key) {
    return own.containsKey(key);
  }

  boolean has(String key) {
    return sets(key) || (base != null && base.has(key));
  }

  /** The states that have a table in this file, in order. */
  IntStream ownStates() {
    return own.keySet().stream().flatMapToInt(key -> ProfileKeys.stateOf(key).stream()).sorted();
  }

  <T> Optional<T> find(String key, Function<Object, T> parser) {
    Entry entry = own.get(key);
    if (entry == null) {
      return base == null ? Optional.empty() : base.find(key, parser);
    }
    return Optional.of(at(entry.line, key + ": ", () -> parser.apply(entry.value)));
  }

  <T> Optional<T> find(ProfileKey<?, T> key) {
    return find(key.path(), key.form().parser());
  }

  <T> T get(ProfileKey<?, T> key) {
    return find(key).orElseGet(key::byDefault);
  }

  <T> T get(String key, Function<Object, T> parser, T fallback) {
    return find(key, parser).orElse(fallback);
  }

  /** Each item of an array; a bad one is reported on its own line. */
  <T> List<T> list(String key, Function<Object, T> parser) {
    Entry entry = own.get(key);
    if (entry == null) {
      return base == null ? List.of() : base.list(key, parser);
    }
    if (!(entry.value instanceof TomlArray array)) {
      throw errorAt(entry.line, key + ": expected a list such as [\"one\", \"two\"]");
    }
    return IntStream.range(0, array.size())
        .mapToObj(i -> at(lineOf(array.inputPositionOf(i)), "", () -> parser.apply(array.get(i))))
        .toList();
  }

  /** An error on the line of the first of the keys that this file sets. */
  BadInputException error(String cause, String... keys) {
    return new BadInputException(locate(cause, List.of(keys)));
  }

  String locate(String cause, List<String> keys) {
    Stream<String> tables = keys.stream().map(key -> key.replaceFirst("\\..*", ""));
    int line =
        Stream.of(keys.stream(), tables, Stream.of("extends"))
            .flatMap(Function.identity())
            .map(own::get)
            .filter(Objects::nonNull)
            .mapToInt(Entry::line)
            .findFirst()
            .orElse(1);
    String inherited =
        keys.stream().filter(key -> has(key) && !sets(key)).collect(Collectors.joining(" and "));
    String note =
        base == null || inherited.isEmpty()
            ? ""
            : " (%s sets %s)".formatted(base.source, inherited);
    return source + ":" + line + ": " + cause + note;
  }

  private <T> T at(int line, String prefix, Supplier<T> action) {
    try {
      return action.get();
    } catch (IllegalArgumentException e) {
      throw errorAt(line, prefix + e.getMessage());
    }
  }

  private BadInputException errorAt(int line, String cause) {
    return new BadInputException(source + ":" + line + ": " + cause);
  }

  private static int lineOf(@Nullable TomlPosition position) {
    return position == null ? 1 : position.line();
  }
}
