package drowse.launcher.trace;

import com.google.gson.JsonObject;
import drowse.launcher.events.EventDescription;
import drowse.launcher.status.StatusJson;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PowerState;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The lines of a trace file, as docs/traces.md promises them. */
final class TraceFormat {
  static final String NAME = "drowse-trace";
  static final int VERSION = 1;

  /** Several drives, whose lines a reader of version 1 would take for one drive's. */
  static final int SEVERAL_DRIVES = 2;

  private TraceFormat() {}

  static JsonObject header(List<DriveProfile> drives, Instant started) {
    if (drives.size() == 1) {
      return header(drives.getFirst(), started);
    }
    JsonObject json = new JsonObject();
    json.addProperty("format", NAME);
    json.addProperty("version", SEVERAL_DRIVES);
    json.add("drives", StatusJson.array(drives, drive -> header(drive, started)));
    return json;
  }

  private static JsonObject header(DriveProfile profile, Instant started) {
    Identity identity = profile.identity();
    JsonObject json = new JsonObject();
    json.addProperty("format", NAME);
    json.addProperty("version", VERSION);
    json.addProperty("started", started.truncatedTo(ChronoUnit.SECONDS).toString());
    json.addProperty("profile", profile.name());
    json.addProperty("model", identity.model());
    json.addProperty("serial", identity.serial());
    json.addProperty("firmware", identity.firmware());
    json.addProperty("pci_id", "%04x:%04x".formatted(identity.vendorId(), identity.deviceId()));
    json.addProperty("default_state", profile.defaultState());
    json.add("states", StatusJson.array(profile.states(), TraceFormat::state));
    return json;
  }

  static JsonObject event(long nanos, long microjoules, DriveEvent event) {
    EventDescription description = EventDescription.of(event);
    JsonObject json = line(nanos, microjoules, description.type().word(), description.line());
    json.asMap().putAll(description.fields().asMap());
    return json;
  }

  static JsonObject dropped(long nanos, long microjoules, long ioCommands, long others) {
    String text = "dropped " + ioCommands + " I/O commands and " + others + " other events";
    JsonObject json = line(nanos, microjoules, "dropped", text);
    json.addProperty("io", ioCommands);
    json.addProperty("other", others);
    return json;
  }

  static JsonObject end(DriveStatus last) {
    JsonObject json = line(last.nanos(), last.microjoules(), "end", "end");
    StatusJson.addTotals(json, last);
    return json;
  }

  static JsonObject ofDrive(int drive, JsonObject line) {
    line.addProperty("drive", drive);
    return line;
  }

  private static JsonObject line(long nanos, long microjoules, String type, String text) {
    JsonObject json = new JsonObject();
    json.addProperty("time_ns", nanos);
    json.addProperty("energy_uj", microjoules);
    json.addProperty("type", type);
    json.addProperty("text", text);
    return json;
  }

  private static JsonObject state(PowerState state) {
    JsonObject json = new JsonObject();
    json.addProperty("operational", state.operational());
    json.addProperty("max_uw", state.maxPower().microwatts());
    json.addProperty("idle_uw", state.draw().idleMicrowatts());
    json.addProperty("active_uw", state.draw().activeMicrowatts());
    json.addProperty("entry_us", state.entryMicros());
    json.addProperty("exit_us", state.exitMicros());
    return json;
  }
}
