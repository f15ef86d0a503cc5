package drowse.launcher.status;

import drowse.launcher.control.Arguments;
import drowse.nvme.DriveStatus;
import drowse.nvme.DriveStatus.Account;
import drowse.nvme.DriveStatus.ControllerState;
import drowse.nvme.DriveStatus.Counters;
import drowse.nvme.DriveStatus.Measurement;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.text.Names;
import drowse.pcie.DeviceState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every key by name. docs/control.md gives their meanings and units. */
public final class StatusKeys {
  private static final String APST_ENTRY = "PS\\d{1,2}:PS\\d{1,2}:[1-9]\\d{0,7}ms";
  private static final Map<String, Key> PLAIN = new LinkedHashMap<>();
  private static final Map<String, Function<String, Key>> PER_STATE = new LinkedHashMap<>();

  static {
    gauge("power-state", Quantity.STATE, s -> s.powerState() - s.hiddenStates());
    PLAIN.put("last-state", new Key.Numeric(Quantity.STATE, false, (now, _) -> lastHostState(now)));
    flag("settled", "yes", "no", DriveStatus::settled);
    flag("powered", "on", "off", DriveStatus::powered);
    word(
        "d-state",
        Stream.of(DeviceState.values()).map(DeviceState::label).toList(),
        s -> s.deviceState().label());
    word(
        "controller",
        Stream.of(ControllerState.values()).map(Names::of).toList(),
        s -> Names.of(s.controller()));
    flag("aspm", "on", "off", DriveStatus::aspmEnabled);
    flag("apst", "on", "off", s -> s.apst().enabled());
    PLAIN.put("apst-table", new Key.Word(StatusKeys::checkedApstTable, StatusKeys::apstTable));
    gauge("power", Quantity.MICROWATTS, DriveStatus::microwatts);
    gauge("power-limit", Quantity.MICROWATTS, DriveStatus::powerLimitMicrowatts);
    gauge("temperature", Quantity.CELSIUS, s -> wholeCelsius(s.kelvin()));
    gauge("ambient", Quantity.CELSIUS, s -> wholeCelsius(s.ambientKelvin()));
    flag("temperature-warning", "on", "off", DriveStatus::temperatureWarning);
    gauge("throttle", Quantity.COUNT, DriveStatus::throttleLevel);
    gauge("host-memory", Quantity.BYTES, DriveStatus::hostMemoryBytes);
    gauge("io-queues", Quantity.COUNT, DriveStatus::ioQueues);

    PLAIN.put("time", total(Quantity.MICROSECONDS, m -> m.status().nanos() / 1000));
    PLAIN.put("energy", total(Quantity.MICROJOULES, m -> m.status().microjoules()));
    PLAIN.put(
        "average-power", new Key.Numeric(Quantity.MICROWATTS, true, StatusKeys::averagePower));
    PER_STATE.put(
        "time-in", state -> total(Quantity.MICROSECONDS, m -> account(m, state).nanos() / 1000));
    PER_STATE.put("entries", state -> total(Quantity.COUNT, m -> account(m, state).entries()));
    counter("power-cycles", Quantity.COUNT, Counters::powerCycles);
    counter("unsafe-shutdowns", Quantity.COUNT, Counters::unsafeShutdowns);
    counter("reads", Quantity.COUNT, Counters::reads);
    counter("writes", Quantity.COUNT, Counters::writes);
    counter("bytes-read", Quantity.BYTES, Counters::bytesRead);
    counter("bytes-written", Quantity.BYTES, Counters::bytesWritten);
    PLAIN.put("rule-breaks", total(Quantity.COUNT, StatusKeys::ruleBreaks));
    PLAIN.put("faults-fired", total(Quantity.COUNT, Moment::faultsFired));

    flag("measurement", "running", "stopped", s -> log(s).running());
    gauge("measurement-generation", Quantity.COUNT, s -> log(s).generation());
    gauge("measurement-count", Quantity.COUNT, s -> log(s).count());
    gauge("measurement-minutes-left", Quantity.COUNT, s -> log(s).minutesLeft());
    flag("measurement-contiguous", "yes", "no", s -> !log(s).nonContiguous());
    gauge("measurement-average", Quantity.MICROWATTS, s -> log(s).averageMicrowatts());
    gauge("measurement-maximum", Quantity.MICROWATTS, s -> log(s).maximumMicrowatts());
    gauge("measurement-overflow", Quantity.COUNT, s -> log(s).overflow());
  }

  /** A key with the words that named it, such as "time-in PS3". */
  public record Named(String name, Key key) {}

  private StatusKeys() {}

  public static List<String> names() {
    return Stream.concat(PLAIN.keySet().stream(), PER_STATE.keySet().stream()).toList();
  }

  /** Finds the key of this name, taking its state from the arguments if it has one. */
  public static Named find(String name, Arguments arguments, Since since) {
    Function<String, Key> perState = PER_STATE.get(name);
    if (perState != null) {
      String state = arguments.next("the state, as in '" + name + " PS3'");
      return new Named(name + " " + state, perState.apply(state));
    }
    Key key = PLAIN.get(name);
    if (key == null) {
      throw Names.unknown("key", name, names());
    }
    if (since.mark() != null && !(key instanceof Key.Numeric number && number.cumulative())) {
      throw new IllegalArgumentException(name + " is a present value, so --since does not apply");
    }
    return new Named(name, key);
  }

  static int lastHostState(Moment now) {
    return now.profile().states().size() - 1 - now.status().hiddenStates();
  }

  private static void gauge(String name, Quantity quantity, ToLongFunction<DriveStatus> value) {
    PLAIN.put(name, new Key.Numeric(quantity, false, (now, _) -> value.applyAsLong(now.status())));
  }

  private static void counter(String name, Quantity quantity, ToLongFunction<Counters> value) {
    PLAIN.put(name, total(quantity, m -> value.applyAsLong(m.status().counters())));
  }

  private static Key total(Quantity quantity, ToLongFunction<Moment> value) {
    return new Key.Numeric(quantity, true, (now, since) -> since.growth(now, value));
  }

  private static void flag(String name, String yes, String no, Predicate<DriveStatus> test) {
    word(name, List.of(yes, no), status -> test.test(status) ? yes : no);
  }

  private static void word(String name, List<String> known, Function<DriveStatus, String> value) {
    UnaryOperator<String> checked =
        typed ->
            known.stream()
                .filter(typed::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> Names.unknown(name + " value", typed, known));
    PLAIN.put(name, new Key.Word(checked, value));
  }

  private static long wholeCelsius(double kelvin) {
    return Math.round(kelvin) - ThermalTraits.ZERO_CELSIUS;
  }

  private static long averagePower(Moment now, Since since) {
    long nanos = since.growth(now, m -> m.status().nanos());
    long microjoules = since.growth(now, m -> m.status().microjoules());
    // An empty span must not meet every budget.
    return nanos == 0
        ? now.status().microwatts()
        : EnergyTable.averageMicrowatts(microjoules, nanos);
  }

  private static long ruleBreaks(Moment moment) {
    return moment.status().rulesBroken().values().stream().mapToLong(Long::longValue).sum();
  }

  private static Account account(Moment moment, String state) {
    List<Account> accounts = moment.status().accounts();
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
