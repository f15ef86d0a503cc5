package drowse.launcher.status;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import drowse.nvme.DriveStatus;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One value of the status, in each place where it appears.
 *
 * @param name of its key, or null if only the JSON has it
 */
record StatusRow(
    @Nullable String name,
    @Nullable Key key,
    @Nullable Place<JsonElement> json,
    @Nullable Place<String> text) {

  /** A dotted path in the JSON, or the label of a line of text. */
  record Place<T>(String name, Function<DriveStatus, T> value) {}

  static StatusRow of(String name, Key key) {
    return new StatusRow(name, key, null, null);
  }

  static StatusRow keyless(String path, Function<DriveStatus, JsonElement> value) {
    return new StatusRow(null, null, new Place<>(path, value), null);
  }

  /** A present value. */
  static StatusRow gauge(
      String name, String path, Quantity quantity, ToLongFunction<DriveStatus> value) {
    return of(name, new Key.Numeric(quantity, false, (now, _) -> value.applyAsLong(now.status())))
        .json(path, status -> new JsonPrimitive(value.applyAsLong(status)));
  }

  /** A value that only grows. */
  static StatusRow counter(
      String name, String path, Quantity quantity, ToLongFunction<DriveStatus> value) {
    return total(name, quantity, moment -> value.applyAsLong(moment.status()))
        .json(path, status -> new JsonPrimitive(value.applyAsLong(status)));
  }

  static StatusRow total(String name, Quantity quantity, ToLongFunction<Moment> value) {
    return of(name, Key.total(quantity, value));
  }

  /** The key has whole degrees, as the host reads them; the JSON has tenths. */
  static StatusRow temperature(String name, String path, ToDoubleFunction<DriveStatus> kelvin) {
    return gauge(
            name,
            path,
            Quantity.CELSIUS,
            s -> Math.round(kelvin.applyAsDouble(s)) - Units.ZERO_CELSIUS)
        .json(path, status -> new JsonPrimitive(Units.celsius(kelvin.applyAsDouble(status))));
  }

  static StatusRow flag(
      String name, String path, String ifTrue, String ifFalse, Predicate<DriveStatus> test) {
    return oneOf(name, List.of(ifTrue, ifFalse), status -> test.test(status) ? ifTrue : ifFalse)
        .json(path, status -> new JsonPrimitive(test.test(status)));
  }

  static <E> StatusRow word(
      String name, String path, E[] all, Function<E, String> word, Function<DriveStatus, E> value) {
    return oneOf(name, Stream.of(all).map(word).toList(), value.andThen(word))
        .json(path, status -> new JsonPrimitive(word.apply(value.apply(status))));
  }

  StatusRow json(String path, Function<DriveStatus, JsonElement> value) {
    return new StatusRow(name, key, new Place<>(path, value), text);
  }

  /** Gives the value a line of its own in {@code ctl status}. */
  StatusRow shown(String label, Function<DriveStatus, String> value) {
    return new StatusRow(name, key, json, new Place<>(label, value));
  }

  /** A member of an object that is null is left out. */
  void write(DriveStatus status, JsonObject root) {
    if (json == null) {
      return;
    }
    int dot = json.name.indexOf('.');
    JsonElement parent =
        dot < 0
            ? root
            : root.asMap().computeIfAbsent(json.name.substring(0, dot), _ -> new JsonObject());
    if (parent instanceof JsonObject object) {
      object.add(json.name.substring(dot + 1), json.value.apply(status));
    }
  }

  void show(DriveStatus status, BiConsumer<String, String> line) {
    if (text != null) {
      line.accept(text.name, text.value.apply(status));
    }
  }

  private static StatusRow oneOf(
      String name, List<String> known, Function<DriveStatus, String> value) {
    UnaryOperator<String> checked =
        typed ->
            known.stream()
                .filter(typed::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> Names.unknown(name + " value", typed, known));
    return of(name, new Key.Word(checked, value));
  }
}
