package drowse.launcher.profile;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.UsualDraws;
import drowse.nvme.text.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every key of the format, one row each, in the order in which they are written; {@link StateKeys}
 * has those of a power state. Stored profiles rely on the defaults staying put.
 */
final class ProfileKeys {
  static final int FORMAT_VERSION = 1;
  static final String TOP = "";
  static final String ANY_STATE = "ps0";

  private static final Pattern STATE_TABLE = Pattern.compile("ps(0|[1-9]\\d{0,5})");
  private static final Map<String, List<ProfileKey<DriveProfile, ?>>> TABLES =
      new LinkedHashMap<>();

  /** These say how to read the file, or hold a list, and so have no row. */
  private static final List<String> DIRECTIVES =
      List.of("format", "extends", "strict", "states", "faults");

  static final ProfileKey<DriveProfile, String> NAME =
      key("name", Form.ascii(80), null, DriveProfile::name);
  static final ProfileKey<DriveProfile, Integer> DEFAULT_STATE =
      key(
          "default-state",
          Form.whole(0, DriveProfile.MAX_STATES - 1),
          null,
          DriveProfile::defaultState);

  static final ProfileKey<DriveProfile, String> MODEL =
      key("identity.model", Form.ascii(40), "Drowse", p -> p.identity().model());
  static final ProfileKey<DriveProfile, String> SERIAL =
      key("identity.serial", Form.ascii(20), "DROWSE0001", p -> p.identity().serial());
  static final ProfileKey<DriveProfile, String> FIRMWARE =
      key("identity.firmware", Form.ascii(8), "1.0", p -> p.identity().firmware());
  // A host takes 0000h or FFFFh for an empty slot. D05Eh is unassigned, so no quirk matches it.
  static final ProfileKey<DriveProfile, Integer> VENDOR_ID =
      key("identity.vendor-id", Form.hex(1, 0xfffe), 0xd05e, p -> p.identity().vendorId());
  static final ProfileKey<DriveProfile, Integer> DEVICE_ID =
      key("identity.device-id", Form.hex(0, 0xffff), 0xd05e, p -> p.identity().deviceId());
  static final ProfileKey<DriveProfile, Integer> SUBSYSTEM_VENDOR_ID =
      key(
          "identity.subsystem-vendor-id",
          Form.hex(0, 0xffff),
          null,
          p -> p.identity().subsystemVendorId());
  static final ProfileKey<DriveProfile, Integer> IEEE_OUI =
      key("identity.ieee-oui", Form.hex(0, 0xffffff), 0, p -> p.identity().ieeeOui());
  static final ProfileKey<DriveProfile, Integer> CONTROLLER_ID =
      key("identity.controller-id", Form.whole(0, 0xffff), 1, p -> p.identity().controllerId());
  static final ProfileKey<DriveProfile, Integer> VERSION =
      key("identity.version", Form.VERSION, 0x20300, p -> p.identity().version());

  private static final Map<Capability, ProfileKey<DriveProfile, Boolean>> CAPABILITIES =
      new EnumMap<>(Capability.class);

  static {
    for (Capability each : Capability.values()) {
      CAPABILITIES.put(
          each, key("capabilities." + Names.of(each), Form.FLAG, null, p -> p.has(each)));
    }
  }

  static final ProfileKey<DriveProfile, Boolean> ASPM =
      key("pcie.aspm", Form.FLAG, true, p -> p.pcie().aspmOnAfterReset());
  static final ProfileKey<DriveProfile, Boolean> NO_SOFT_RESET =
      key("pcie.no-soft-reset", Form.FLAG, true, p -> p.pcie().noSoftReset());
  static final ProfileKey<DriveProfile, Long> D3HOT_DRAW =
      key("pcie.d3hot-draw", Form.MICROWATTS, UsualDraws.D3HOT, p -> p.pcie().d3hotMicrowatts());

  static final ProfileKey<DriveProfile, Long> L0_DRAW =
      key("link.l0-draw", Form.MICROWATTS, UsualDraws.L0, p -> p.pcie().link().l0Microwatts());
  static final ProfileKey<DriveProfile, Long> L1_DRAW =
      key("link.l1-draw", Form.MICROWATTS, UsualDraws.L1, p -> p.pcie().link().l1Microwatts());
  static final ProfileKey<DriveProfile, Long> L1_1_DRAW =
      key("link.l1-1-draw", Form.MICROWATTS, UsualDraws.L1_1, p -> p.pcie().link().l11Microwatts());
  static final ProfileKey<DriveProfile, Long> CLOCK_DRAW =
      key(
          "link.clock-draw",
          Form.MICROWATTS,
          UsualDraws.CLOCK,
          p -> p.pcie().link().clockMicrowatts());
  static final ProfileKey<DriveProfile, Long> LINK_IDLE =
      key("link.idle-time", Form.MICROS, 5_000L, p -> p.pcie().link().idleMicros());
  static final ProfileKey<DriveProfile, Long> TOLERANCE =
      key("link.latency-tolerance", Form.MICROS, 60L, p -> p.pcie().link().toleranceMicros());

  static final ProfileKey<DriveProfile, Long> START_UP =
      key("timing.start-up", Form.MICROS, 100_000L, p -> p.timing().startUpMicros());
  static final ProfileKey<DriveProfile, Long> SHUTDOWN =
      key("timing.shutdown", Form.MICROS, 50_000L, p -> p.timing().shutdownMicros());
  static final ProfileKey<DriveProfile, Integer> READY_TIMEOUT =
      key(
          "timing.ready-timeout",
          Form.READY_TIMEOUT,
          ReadyTimeouts.AUTO,
          p -> p.timing().ready().basic());
  static final ProfileKey<DriveProfile, Integer> MEDIA_READY_TIMEOUT =
      key(
          "timing.media-ready-timeout",
          Form.MEDIA_READY_TIMEOUT,
          ReadyTimeouts.AUTO,
          p -> p.timing().ready().withMedia());
  static final ProfileKey<DriveProfile, Long> SHORT_SELF_TEST =
      key(
          "timing.short-self-test",
          Form.SHORT_SELF_TEST,
          SelfTestTimes.USUAL.shortMicros(),
          p -> p.timing().selfTest().shortMicros());
  static final ProfileKey<DriveProfile, Integer> EXTENDED_SELF_TEST =
      key(
          "timing.extended-self-test",
          Form.MINUTES,
          SelfTestTimes.USUAL.extendedMinutes(),
          p -> p.timing().selfTest().extendedMinutes());

  static final ProfileKey<DriveProfile, Double> AMBIENT =
      key("thermal.ambient", Form.AMBIENT, 298.0, p -> p.thermal().ambientKelvin());
  static final ProfileKey<DriveProfile, Double> KELVIN_PER_WATT =
      key("thermal.kelvin-per-watt", Form.number(100), null, p -> p.thermal().kelvinPerWatt());
  static final ProfileKey<DriveProfile, Duration> TIME_CONSTANT =
      key(
          "thermal.time-constant",
          Form.TIME_CONSTANT,
          Duration.ofSeconds(20),
          p -> p.thermal().timeConstant());
  static final ProfileKey<DriveProfile, Integer> WARNING =
      key("thermal.warning", Form.WHOLE_KELVIN, 353, p -> p.thermal().warningKelvin());
  static final ProfileKey<DriveProfile, Integer> CRITICAL =
      key("thermal.critical", Form.WHOLE_KELVIN, 358, p -> p.thermal().criticalKelvin());
  static final ProfileKey<DriveProfile, Integer> MANAGED_MIN =
      key("thermal.managed-min", Form.WHOLE_KELVIN, 293, p -> p.thermal().minManagedKelvin());
  static final ProfileKey<DriveProfile, Integer> MANAGED_MAX =
      key("thermal.managed-max", Form.WHOLE_KELVIN, 353, p -> p.thermal().maxManagedKelvin());
  static final ProfileKey<DriveProfile, Integer> SENSORS =
      key("thermal.sensors", Form.whole(0, 8), 0, p -> p.thermal().sensors());

  static final ProfileKey<DriveProfile, Integer> NAMESPACES =
      key(
          "storage.namespaces",
          Form.whole(1, StorageTraits.MAX_NAMESPACES),
          1,
          p -> p.storage().namespaces());
  static final ProfileKey<DriveProfile, Integer> BLOCK_SIZE =
      key("storage.block-size", Form.BLOCK_SIZE, 512, p -> p.storage().blockSize());
  static final ProfileKey<DriveProfile, Integer> MAX_TRANSFER =
      key(
          "storage.max-transfer",
          Form.TRANSFER_BYTES,
          512 << 10,
          p -> p.storage().maxTransferBytes());
  static final ProfileKey<DriveProfile, Long> HOST_MEMORY_PREFERRED =
      key(
          "storage.host-memory-preferred",
          Form.HOST_MEMORY_BYTES,
          0L,
          p -> p.storage().hostMemoryPreferredBytes());
  static final ProfileKey<DriveProfile, Long> HOST_MEMORY_MINIMUM =
      key(
          "storage.host-memory-minimum",
          Form.HOST_MEMORY_BYTES,
          0L,
          p -> p.storage().hostMemoryMinimumBytes());

  private ProfileKeys() {}

  /** All but the top and the states'. */
  static List<String> tables() {
    return TABLES.keySet().stream().filter(table -> !table.equals(TOP)).toList();
  }

  static List<ProfileKey<DriveProfile, ?>> in(String table) {
    return Collections.unmodifiableList(TABLES.getOrDefault(table, List.of()));
  }

  static ProfileKey<DriveProfile, Boolean> offering(Capability capability) {
    return Objects.requireNonNull(CAPABILITIES.get(capability));
  }

  static String ofState(int state, String key) {
    return "ps" + state + "." + key;
  }

  /** The state that a table such as {@code ps3} describes. */
  static OptionalInt stateOf(String table) {
    Matcher match = STATE_TABLE.matcher(table);
    return match.matches() ? OptionalInt.of(Integer.parseInt(match.group(1))) : OptionalInt.empty();
  }

  static boolean isTable(String name) {
    return stateOf(name).isPresent() || tables().contains(name);
  }

  /** Throws {@link IllegalArgumentException}, with the likely fix, unless the table has the key. */
  static void check(String table, String key) {
    List<String> known = new ArrayList<>(names(table));
    if (known.contains(key)) {
      return;
    }
    List<String> homes = Stream.concat(TABLES.keySet().stream(), Stream.of(ANY_STATE)).toList();
    for (String home : homes) {
      if (names(home).contains(key)) {
        throw new IllegalArgumentException("'" + key + "' belongs " + place(home));
      }
    }
    if (table.equals(TOP)) {
      homes.stream().filter(ProfileKeys::isTable).forEach(known::add);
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

  private static List<String> names(String table) {
    if (stateOf(table).isPresent()) {
      return StateKeys.all().stream().map(ProfileKey::name).toList();
    }
    Stream<String> directives = table.equals(TOP) ? DIRECTIVES.stream() : Stream.empty();
    return Stream.concat(directives, in(table).stream().map(ProfileKey::name)).toList();
  }

  private static <T> ProfileKey<DriveProfile, T> key(
      String path, Form<T> form, @Nullable T usual, Function<DriveProfile, T> value) {
    int dot = path.indexOf('.');
    String table = dot < 0 ? TOP : path.substring(0, dot);
    ProfileKey<DriveProfile, T> key =
        new ProfileKey<>(table, path.substring(dot + 1), form, usual, value, _ -> true);
    TABLES.computeIfAbsent(table, _ -> new ArrayList<>()).add(key);
    return key;
  }
}
