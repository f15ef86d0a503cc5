package drowse.launcher.status;

import static drowse.launcher.status.Quantity.BYTES;
import static drowse.launcher.status.Quantity.COUNT;
import static drowse.launcher.status.Quantity.MICROJOULES;
import static drowse.launcher.status.Quantity.MICROSECONDS;
import static drowse.launcher.status.Quantity.MICROWATTS;
import static drowse.launcher.status.Quantity.STATE;
import static drowse.launcher.status.StatusRow.counter;
import static drowse.launcher.status.StatusRow.flag;
import static drowse.launcher.status.StatusRow.gauge;
import static drowse.launcher.status.StatusRow.temperature;
import static drowse.launcher.status.StatusRow.total;
import static drowse.launcher.status.StatusRow.word;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import drowse.nvme.DriveStatus;
import drowse.nvme.DriveStatus.Account;
import drowse.nvme.DriveStatus.Measurement;
import drowse.nvme.power.AddedLatency;
import drowse.nvme.registers.ControllerState;
import drowse.nvme.text.Names;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The status, one row for each value: its key, its place in the JSON and any line of its own in the
 * text. docs/control.md gives their meanings and units.
 */
public final class StatusKeys {
  private static final String APST_ENTRY = "PS\\d{1,2}:PS\\d{1,2}:[1-9]\\d{0,7}ms";

  static final List<StatusRow> PRESENT =
      List.of(
          total("time", MICROSECONDS, m -> m.status().nanos() / 1000)
              .json("time_ns", s -> new JsonPrimitive(s.nanos())),
          counter("energy", "energy_uj", MICROJOULES, DriveStatus::microjoules),
          StatusRow.of(
              "average-power", new Key.Numeric(MICROWATTS, true, StatusKeys::averagePower)),
          flag("powered", "powered", "on", "off", DriveStatus::powered),
          word(
              "d-state",
              "d_state",
              DeviceState.values(),
              DeviceState::label,
              DriveStatus::deviceState),
          flag("aspm", "aspm", "on", "off", DriveStatus::aspmEnabled),
          word(
                  "link-state",
                  "link_state",
                  LinkState.values(),
                  LinkState::label,
                  DriveStatus::linkState)
              .shown("link", s -> s.linkState().label()),
          word(
              "controller",
              "controller",
              ControllerState.values(),
              Names::of,
              DriveStatus::controller),
          gauge("io-queues", "io_queues", COUNT, DriveStatus::ioQueues),
          gauge("power-state", "power_state", STATE, StatusKeys::hostState),
          StatusRow.of("last-state", new Key.Numeric(STATE, false, (now, _) -> lastHostState(now)))
              .json("hidden_states", s -> new JsonPrimitive(s.hiddenStates())),
          flag("settled", "settled", "yes", "no", DriveStatus::settled),
          gauge("power", "power_uw", MICROWATTS, DriveStatus::microwatts),
          gauge("power-limit", "power_limit_uw", MICROWATTS, DriveStatus::powerLimitMicrowatts),
          temperature("temperature", "temperature_c", DriveStatus::kelvin),
          temperature("ambient", "ambient_c", DriveStatus::ambientKelvin),
          flag(
              "temperature-warning",
              "temperature_warning",
              "on",
              "off",
              DriveStatus::temperatureWarning),
          gauge("throttle", "throttle", COUNT, DriveStatus::throttleLevel),
          gauge("host-memory", "host_memory_bytes", BYTES, DriveStatus::hostMemoryBytes)
              .shown(
                  "host memory",
                  s -> s.hostMemoryBytes() == 0 ? "none" : BYTES.format(s.hostMemoryBytes())),
          gauge("dirty-bytes", "dirty_bytes", BYTES, DriveStatus::dirtyBytes)
              .shown("unflushed", s -> BYTES.format(s.dirtyBytes())),
          flag("apst", "apst", "on", "off", s -> s.apst().enabled()),
          StatusRow.of(
                  "apst-table", new Key.Word(StatusKeys::checkedApstTable, StatusKeys::apstTable))
              .json(
                  "apst_table", s -> StatusJson.array(s.apst().entries(), StatusJson::apstEntry)));

  /** What accumulates over a run, and so is also in a trace's closing line. */
  static final List<StatusRow> TOTALS =
      List.of(
          StatusRow.keyless("accounts", s -> StatusJson.array(s.accounts(), StatusJson::account)),
          StatusRow.keyless(
              "link_accounts", s -> StatusJson.array(s.linkAccounts(), StatusJson::account)),
          total("assumed-energy", MICROJOULES, m -> m.status().guesses().microjoules())
              .json("assumed", StatusJson::guesses),
          counter("wakes", "wakes", COUNT, DriveStatus::wakes),
          latency("added-latency", "total_us", AddedLatency::nanos)
              .shown("added latency", StatusText::addedLatency),
          latency("added-latency-p99", "p99_us", AddedLatency::p99Nanos),
          latency("added-latency-worst", "worst_us", AddedLatency::worstNanos),
          StatusRow.keyless(
              "added_latency.commands", s -> new JsonPrimitive(s.addedLatency().commands())),
          StatusRow.keyless(
              "added_latency.bins",
              s -> StatusJson.array(s.addedLatency().bins(), StatusJson::latencyBin)),
          StatusRow.keyless(
              "measurement", s -> s.measurement() == null ? JsonNull.INSTANCE : new JsonObject()),
          flag("measurement", "measurement.running", "running", "stopped", s -> log(s).running()),
          gauge(
              "measurement-generation", "measurement.generation", COUNT, s -> log(s).generation()),
          gauge("measurement-count", "measurement.count", COUNT, s -> log(s).count()),
          gauge(
              "measurement-minutes-left",
              "measurement.minutes_left",
              COUNT,
              s -> log(s).minutesLeft()),
          flag(
              "measurement-contiguous",
              "measurement.non_contiguous",
              "no",
              "yes",
              s -> log(s).nonContiguous()),
          gauge(
              "measurement-average",
              "measurement.average_uw",
              MICROWATTS,
              s -> log(s).averageMicrowatts()),
          gauge(
              "measurement-maximum",
              "measurement.maximum_uw",
              MICROWATTS,
              s -> log(s).maximumMicrowatts()),
          StatusRow.keyless("measurement.bins", s -> StatusJson.bins(log(s))),
          gauge("measurement-overflow", "measurement.overflow", COUNT, s -> log(s).overflow()),
          counter("power-cycles", "counters.power_cycles", COUNT, s -> s.counters().powerCycles()),
          counter(
              "unsafe-shutdowns",
              "counters.unsafe_shutdowns",
              COUNT,
              s -> s.counters().unsafeShutdowns()),
          counter("reads", "counters.reads", COUNT, s -> s.counters().reads()),
          counter("writes", "counters.writes", COUNT, s -> s.counters().writes()),
          counter("bytes-read", "counters.bytes_read", BYTES, s -> s.counters().bytesRead()),
          counter(
              "bytes-written", "counters.bytes_written", BYTES, s -> s.counters().bytesWritten()),
          counter("flushes", "counters.flushes", COUNT, DriveStatus::flushes),
          total("faults-fired", COUNT, Moment::faultsFired)
              .json("faults", s -> StatusJson.array(s.faults(), StatusJson::fault)),
          total("rule-breaks", COUNT, StatusKeys::ruleBreaks)
              .json("rule_breaks", StatusJson::ruleBreaks));

  /** The keys that take a state's name. They read the JSON's "accounts". */
  private static final Map<String, Function<String, Key>> PER_STATE =
      new TreeMap<>(
          Map.of(
              "time-in", state -> Key.total(MICROSECONDS, m -> account(m, state).nanos() / 1000),
              "entries", state -> Key.total(COUNT, m -> account(m, state).entries())));

  /** A key with the words that named it, such as "time-in PS3". */
  public record Named(String name, Key key) {}

  private StatusKeys() {}

  public static List<String> names() {
    return Stream.concat(
            rows().map(StatusRow::name).filter(Objects::nonNull), PER_STATE.keySet().stream())
        .toList();
  }

  /** Finds the key of this name, asking for the next word if it takes a state. */
  public static Named find(String name, UnaryOperator<String> nextWord, Since since) {
    Function<String, Key> perState = PER_STATE.get(name);
    if (perState != null) {
      String state = nextWord.apply("the state, as in '" + name + " PS3'");
      return new Named(name + " " + state, perState.apply(state));
    }
    Key key =
        rows()
            .filter(row -> name.equals(row.name()))
            .map(StatusRow::key)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> Names.unknown("key", name, names()));
    if (since.mark() != null && !(key instanceof Key.Numeric number && number.cumulative())) {
      throw new IllegalArgumentException(name + " is a present value, so --since does not apply");
    }
    return new Named(name, key);
  }

  static Stream<StatusRow> rows() {
    return Stream.concat(PRESENT.stream(), TOTALS.stream());
  }

  /** The power state by the host's number, which a power limit shifts. */
  static int hostState(DriveStatus status) {
    return status.powerState() - status.hiddenStates();
  }

  private static int lastHostState(Moment now) {
    return now.profile().states().size() - 1 - now.status().hiddenStates();
  }

  private static long averagePower(Moment now, Since since) {
    long nanos = since.growth(now, m -> m.status().nanos());
    long microjoules = since.growth(now, m -> m.status().microjoules());
    // An empty span must not meet every budget.
    return nanos == 0
        ? now.status().microwatts()
        : EnergyTable.averageMicrowatts(microjoules, nanos);
  }

  private static StatusRow latency(String name, String path, ToLongFunction<AddedLatency> nanos) {
    return StatusRow.of(
            name,
            new Key.Numeric(
                MICROSECONDS,
                true,
                (now, since) -> nanos.applyAsLong(since.addedLatency(now)) / 1000))
        .json(
            "added_latency." + path,
            s -> new JsonPrimitive(nanos.applyAsLong(s.addedLatency()) / 1000));
  }

  private static long ruleBreaks(Moment moment) {
    return moment.status().rulesBroken().entrySet().stream()
        .filter(broken -> !broken.getKey().isKnown())
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private static Account account(Moment moment, String state) {
    List<Account> accounts =
        Stream.concat(moment.status().accounts().stream(), moment.status().linkAccounts().stream())
            .toList();
    return accounts.stream()
        .filter(a -> a.name().equalsIgnoreCase(state) || a.name().equals("PS" + state))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this drive has no state '%s'; it has %s"
                        .formatted(
                            state,
                            accounts.stream()
                                .map(Account::name)
                                .collect(Collectors.joining(", ")))));
  }

  private static Measurement log(DriveStatus status) {
    Measurement log = status.measurement();
    if (log == null) {
      throw new IllegalArgumentException("this drive has no power measurement log (25h)");
    }
    return log;
  }

  private static String apstTable(DriveStatus status) {
    List<DriveStatus.ApstEntry> entries = status.apst().entries();
    return entries.isEmpty()
        ? "none"
        : entries.stream()
            .map(
                entry -> "PS" + entry.from() + ":PS" + entry.to() + ":" + entry.idleMillis() + "ms")
            .collect(Collectors.joining(","));
  }

  private static String checkedApstTable(String typed) {
    if (!typed.matches("none|" + APST_ENTRY + "(," + APST_ENTRY + "){0,31}")) {
      throw new IllegalArgumentException(
          "'" + typed + "' is not an APST table such as PS0:PS3:100ms,PS3:PS4:2000ms or none");
    }
    return typed;
  }
}
