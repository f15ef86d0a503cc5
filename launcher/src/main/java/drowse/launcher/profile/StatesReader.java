package drowse.launcher.profile;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.PowerState.Draw;
import drowse.nvme.profile.PowerState.Performance;
import drowse.nvme.profile.PowerState.Ranks;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.UsualDraws;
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
      if (settings.get(StateKeys.OPERATIONAL.of(state))) {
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
    String maxKey = StateKeys.MAX_POWER.of(state).path();
    ScaledPower max =
        settings
            .find(StateKeys.MAX_POWER.of(state))
            .orElseThrow(() -> settings.error(maxKey + " is missing", maxKey));
    ScaledPower idle = settings.get(StateKeys.IDLE_POWER.of(state));
    ScaledPower active =
        underLoad(state, StateKeys.ACTIVE_POWER).orElse(StateKeys.ACTIVE_POWER.byDefault());
    int workload = active.isReported() ? SEQUENTIAL_WRITE_WORKLOAD : 0;
    boolean isOperational = operational.containsKey(state);
    if (!isOperational) {
      refuseIoFigures(state);
    }
    return new PowerState(
        max,
        isOperational,
        settings.get(StateKeys.ENTRY_LATENCY.of(state)),
        settings.get(StateKeys.EXIT_LATENCY.of(state)),
        ranks(state),
        idle,
        active,
        underLoad(state, StateKeys.ACTIVE_WORKLOAD).orElse(workload),
        draw(state, max, UsualDraws.ofState(max, isOperational, idle, active)),
        isOperational ? performance(state) : Performance.UNLIMITED);
  }

  /** A state made non-operational does not inherit what it did under load. */
  private <T> Optional<T> underLoad(int state, ProfileKey<PowerState, T> key) {
    return operational.containsKey(state) || settings.sets(key.of(state).path())
        ? settings.find(key.of(state))
        : Optional.empty();
  }

  private void refuseIoFigures(int state) {
    Stream.concat(
            Stream.of(StateKeys.ACTIVE_DRAW.of(state).path()),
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
    String idleKey = StateKeys.IDLE_DRAW.of(state).path();
    String activeKey = StateKeys.ACTIVE_DRAW.of(state).path();
    Optional<Long> givenActive = underLoad(state, StateKeys.ACTIVE_DRAW);
    long idle =
        settings
            .find(StateKeys.IDLE_DRAW.of(state))
            .orElse(Math.min(derived.idleMicrowatts(), givenActive.orElse(Long.MAX_VALUE)));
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
    Function<ProfileKey<PowerState, Integer>, Integer> rank =
        key -> settings.find(key.of(state)).orElse(state);
    return new Ranks(
        rank.apply(StateKeys.RRT),
        rank.apply(StateKeys.RRL),
        rank.apply(StateKeys.RWT),
        rank.apply(StateKeys.RWL));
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
