package drowse.launcher.events;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.events.DriveEvent.Cause;
import drowse.nvme.events.DriveEvent.ResetKind;
import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.events.DriveEvent.SelfTestOutcome;
import drowse.nvme.events.HostRule;
import drowse.nvme.text.Names;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first word of an event's line, which is also its "type" in a trace. */
public enum EventType {
  STATE,
  D_STATE,
  POWER,
  CONTROLLER,
  SHUTDOWN,
  RESET,
  ADMIN,
  SET_FEATURE,
  GET_FEATURE,
  IO,
  REGISTER,
  CONFIG,
  SAMPLE,
  THROTTLE,
  TEMPERATURE_WARNING,
  ASYNC,
  FAULT,
  RULE,
  STORAGE_FAILURE,
  ADVANCE,
  MARK,
  SUSPEND,
  RESUME,
  KERNEL,
  CACHE_LOSS,
  ASPM,
  MEASUREMENT,
  SET,
  LINK,
  LPS0,
  SELF_TEST,
  CALLERS;

  /** Stands for a word that can be anything. */
  private static final List<String> OPEN = List.of();

  private static final List<String> OUTCOMES = List.of("ok", "error");

  // A test keeps these two equal to the names that a drive with every capability gives.
  private static final List<String> COMMANDS =
      words(
          """
          abort async-event-request create-cq create-sq delete-cq delete-sq doorbell-buffer-config
          format get-log-page identify self-test unknown
          """);
  private static final List<String> FEATURES =
      words(
          """
          apst arbitration async-events error-recovery host-memory-buffer interrupt-coalescing
          interrupt-vector non-operational-config number-of-queues power-limit power-management
          power-measurement power-threshold temperature-threshold thermal-management timestamp
          unknown write-atomicity write-cache
          """);

  private final String word = Names.of(this);

  public String word() {
    return word;
  }

  /**
   * The words that can follow the type, by position, so that a mistyped pattern is caught. An empty
   * list allows any word.
   */
  public List<List<String>> vocabulary(int stateCount) {
    List<String> states = IntStream.range(0, stateCount).mapToObj(n -> "PS" + n).toList();
    return switch (this) {
      case STATE -> List.of(states, states, names(Cause.values()));
      case D_STATE -> List.of(Stream.of(DeviceState.values()).map(DeviceState::label).toList());
      case POWER -> List.of(List.of("on", "off"), OPEN);
      case CONTROLLER -> List.of(List.of("enabled", "ready", "fatal"));
      case SHUTDOWN -> List.of(List.of("started", "complete"));
      case RESET -> List.of(names(ResetKind.values()));
      case ADMIN -> List.of(COMMANDS, OPEN, OUTCOMES, OPEN);
      case SET_FEATURE, GET_FEATURE -> List.of(FEATURES, OPEN, OUTCOMES, OPEN);
      case ASYNC -> List.of(names(AsyncEventKind.values()), OPEN);
      case THROTTLE -> List.of(List.of("0", "1", "2"));
      case TEMPERATURE_WARNING -> List.of(List.of("on", "off"), OPEN);
      case FAULT -> List.of(List.of("fired", "cured"), OPEN);
      case RULE -> List.of(names(HostRule.values()), OPEN);
      case SUSPEND, RESUME -> List.of(List.of("s2idle", "deep", "disk"));
      case LINK -> List.of(Stream.of(LinkState.values()).map(LinkState::label).toList());
      case LPS0 -> List.of(List.of("entry", "exit"));
      case ASPM -> List.of(List.of("on", "off"));
      case MEASUREMENT -> List.of(List.of("started", "stopped", "ended"));
      case SELF_TEST ->
          List.of(
              names(SelfTestKind.values()),
              Stream.concat(Stream.of("started"), names(SelfTestOutcome.values()).stream())
                  .toList());
      case SET -> List.of(List.of("ambient", "temperature"), OPEN);
      case KERNEL,
          CALLERS,
          CACHE_LOSS,
          IO,
          REGISTER,
          CONFIG,
          SAMPLE,
          STORAGE_FAILURE,
          ADVANCE,
          MARK ->
          List.of(OPEN);
    };
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }

  private static List<String> names(Enum<?>[] constants) {
    return Stream.of(constants).map(Names::of).toList();
  }
}
