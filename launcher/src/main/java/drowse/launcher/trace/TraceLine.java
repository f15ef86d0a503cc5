package drowse.launcher.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import drowse.launcher.BadInputException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One line of a trace, or an object within it. A missing or odd value is refused by its place. */
public final class TraceLine {
  private static final Pattern WORD = Pattern.compile("[a-z0-9-]+");

  private final JsonObject json;
  private final String file;
  private final long number;

  TraceLine(JsonObject json, String file, long number) {
    this.json = json;
    this.file = file;
    this.number = number;
  }

  public long number() {
    return number;
  }

  public boolean has(String key) {
    return json.has(key) && !json.get(key).isJsonNull();
  }

  public Set<String> keys() {
    return json.keySet();
  }

  public String text(String key) {
    if (json.get(key) instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    throw wrong(key, "text");
  }

  /** The first word of the line's event. */
  public String type() {
    String word = text("type");
    if (!WORD.matcher(word).matches()) {
      throw wrong("type", "a word in lower case");
    }
    return word;
  }

  public boolean flag(String key) {
    if (json.get(key) instanceof JsonPrimitive value && value.isBoolean()) {
      return value.getAsBoolean();
    }
    throw wrong(key, "true or false");
  }

  public double decimal(String key) {
    if (json.get(key) instanceof JsonPrimitive value
        && value.isNumber()
        && Double.isFinite(value.getAsDouble())) {
      return value.getAsDouble();
    }
    throw wrong(key, "a number");
  }

  /** A whole number, zero or more. */
  public long count(String key) {
    return count(key, json.get(key));
  }

  /** A count below {@code size}. */
  public int index(String key, int size) {
    long index = count(key);
    if (index >= size) {
      throw wrong(key, "below " + size);
    }
    return (int) index;
  }

  public List<Long> counts(String key) {
    return items(key).stream().map(item -> count(key, item)).toList();
  }

  public List<String> texts(String key) {
    if (items(key).stream()
        .allMatch(item -> item instanceof JsonPrimitive value && value.isString())) {
      return items(key).stream().map(JsonElement::getAsString).toList();
    }
    throw wrong(key, "a list of texts");
  }

  public TraceLine object(String key) {
    return object(key, json.get(key));
  }

  public List<TraceLine> objects(String key) {
    return items(key).stream().map(item -> object(key, item)).toList();
  }

  public BadInputException error(String message) {
    return new BadInputException(file + ":" + number + ": " + message);
  }

  private long count(String key, @Nullable JsonElement element) {
    try {
      if (element instanceof JsonPrimitive value && value.isNumber()) {
        long count = value.getAsBigDecimal().longValueExact();
        if (count >= 0) {
          return count;
        }
      }
    } catch (ArithmeticException | NumberFormatException _) {
      // Refused below, like any other value that is no count.
    }
    throw wrong(key, "a whole number from 0");
  }

  private TraceLine object(String key, @Nullable JsonElement element) {
    if (element instanceof JsonObject object) {
      return new TraceLine(object, file, number);
    }
    throw wrong(key, "an object");
  }

  private List<JsonElement> items(String key) {
    if (json.get(key) instanceof JsonArray array) {
      return array.asList();
    }
    throw wrong(key, "a list");
  }

  private BadInputException wrong(String key, String expected) {
    return error("'" + key + "' " + (json.has(key) ? "must be " + expected : "is missing"));
  }
}
