package drowse.launcher.status;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import drowse.nvme.DriveStatus;
import drowse.nvme.power.AddedLatency;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A drive's status as JSON, for {@code ctl status --json} and a trace's closing line. */
public final class StatusJson {
  private static final int VERSION = 1;

  private StatusJson() {}

  public static JsonObject of(DriveProfile profile, DriveStatus status) {
    JsonObject json = new JsonObject();
    json.addProperty("version", VERSION);
    json.addProperty("profile", profile.name());
    StatusKeys.PRESENT.forEach(row -> row.write(status, json));
    addTotals(json, status);
    return json;
  }

  /** Adds all that accumulates over a run. */
  public static void addTotals(JsonObject json, DriveStatus status) {
    StatusKeys.TOTALS.forEach(row -> row.write(status, json));
  }

  public static <T> JsonArray array(List<T> items, Function<T, JsonObject> convert) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(convert.apply(item)));
    return array;
  }

  public static JsonObject object(Map<String, Long> numbers) {
    JsonObject json = new JsonObject();
    numbers.forEach(json::addProperty);
    return json;
  }

  public static JsonObject apstEntry(DriveStatus.ApstEntry entry) {
    JsonObject json = new JsonObject();
    json.addProperty("from", entry.from());
    json.addProperty("to", entry.to());
    json.addProperty("idle_ms", entry.idleMillis());
    return json;
  }

  static JsonObject account(DriveStatus.Account account) {
    JsonObject json = new JsonObject();
    json.addProperty("name", account.name());
    json.addProperty("time_ns", account.nanos());
    json.addProperty("entries", account.entries());
    json.addProperty("energy_uj", account.microjoules());
    return json;
  }

  static JsonObject guesses(DriveStatus status) {
    JsonObject json = new JsonObject();
    json.addProperty("energy_uj", status.guesses().microjoules());
    json.add("figures", object(status.guesses().byFigure()));
    json.add("accounts", object(status.guesses().byAccount()));
    return json;
  }

  static JsonObject latencyBin(AddedLatency.Bin bin) {
    JsonObject json = new JsonObject();
    json.addProperty("longest_ns", bin.longestNanos());
    json.addProperty("commands", bin.commands());
    return json;
  }

  static JsonArray bins(DriveStatus.Measurement log) {
    JsonArray bins = new JsonArray();
    log.bins().forEach(bins::add);
    return bins;
  }

  static JsonObject ruleBreaks(DriveStatus status) {
    JsonObject rules = new JsonObject();
    new TreeMap<>(status.rulesBroken())
        .forEach((rule, count) -> rules.addProperty(Names.of(rule), count));
    return rules;
  }

  static JsonObject fault(DriveStatus.FaultStatus fault) {
    JsonObject json = new JsonObject();
    json.addProperty("fault", fault.fault());
    json.addProperty("firings", fault.firings());
    json.addProperty("active", fault.active());
    return json;
  }
}
