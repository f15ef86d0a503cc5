package drowse.launcher.profile;

import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The keys of a power state's table, one row each, in the order in which they are written. */
final class StateKeys {
  private static final List<ProfileKey<PowerState, ?>> ALL = new ArrayList<>();
  private static final Form<Integer> RANK = Form.whole(0, 31);

  static final ProfileKey<PowerState, ScaledPower> MAX_POWER =
      key("max-power", Form.POWER, null, PowerState::maxPower, _ -> true);
  static final ProfileKey<PowerState, Boolean> OPERATIONAL =
      key("operational", Form.FLAG, true, PowerState::operational, _ -> true);
  static final ProfileKey<PowerState, Long> ENTRY_LATENCY =
      key("entry-latency", Form.MICROS, 0L, PowerState::entryMicros, _ -> true);
  static final ProfileKey<PowerState, Long> EXIT_LATENCY =
      key("exit-latency", Form.MICROS, 0L, PowerState::exitMicros, _ -> true);
  static final ProfileKey<PowerState, Integer> RRT =
      key("rrt", RANK, null, s -> s.ranks().readThroughput(), _ -> true);
  static final ProfileKey<PowerState, Integer> RRL =
      key("rrl", RANK, null, s -> s.ranks().readLatency(), _ -> true);
  static final ProfileKey<PowerState, Integer> RWT =
      key("rwt", RANK, null, s -> s.ranks().writeThroughput(), _ -> true);
  static final ProfileKey<PowerState, Integer> RWL =
      key("rwl", RANK, null, s -> s.ranks().writeLatency(), _ -> true);
  static final ProfileKey<PowerState, ScaledPower> IDLE_POWER =
      key(
          "idle-power",
          Form.OPTIONAL_POWER,
          ScaledPower.NOT_REPORTED,
          PowerState::idlePower,
          _ -> true);
  static final ProfileKey<PowerState, ScaledPower> ACTIVE_POWER =
      key(
          "active-power",
          Form.OPTIONAL_POWER,
          ScaledPower.NOT_REPORTED,
          PowerState::activePower,
          StateKeys::tellsOfLoad);
  static final ProfileKey<PowerState, Integer> ACTIVE_WORKLOAD =
      key(
          "active-workload",
          Form.whole(0, 2),
          null,
          PowerState::activeWorkload,
          StateKeys::tellsOfLoad);
  static final ProfileKey<PowerState, Long> IDLE_DRAW =
      draw("idle-draw", s -> s.draw().idleMicrowatts(), PowerState::idlePower, _ -> true);
  static final ProfileKey<PowerState, Long> ACTIVE_DRAW =
      draw(
          "active-draw",
          s -> s.draw().activeMicrowatts(),
          PowerState::activePower,
          PowerState::operational);
  static final ProfileKey<PowerState, Long> READ_SPEED =
      key(
          "read-speed",
          Form.SPEED,
          null,
          s -> s.performance().readBytesPerSecond(),
          PowerState::operational);
  static final ProfileKey<PowerState, Long> WRITE_SPEED =
      key(
          "write-speed",
          Form.SPEED,
          null,
          s -> s.performance().writeBytesPerSecond(),
          PowerState::operational);
  static final ProfileKey<PowerState, Long> READ_LATENCY =
      key(
          "read-latency",
          Form.COMMAND_NANOS,
          null,
          s -> s.performance().readLatencyNanos(),
          PowerState::operational);
  static final ProfileKey<PowerState, Long> WRITE_LATENCY =
      key(
          "write-latency",
          Form.COMMAND_NANOS,
          null,
          s -> s.performance().writeLatencyNanos(),
          PowerState::operational);

  private StateKeys() {}

  static List<ProfileKey<PowerState, ?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  private static boolean tellsOfLoad(PowerState state) {
    return state.operational() || state.activePower().isReported() || state.activeWorkload() != 0;
  }

  /** A draw that is just the reported power is left out, so that it follows an edit to that. */
  private static ProfileKey<PowerState, Long> draw(
      String name,
      Function<PowerState, Long> value,
      Function<PowerState, ScaledPower> reported,
      Predicate<PowerState> applies) {
    Predicate<PowerState> differs =
        s -> value.apply(s) == 0 || value.apply(s) != reported.apply(s).microwatts();
    return key(name, Form.MICROWATTS, null, value, applies.and(differs));
  }

  private static <T> ProfileKey<PowerState, T> key(
      String name,
      Form<T> form,
      @Nullable T usual,
      Function<PowerState, T> value,
      Predicate<PowerState> written) {
    ProfileKey<PowerState, T> key =
        new ProfileKey<>(ProfileKeys.ANY_STATE, name, form, usual, value, written);
    ALL.add(key);
    return key;
  }
}
