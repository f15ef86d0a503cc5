package drowse.launcher.status;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import drowse.launcher.events.EventDescription;
import drowse.nvme.DriveStatus;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A drive's status as JSON, for {@code ctl status --json} and a trace's closing line. */
public final class StatusJson {
  private static final int VERSION = 1;

  private StatusJson() {}

  public static JsonObject of(DriveProfile profile, DriveStatus status) {
    JsonObject json = new JsonObject();
    json.addProperty("version", VERSION);
    json.addProperty("profile", profile.name());
    json.addProperty("time_ns", status.nanos());
    json.addProperty("energy_uj", status.microjoules());
    json.addProperty("powered", status.powered());
    json.addProperty("d_state", status.deviceState().label());
    json.addProperty("aspm", status.aspmEnabled());
    json.addProperty("controller", Names.of(status.controller()));
    json.addProperty("io_queues", status.ioQueues());
    json.addProperty("power_state", status.powerState() - status.hiddenStates());
    json.addProperty("hidden_states", status.hiddenStates());
    json.addProperty("settled", status.settled());
    json.addProperty("power_uw", status.microwatts());
    json.addProperty("power_limit_uw", status.powerLimitMicrowatts());
    json.addProperty("temperature_c", EventDescription.celsius(status.kelvin()));
    json.addProperty("ambient_c", EventDescription.celsius(status.ambientKelvin()));
    json.addProperty("temperature_warning", status.temperatureWarning());
    json.addProperty("throttle", status.throttleLevel());
    json.addProperty("host_memory_bytes", status.hostMemoryBytes());
    json.addProperty("apst", status.apst().enabled());
    json.add("apst_table", array(status.apst().entries(), StatusJson::apstEntry));
    addTotals(json, status);
    return json;
  }

  /** Adds all that accumulates over a run. */
  public static void addTotals(JsonObject json, DriveStatus status) {
    json.add("accounts", array(status.accounts(), StatusJson::account));
    json.add("measurement", measurement(status.measurement()));
    json.add("counters", counters(status.counters()));
    json.add("faults", array(status.faults(), StatusJson::fault));
    JsonObject rules = new JsonObject();
    new TreeMap<>(status.rulesBroken())
        .forEach((rule, count) -> rules.addProperty(Names.of(rule), count));
    json.add("rule_breaks", rules);
  }

  public static <T> JsonArray array(List<T> items, Function<T, JsonObject> convert) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(convert.apply(item)));
    return array;
  }

  private static JsonObject apstEntry(DriveStatus.ApstEntry entry) {
    JsonObject json = new JsonObject();
    json.addProperty("from", entry.from());
    json.addProperty("to", entry.to());
    json.addProperty("idle_ms", entry.idleMillis());
    return json;
  }

  private static JsonObject account(DriveStatus.Account account) {
    JsonObject json = new JsonObject();
    json.addProperty("name", account.name());
    json.addProperty("time_ns", account.nanos());
    json.addProperty("entries", account.entries());
    json.addProperty("energy_uj", account.microjoules());
    return json;
  }

  private static JsonElement measurement(DriveStatus.@Nullable Measurement log) {
    if (log == null) {
      return JsonNull.INSTANCE;
    }
    JsonObject json = new JsonObject();
    json.addProperty("running", log.running());
    json.addProperty("generation", log.generation());
    json.addProperty("count", log.count());
    json.addProperty("minutes_left", log.minutesLeft());
    json.addProperty("non_contiguous", log.nonContiguous());
    json.addProperty("average_uw", log.averageMicrowatts());
    json.addProperty("maximum_uw", log.maximumMicrowatts());
    JsonArray bins = new JsonArray();
    log.bins().forEach(bins::add);
    json.add("bins", bins);
    json.addProperty("overflow", log.overflow());
    return json;
  }

  private static JsonObject counters(DriveStatus.Counters counters) {
    JsonObject json = new JsonObject();
    json.addProperty("power_cycles", counters.powerCycles());
    json.addProperty("unsafe_shutdowns", counters.unsafeShutdowns());
    json.addProperty("reads", counters.reads());
    json.addProperty("writes", counters.writes());
    json.addProperty("bytes_read", counters.bytesRead());
    json.addProperty("bytes_written", counters.bytesWritten());
    return json;
  }

  private static JsonObject fault(DriveStatus.FaultStatus fault) {
    JsonObject json = new JsonObject();
    json.addProperty("fault", fault.fault());
    json.addProperty("firings", fault.firings());
    json.addProperty("active", fault.active());
    return json;
  }
}
