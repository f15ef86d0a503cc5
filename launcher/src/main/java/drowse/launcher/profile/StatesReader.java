package drowse.launcher.profile;

import static drowse.launcher.profile.ProfileKeys.ofState;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.PowerState.Draw;
import drowse.nvme.profile.PowerState.Performance;
import drowse.nvme.profile.PowerState.Ranks;
import drowse.nvme.profile.ScaledPower;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the tables {@code [ps0]} to {@code [ps31]}. */
final class StatesReader {
  private static final int MAX_RANK = 31;
  private static final int SEQUENTIAL_WRITE_WORKLOAD = 2;

  private final ProfileDocument settings;
  private final Map<Integer, Ranks> operational = new TreeMap<>();
  private final Map<RankedFigure, Map<Integer, Long>> figures = new EnumMap<>(RankedFigure.class);

  private StatesReader(ProfileDocument settings) {
    this.settings = settings;
  }

  static List<PowerState> read(ProfileDocument settings) {
    return new StatesReader(settings).states();
  }

  private List<PowerState> states() {
    int count = count();
    for (int state = 0; state < count; state++) {
      if (settings.get(ofState(state, "operational"), Values::flag, true)) {
        operational.put(state, ranks(state));
      }
    }
    if (operational.isEmpty()) {
      throw settings.error("a drive needs at least one operational state", "ps0.operational");
    }
    for (RankedFigure figure : RankedFigure.values()) {
      figures.put(figure, figure.resolve(settings, operational));
    }
    return IntStream.range(0, count).mapToObj(this::state).toList();
  }

  private int count() {
    int described = (int) IntStream.iterate(0, n -> settings.has("ps" + n), n -> n + 1).count();
    int count = settings.get("states", Values.whole(1, DriveProfile.MAX_STATES), described);
    for (int state : settings.ownStates().toArray()) {
      String table = "ps" + state;
      if (state >= DriveProfile.MAX_STATES) {
        throw settings.error("a drive has at most 32 power states, ps0 to ps31", table);
      } else if (state > described) {
        throw settings.error(
            "[ps%d] is missing: states are numbered without gaps".formatted(described), table);
      } else if (state >= count) {
        throw settings.error("[%s] is left out by states = %d".formatted(table, count), table);
      }
    }
    if (described == 0) {
      throw settings.error("no power states: add a table [ps0], or extends = \"laptop\"");
    }
    if (count > described) {
      throw settings.error(
          "states = %d, but [ps%d] is missing".formatted(count, described), "states");
    }
    return count;
  }

  private PowerState state(int state) {
    String maxKey = ofState(state, "max-power");
    ScaledPower max =
        settings
            .find(maxKey, Values::scaledPower)
            .orElseThrow(() -> settings.error(maxKey + " is missing", maxKey));
    ScaledPower idle =
        settings.get(ofState(state, "idle-power"), Values::optionalPower, ScaledPower.NOT_REPORTED);
    ScaledPower active =
        underLoad(state, "active-power", Values::optionalPower).orElse(ScaledPower.NOT_REPORTED);
    int workload = active.isReported() ? SEQUENTIAL_WRITE_WORKLOAD : 0;
    boolean isOperational = operational.containsKey(state);
    if (!isOperational) {
      refuseIoFigures(state);
    }
    return new PowerState(
        max,
        isOperational,
        settings.get(ofState(state, "entry-latency"), Values::micros, 0L),
        settings.get(ofState(state, "exit-latency"), Values::micros, 0L),
        ranks(state),
        idle,
        active,
        underLoad(state, "active-workload", Values.whole(0, 2)).orElse(workload),
        draw(state, max, Defaults.draw(max, isOperational, idle, active)),
        isOperational ? performance(state) : Performance.UNLIMITED);
  }

  /** A state made non-operational does not inherit what it did under load. */
  private <T> Optional<T> underLoad(int state, String name, Function<Object, T> parser) {
    String key = ofState(state, name);
    return operational.containsKey(state) || settings.sets(key)
        ? settings.find(key, parser)
        : Optional.empty();
  }

  private void refuseIoFigures(int state) {
    Stream.concat(
            Stream.of(ofState(state, "active-draw")),
            Stream.of(RankedFigure.values()).map(figure -> figure.key(state)))
        .filter(settings::sets)
        .findFirst()
        .ifPresent(
            key -> {
              throw settings.error(
                  key + " has no effect: a non-operational state does no I/O", key);
            });
  }

  private Draw draw(int state, ScaledPower max, Draw derived) {
    String idleKey = ofState(state, "idle-draw");
    String activeKey = ofState(state, "active-draw");
    Optional<Long> givenActive = underLoad(state, "active-draw", Values::microwatts);
    long idle =
        settings.get(
            idleKey,
            Values::microwatts,
            Math.min(derived.idleMicrowatts(), givenActive.orElse(Long.MAX_VALUE)));
    long active =
        operational.containsKey(state)
            ? givenActive.orElse(Math.max(idle, derived.activeMicrowatts()))
            : idle;
    if (idle > active || active > max.microwatts()) {
      throw settings.error(
          "ps%d needs idle-draw <= active-draw <= max-power, but they are %s, %s and %s"
              .formatted(state, Exact.microwatts(idle), Exact.microwatts(active), Exact.power(max)),
          idle > active || idle > max.microwatts() ? idleKey : activeKey);
    }
    return new Draw(idle, active);
  }

  private Ranks ranks(int state) {
    Function<String, Integer> rank =
        key -> settings.get(ofState(state, key), Values.whole(0, MAX_RANK), state);
    return new Ranks(rank.apply("rrt"), rank.apply("rrl"), rank.apply("rwt"), rank.apply("rwl"));
  }

  private Performance performance(int state) {
    Function<RankedFigure, Long> of =
        figure -> Objects.requireNonNull(figures.getOrDefault(figure, Map.of()).get(state));
    return new Performance(
        of.apply(RankedFigure.READ_SPEED),
        of.apply(RankedFigure.WRITE_SPEED),
        of.apply(RankedFigure.READ_LATENCY),
        of.apply(RankedFigure.WRITE_LATENCY));
  }
}
