package drowse.launcher.replay;

import drowse.launcher.events.EventType;
import drowse.launcher.trace.TraceLine;
import drowse.launcher.trace.TraceReader;
import drowse.nvme.DriveStatus;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays a trace once, sorting its lines onto tracks and adding them up, in bounded memory. */
public final class Replay {
  /** Set Features that bear on power or heat. */
  private static final Set<Long> POWER_FEATURES =
      Set.of(0x02L, 0x04L, 0x0cL, 0x0dL, 0x10L, 0x11L, 0x23L, 0x24L, 0x25L);

  /** Energy is in whole microjoules, so a shorter step would show rounding as power. */
  private static final long MIN_STEP_MICROJOULES = 40;

  private static final long MIN_STEP_NANOS = 10_000_000;
  private static final int MAX_TEXT = 300;
  private static final int MAX_NAMES = 256;
  private static final int FIRST_ALARMS = 10;
  private static final Map<String, EventType> TYPES =
      Stream.of(EventType.values()).collect(Collectors.toMap(EventType::word, type -> type));

  private final BiConsumer<Track, Point> sink;
  private final int stateCount;
  private final RebuiltAccounts ledger;
  private final Histogram.Counter seconds = new Histogram.Counter();
  private final Map<String, Long> ruleBreaks = new TreeMap<>();
  private final Map<String, Long> faultFirings = new TreeMap<>();
  private final Map<String, List<Point>> firstAlarms = new TreeMap<>();
  private final NamedCommands commands = new NamedCommands();
  private Point lastEnergy = Point.of(0, 0);
  private @Nullable TraceLine closing;
  private long droppedIo;
  private long droppedOthers;

  private Replay(TraceHeader header, BiConsumer<Track, Point> sink) {
    this.sink = sink;
    stateCount = header.states().size();
    ledger = new RebuiltAccounts(header);
  }

  /** Reads all that follows the header. Each track's points come in the order of time. */
  public static Totals play(TraceHeader header, TraceReader reader, BiConsumer<Track, Point> sink) {
    Replay replay = new Replay(header, sink);
    sink.accept(Track.ENERGY, replay.lastEnergy);
    for (TraceLine line = reader.next(); line != null; line = reader.next()) {
      replay.take(line);
    }
    return replay.finish();
  }

  private void take(TraceLine line) {
    ledger.advance(line.count("time_ns"), line.count("energy_uj"), this::addEnergy);
    Point energy = Point.of(ledger.now(), (double) ledger.energy());
    if (energy.value() - lastEnergy.value() >= MIN_STEP_MICROJOULES
        || energy.nanos() - lastEnergy.nanos() >= MIN_STEP_NANOS) {
      addEnergy(energy);
    }
    String word = line.type();
    EventType type = TYPES.get(word);
    if (type != null) {
      takeEvent(type, line);

    } else if (word.equals("end")) {
      closing = line;
    } else if (word.equals("dropped")) {
      droppedIo += line.count("io");
      droppedOthers += line.count("other");
      add(line.count("other") > 0 ? Track.DRIVE : Track.OTHER, 0, line);
    } else {
      // A later Drowse may add types without a new version.
      add(Track.OTHER, 0, line);
    }
  }

  private void takeEvent(EventType type, TraceLine line) {
    switch (type) {
      case STATE -> {
        long latency = line.count("latency_ns");
        ledger.changeState(line.index("from", stateCount), line.index("to", stateCount), latency);
        // Losing power puts the drive back in its default state, which is no cause of being off.
        Track track = ledger.isPowered() ? Track.STATE : Track.OTHER;
        sink.accept(
            track,
            new Point(ledger.now(), line.number(), ledger.stateValue(), text(line), latency));
      }
      case D_STATE -> {
        ledger.setD3hot(line.text("to").equals(DeviceState.D3_HOT.label()));
        // Nor is the D0 of a function that has just lost its power a state that it is in.
        boolean cold = line.text("to").equals(DeviceState.D3_COLD.label());
        add(ledger.isPowered() || cold ? Track.D_STATE : Track.OTHER, deviceState(), line);
      }
      case POWER -> {
        boolean cold = line.has("cause") && line.text("cause").equals(DeviceState.D3_COLD.label());
        ledger.setPowered(line.flag("on"), cold);
        change(Track.STATE, ledger.stateValue(), line);
        change(Track.D_STATE, deviceState(), line);
        add(Track.HOST, 0, line);
      }
      case LINK -> {
        LinkState state =
            LinkState.of(line.text("to"))
                .orElseThrow(() -> line.error("'to' must be a link state"));
        ledger.setLink(state);
        // A busy link changes all the time, so its lane shows that and the list of events does not.
        change(Track.LINK, state.index(), line);
        add(Track.OTHER, 0, line);
      }
      case KERNEL -> add(Track.KERNEL, 0, line);
      case SAMPLE -> {
        seconds.sample(ledger.now(), line.count("power_uw"));
        change(Track.TEMPERATURE, line.decimal("temperature_c"), line);
      }
      case TEMPERATURE_WARNING -> {
        // The next sample may be a second away, and the line must not contradict the warning.
        change(Track.TEMPERATURE, line.decimal("temperature_c"), line);
        add(Track.DRIVE, 0, line);
      }
      case FAULT -> {
        if (line.text("phase").equals("fired")) {
          count(faultFirings, line.text("fault"), line);
        }
        add(Track.FAULT, 0, line);
      }
      case RULE -> {
        count(ruleBreaks, line.text("rule"), line);
        add(Track.RULE, 0, line);
      }
      case SET_FEATURE -> {
        commands.note(line);
        add(POWER_FEATURES.contains(line.count("id")) ? Track.HOST : Track.OTHER, 0, line);
      }
      case CALLERS -> commands.place(line).ifPresent(point -> sink.accept(Track.CALLERS, point));
      case SUSPEND -> add(Track.SLEEP, 1, line);
      case RESUME -> add(Track.SLEEP, 0, line);
      case MARK -> add(Track.MARK, 0, line);
      case CONTROLLER, SHUTDOWN, RESET, ASPM, LPS0 -> add(Track.HOST, 0, line);
      case CACHE_LOSS, MEASUREMENT, SELF_TEST, SET, THROTTLE, ASYNC, STORAGE_FAILURE, ADVANCE ->
          add(Track.DRIVE, 0, line);
      case ADMIN, GET_FEATURE, IO, REGISTER, CONFIG -> add(Track.OTHER, 0, line);
    }
  }

  private Totals finish() {
    addEnergy(Point.of(ledger.now(), (double) ledger.energy()));
    List<DriveStatus.Account> accounts = ledger.accounts();
    List<DriveStatus.Account> linkAccounts = ledger.linkAccounts();
    Totals.Measured measured = null;
    if (closing != null) {
      accounts = closing.objects("accounts").stream().map(Replay::account).toList();
      if (closing.has("link_accounts")) {
        linkAccounts = closing.objects("link_accounts").stream().map(Replay::account).toList();
      }
      ruleBreaks.putAll(counts(closing.object("rule_breaks")));
      for (TraceLine fault : closing.objects("faults")) {
        faultFirings.merge(fault.text("fault"), fault.count("firings"), Math::max);
      }
      if (closing.has("measurement") && closing.object("measurement").count("count") > 0) {
        TraceLine log = closing.object("measurement");
        measured =
            new Totals.Measured(
                new Histogram(log.counts("bins"), log.count("overflow")),
                log.count("count"),
                log.count("average_uw"),
                log.count("maximum_uw"),
                log.flag("non_contiguous"));
      }
    }
    return new Totals(
        closing != null,
        ledger.now(),
        ledger.energy(),
        accounts,
        linkAccounts,
        closing != null && closing.has("assumed") ? guesses(closing.object("assumed")) : null,
        seconds.finish(ledger.now()),
        measured,
        ruleBreaks,
        faultFirings,
        firstAlarms,
        droppedIo,
        droppedOthers);
  }

  private void add(Track track, int value, TraceLine line) {
    sink.accept(track, new Point(ledger.now(), line.number(), value, text(line), 0));
  }

  /** A new value whose event stands on another track, or on none. */
  private void change(Track track, double value, TraceLine line) {
    sink.accept(track, new Point(ledger.now(), line.number(), value, "", 0));
  }

  private int deviceState() {
    return Track.D_STATE.labels().indexOf(ledger.deviceState());
  }

  private void addEnergy(Point point) {
    if (point.nanos() > lastEnergy.nanos()) {
      lastEnergy = point;
      sink.accept(Track.ENERGY, point);
    }
  }

  private static String text(TraceLine line) {
    String text = line.text("text");
    return text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "…" : text;
  }

  private void count(Map<String, Long> counts, String name, TraceLine line) {
    String key = counts.size() < MAX_NAMES || counts.containsKey(name) ? name : "(others)";
    if (counts.merge(key, 1L, Long::sum) <= FIRST_ALARMS) {
      firstAlarms
          .computeIfAbsent(key, _ -> new ArrayList<>())
          .add(new Point(ledger.now(), line.number(), 0, text(line), 0));
    }
  }

  private static DriveStatus.Guesses guesses(TraceLine assumed) {
    return new DriveStatus.Guesses(
        counts(assumed.object("figures")), counts(assumed.object("accounts")));
  }

  private static Map<String, Long> counts(TraceLine object) {
    return object.keys().stream().collect(Collectors.toMap(key -> key, object::count));
  }

  private static DriveStatus.Account account(TraceLine line) {
    return new DriveStatus.Account(
        line.text("name"), line.count("time_ns"), line.count("entries"), line.count("energy_uj"));
  }
}
