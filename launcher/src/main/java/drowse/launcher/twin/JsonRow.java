package drowse.launcher.twin;

import drowse.nvme.profile.ScaledPower;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The members of one power state's JSON object, from either tool. */
final class JsonRow {
  /** Keys that only a power state has. */
  private static final Pattern OWN_KEY =
      Pattern.compile(
          "(?:max|idle|active)_power(?:\\.\\w+|_scale|_work)?|non[-_]operational_state|idle_scale"
              + "|active(?:_work)?_scale|(?:entry|exit)_lat(?:ency_us)?|(?:read|write)_(?:tput|lat)"
              + "|relative_(?:read|write)_(?:latency|throughput)");

  private static final String FLAGS = "flags";
  private static final int LARGEST_SCALE_CODE = 3;

  private final Map<String, String> members = new HashMap<>();
  private int line;

  static boolean has(String path) {
    return path.equals(FLAGS) || OWN_KEY.matcher(path).matches();
  }

  void put(String path, String value, int at) {
    members.put(path, value);
    if (line == 0 && !path.equals(FLAGS)) {
      line = at;
    }
  }

  boolean isStarted() {
    return line != 0;
  }

  int line() {
    return line;
  }

  void copyTo(StateRow row) {
    if (members.containsKey("non_operational_state") || members.containsKey("max_power.value")) {
      copySmartctl(row);
    } else {
      copyNvmeCli(row);
    }
  }

  private void copySmartctl(StateRow row) {
    ScaledPower max = Numerals.power(number("max_power.value"), number("max_power.scale"));
    row.maxPower(max, number("non_operational_state") == 0);
    row.latencies(number("entry_latency_us"), number("exit_latency_us"));
    row.rank("rrt", number("relative_read_throughput"));
    row.rank("rrl", number("relative_read_latency"));
    row.rank("rwt", number("relative_write_throughput"));
    row.rank("rwl", number("relative_write_latency"));
    row.smartctlPowers(max, smartctlPower("idle_power"), smartctlPower("active_power"));
  }

  private ScaledPower smartctlPower(String name) {
    return members.containsKey(name + ".value")
        ? Numerals.power(number(name + ".value"), number(name + ".scale"))
        : ScaledPower.NOT_REPORTED;
  }

  private void copyNvmeCli(StateRow row) {
    long flags =
        members.containsKey(FLAGS)
            ? number(FLAGS)
            : number("max_power_scale") | (number("non-operational_state") == 0 ? 0 : 2);
    row.maxPower(number("max_power"), flags);
    row.latencies(number("entry_lat"), number("exit_lat"));
    row.rank("rrt", number("read_tput"));
    row.rank("rrl", number("read_lat"));
    row.rank("rwt", number("write_tput"));
    row.rank("rwl", number("write_lat"));
    if (members.containsKey("idle_power")) {
      row.idlePower(nvmeCliPower("idle_power", "idle_scale"));
    }
    if (members.containsKey("active_power_work")) {
      row.activePower(nvmeCliPower("active_power", "active_scale"));
      row.workload(number("active_power_work"));
    } else if (members.containsKey("active_power")) {
      row.activePower(nvmeCliPower("active_power", "active_work_scale"));
      if (number("active_work_scale") > LARGEST_SCALE_CODE) {
        row.workload(number("active_work_scale") & 7);
      }
    }
  }

  /** Version 1 prints the byte that holds a scale; version 2 prints the scale's code. */
  private ScaledPower nvmeCliPower(String valueKey, String scaleKey) {
    long value = number(valueKey);
    long scale = number(scaleKey);
    return Numerals.power(value, scale > LARGEST_SCALE_CODE ? scale >> 6 : scale);
  }

  private long number(String key) {
    String value = members.get(key);
    if (value == null) {
      throw new IllegalArgumentException("it is cut short, with no \"" + key + "\"");
    }
    return switch (value) {
      case "true" -> 1;
      case "false" -> 0;
      default -> Numerals.whole(value);
    };
  }
}
