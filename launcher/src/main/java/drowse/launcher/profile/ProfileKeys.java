package drowse.launcher.profile;

import drowse.nvme.profile.Capability;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every key of the format, by table. */
final class ProfileKeys {
  static final int FORMAT_VERSION = 1;
  static final String TOP = "";

  private static final Pattern STATE_TABLE = Pattern.compile("ps(0|[1-9]\\d{0,5})");
  private static final String ANY_STATE = "ps0";
  private static final Map<String, List<String>> TABLES = new LinkedHashMap<>();

  static {
    define(TOP, "format extends name strict states default-state faults");
    define(
        "identity",
        "model serial firmware vendor-id device-id subsystem-vendor-id ieee-oui controller-id"
            + " version");
    TABLES.put("capabilities", Stream.of(Capability.values()).map(Names::of).toList());
    define("pcie", "aspm no-soft-reset d3hot-draw");
    define("timing", "start-up shutdown");
    define(
        "thermal",
        "ambient kelvin-per-watt time-constant warning critical managed-min managed-max");
    define(
        "storage", "namespaces block-size max-transfer host-memory-preferred host-memory-minimum");
    define(
        ANY_STATE,
        "max-power operational entry-latency exit-latency rrt rrl rwt rwl idle-power active-power"
            + " active-workload idle-draw active-draw read-speed write-speed read-latency"
            + " write-latency");
  }

  private ProfileKeys() {}

  static String ofState(int state, String key) {
    return "ps" + state + "." + key;
  }

  /** The state that a table such as {@code ps3} describes. */
  static OptionalInt stateOf(String table) {
    Matcher match = STATE_TABLE.matcher(table);
    return match.matches() ? OptionalInt.of(Integer.parseInt(match.group(1))) : OptionalInt.empty();
  }

  static boolean isTable(String name) {
    return !name.equals(TOP) && TABLES.containsKey(kindOf(name));
  }

  /** Throws {@link IllegalArgumentException}, with the likely fix, unless the table has the key. */
  static void check(String table, String key) {
    List<String> known = new ArrayList<>(Objects.requireNonNull(TABLES.get(kindOf(table))));
    if (known.contains(key)) {
      return;
    }
    TABLES.forEach(
        (home, keys) -> {
          if (keys.contains(key)) {
            throw new IllegalArgumentException("'" + key + "' belongs " + place(home));
          }
        });
    if (table.equals(TOP)) {
      TABLES.keySet().stream().filter(ProfileKeys::isTable).forEach(known::add);
    }
    throw Names.unknown("key", key, known);
  }

  private static String place(String table) {
    return switch (table) {
      case TOP -> "at the top of the file, above the first [table]";
      case ANY_STATE -> "in a power state's table, such as [ps0]";
      default -> "in the table [" + table + "]";
    };
  }

  private static String kindOf(String table) {
    return stateOf(table).isPresent() ? ANY_STATE : table;
  }

  private static void define(String table, String keys) {
    TABLES.put(table, List.of(keys.split(" ")));
  }
}
