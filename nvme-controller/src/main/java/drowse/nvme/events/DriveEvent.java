package drowse.nvme.events;

import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Something the drive saw or did. Power states carry their numbers in the profile, which a power
 * limit does not change. A status is the 15-bit NVMe status without DNR: type << 8 | code.
 */
public sealed interface DriveEvent {
  /** A transition began; it ends {@code latencyNanos} from now. */
  record StateChange(int from, int to, Cause cause, long latencyNanos) implements DriveEvent {}

  /** Why the power state changed. */
  enum Cause {
    HOST,
    APST,
    IO,
    RESET,
    POWER_LIMIT,
    FAULT,
    SELF_TEST
  }

  record DeviceStateChange(DeviceState from, DeviceState to) implements DriveEvent {}

  /** Power came or went; {@code cause} is such as "start", "S3", "power-cycle" or "stop". */
  record Supply(boolean on, String cause) implements DriveEvent {}

  record Lifecycle(Phase phase) implements DriveEvent {}

  /** A step in the controller's life, as CC and CSTS show it. */
  enum Phase {
    ENABLED,
    READY,
    SHUTDOWN_STARTED,
    SHUTDOWN_COMPLETE,
    FATAL
  }

  record Reset(ResetKind kind) implements DriveEvent {}

  /**
   * What reset the controller: CC.EN, an FLR, leaving D3hot, the bus, the host's leaving, or NSSR.
   */
  enum ResetKind {
    CONTROLLER,
    FLR,
    D3HOT_EXIT,
    BUS,
    DETACH,
    SUBSYSTEM
  }

  /** An admin command other than Set and Get Features ran; {@code name} is such as "identify". */
  record AdminCommand(int opcode, String name, int dword10, int status) implements DriveEvent {}

  /**
   * Set or Get Features ran; {@code name} is such as "power-management" or "apst".
   *
   * @param value the dword that was set or returned
   */
  record FeatureCommand(
      boolean set, int id, String name, int value, int status, int commandId, int dword11)
      implements DriveEvent {}

  /** The guest kernel's functions, innermost first, that sent the command of that earlier time. */
  record Callers(long commandNanos, FeatureCommand command, List<String> functions)
      implements DriveEvent {}

  /**
   * One I/O command completed, {@code latencyNanos} after it was fetched. Sent only when asked for;
   * a {@link Sample} has the sums.
   */
  record IoCommand(
      int queue,
      int commandId,
      String name,
      int namespace,
      long block,
      int blocks,
      long bytes,
      long latencyNanos,
      int status)
      implements DriveEvent {}

  /** The host wrote a controller register other than a doorbell or an interrupt mask. */
  record RegisterWrite(String register, int value) implements DriveEvent {}

  record ConfigWrite(int offset, int bytes, int value) implements DriveEvent {}

  /**
   * The second that just ended. It is left out when it had no I/O and the same power and
   * temperature, to a tenth of a kelvin, as the last one sent.
   */
  record Sample(
      long microwatts, double kelvin, long reads, long writes, long bytesRead, long bytesWritten)
      implements DriveEvent {}

  /** Thermal throttling changed: 0 for none, 1 above TMT1, 2 above TMT2. */
  record Throttle(int level) implements DriveEvent {}

  /** The temperature bit of SMART's critical warning changed. */
  record TemperatureWarning(boolean raised, int kelvin) implements DriveEvent {}

  /** An asynchronous event reached the host; {@code name} is such as "power-threshold". */
  record AsyncEvent(String name, int dword0, int dword1) implements DriveEvent {}

  record FaultFired(String fault, String effect) implements DriveEvent {}

  record FaultCured(String fault, String cure) implements DriveEvent {}

  record RuleBroken(HostRule rule, String detail) implements DriveEvent {}

  /** The backing store failed, as on a full disk; the guest got an error status. */
  record StorageFailure(String message) implements DriveEvent {}

  record ClockAdvance(long nanos) implements DriveEvent {}

  /** A line of the guest kernel's console, stamped when it reached the board. */
  record KernelLog(String line) implements DriveEvent {}

  /** A loss of power took this much of what was written and not yet flushed. */
  record CacheLoss(long bytes) implements DriveEvent {}

  /** Link Control went from having no ASPM state enabled to having one, or back. */
  record AspmChange(boolean enabled) implements DriveEvent {}

  /** The power measurement reached the time that the host had given it. */
  record MeasurementEnded() implements DriveEvent {}

  /** The user started or stopped the power measurement. */
  record MeasurementSet(boolean running) implements DriveEvent {}

  /** A Device Self-test began; {@code namespace} is the NSID of its command. */
  record SelfTestStarted(SelfTestKind kind, int namespace) implements DriveEvent {}

  record SelfTestEnded(SelfTestKind kind, SelfTestOutcome outcome) implements DriveEvent {}

  /** Each has its code in the command and in log 06h. */
  enum SelfTestKind {
    SHORT(1),
    EXTENDED(2);

    private final int code;

    SelfTestKind(int code) {
      this.code = code;
    }

    public static Optional<SelfTestKind> of(long code) {
      return Stream.of(values()).filter(kind -> kind.code == code).findAny();
    }

    public int code() {
      return code;
    }
  }

  /** It passed, or the abort code, a reset or a Format ended it; each with its code in log 06h. */
  enum SelfTestOutcome {
    PASSED(0),
    ABORTED(1),
    RESET(2),
    FORMAT(4);

    private final int code;

    SelfTestOutcome(int code) {
      this.code = code;
    }

    public static Optional<SelfTestOutcome> of(long code) {
      return Stream.of(values()).filter(outcome -> outcome.code == code).findAny();
    }

    public int code() {
      return code;
    }
  }

  /** The user set a temperature; {@code name} is "ambient" or "temperature". */
  record TemperatureSet(String name, double kelvin) implements DriveEvent {}

  /** The link changed state; it can be used {@code latencyNanos} from now. */
  record LinkChange(LinkState from, LinkState to, long latencyNanos) implements DriveEvent {}

  /** The firmware heard that the machine is in s2idle, or that it is waking. */
  record LowPowerIdle(boolean entered) implements DriveEvent {}

  record Mark(String name) implements DriveEvent {}

  /** The guest went to sleep or woke; {@code mode} is "s2idle", "deep" or "disk". */
  record HostSleep(String mode, boolean asleep) implements DriveEvent {}
}
