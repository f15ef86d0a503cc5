package drowse.launcher.drive;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The bytes of a state file, as docs/serve.md promises them. */
public final class StateFormat {
  static final int VERSION = 1;
  private static final String NAME = "drowse-state";

  private StateFormat() {}

  public static byte[] write(DriveProfile profile, RetainedState state) {
    JsonObject values = new JsonObject();
    state
        .values()
        .forEach(
            (name, numbers) -> {
              JsonArray list = new JsonArray();
              numbers.forEach(list::add);
              values.add(name, list);
            });
    JsonObject json = new JsonObject();
    json.addProperty("format", NAME);
    json.addProperty("version", VERSION);
    json.addProperty("model", profile.identity().model());
    json.addProperty("serial", profile.identity().serial());
    json.addProperty("power_states", profile.states().size());
    json.add("values", values);
    json.addProperty("crc32", checksum(json));
    return (json + "\n").getBytes(StandardCharsets.UTF_8);
  }

  /** Throws {@link IllegalArgumentException} with words that can follow the file's name. */
  public static RetainedState read(byte[] bytes, DriveProfile profile) {
    JsonObject json = parse(new String(bytes, StandardCharsets.UTF_8));
    long version = number(json.get("version"), "version");
    if (version > VERSION) {
      throw new IllegalArgumentException(
          "has the newer format version %s; this Drowse reads version %s"
              .formatted(version, VERSION));
    }
    if (!text(json.remove("crc32"), "crc32").equals(checksum(json)) || version != VERSION) {
      throw damaged("its checksum does not match");
    }
    String owner =
        describe(
            text(json.get("model"), "model"),
            text(json.get("serial"), "serial"),
            number(json.get("power_states"), "power_states"));
    String drive =
        describe(profile.identity().model(), profile.identity().serial(), profile.states().size());
    if (!owner.equals(drive)) {
      throw new IllegalArgumentException("belongs to another drive, " + owner + ", not " + drive);
    }
    return values(json.get("values"));
  }

  static IllegalArgumentException damaged(String cause) {
    return new IllegalArgumentException("is damaged: " + cause);
  }

  private static JsonObject parse(String text) {
    if (text.isBlank()) {
      throw damaged("it is empty");
    }
    try {
      if (JsonParser.parseString(text) instanceof JsonObject json
          && new JsonPrimitive(NAME).equals(json.get("format"))) {
        return json;
      }
    } catch (JsonParseException _) {
      if (text.contains(NAME)) {
        throw damaged("it is cut short or garbled");
      }
    }
    throw new IllegalArgumentException("is damaged, or is not a Drowse state file");
  }

  private static RetainedState values(@Nullable JsonElement element) {
    if (!(element instanceof JsonObject json)) {
      throw malformed("values");
    }
    Map<String, List<Long>> values = new HashMap<>();
    for (String name : json.keySet()) {
      if (!(json.get(name) instanceof JsonArray list)) {
        throw malformed(name);
      }
      values.put(name, list.asList().stream().map(item -> number(item, name)).toList());
    }
    return new RetainedState(values);
  }

  /** Of the compact form, so that a change of spacing or line ends does no harm. */
  private static String checksum(JsonObject json) {
    CRC32 crc = new CRC32();
    crc.update(json.toString().getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  private static String describe(String model, String serial, long states) {
    return "'%s' (serial %s, %s power states)".formatted(model, serial, states);
  }

  private static String text(@Nullable JsonElement element, String key) {
    if (element instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    throw malformed(key);
  }

  private static long number(@Nullable JsonElement element, String key) {
    if (!(element instanceof JsonPrimitive value && value.isNumber())) {
      throw malformed(key);
    }
    try {
      return Long.parseLong(value.getAsString());
    } catch (NumberFormatException _) {
      throw malformed(key);
    }
  }

  private static IllegalArgumentException malformed(String key) {
    return damaged("'" + key + "' is missing or malformed");
  }
}
