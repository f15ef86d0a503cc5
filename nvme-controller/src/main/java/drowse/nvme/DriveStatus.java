package drowse.nvme;

import drowse.nvme.events.HostRule;
import drowse.nvme.power.AddedLatency;
import drowse.nvme.registers.ControllerState;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The drive at one instant.
 *
 * @param powerState the present state, or the one being entered, by its number in the profile
 * @param hiddenStates how many states a power limit hides; the host sees the rest renumbered
 * @param settled whether no transition is under way
 * @param microwatts the draw at this instant
 * @param powerLimitMicrowatts zero for none
 * @param hostMemoryBytes the size of the enabled host memory buffer, or zero
 * @param flushes the Flush commands completed since the start
 * @param dirtyBytes written and not yet durable; a block written twice counts twice
 * @param accounts one per power state, then "D3hot" and "off", and in a slot "D3cold"; they add up
 *     to the totals
 * @param linkAccounts the same totals by the state of the link; none without a slot
 * @param wakes how often I/O has woken the drive
 * @param measurement log 25h, if the drive has it
 * @param rulesBroken how often the host broke each rule that it broke
 */
public record DriveStatus(
    long nanos,
    long microjoules,
    boolean powered,
    DeviceState deviceState,
    boolean aspmEnabled,
    LinkState linkState,
    ControllerState controller,
    int ioQueues,
    int powerState,
    int hiddenStates,
    boolean settled,
    long microwatts,
    long powerLimitMicrowatts,
    double kelvin,
    double ambientKelvin,
    boolean temperatureWarning,
    int throttleLevel,
    long hostMemoryBytes,
    long flushes,
    long dirtyBytes,
    Apst apst,
    List<Account> accounts,
    List<Account> linkAccounts,
    Guesses guesses,
    long wakes,
    AddedLatency addedLatency,
    @Nullable Measurement measurement,
    Counters counters,
    List<FaultStatus> faults,
    Map<HostRule, Long> rulesBroken) {

  /** Feature 0Ch as the host sees it; only entries with an idle time are listed. */
  public record Apst(boolean enabled, List<ApstEntry> entries) {}

  public record ApstEntry(int from, int to, int idleMillis) {}

  /** Time, entries and energy in the state named, such as "PS3". */
  public record Account(String name, long nanos, long entries, long microjoules) {}

  /**
   * The microjoules that rest on assumed values, by the profile's key and by the account's name.
   */
  public record Guesses(Map<String, Long> byFigure, Map<String, Long> byAccount) {
    public long microjoules() {
      return byFigure.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  /** Log 25h decoded; bin {@code i} counts the seconds from {@code i} times 250 mW. */
  public record Measurement(
      boolean running,
      int generation,
      long count,
      int minutesLeft,
      boolean nonContiguous,
      long averageMicrowatts,
      long maximumMicrowatts,
      List<Long> bins,
      long overflow) {}

  /** Lifetime counters, as SMART has them. */
  public record Counters(
      long powerCycles,
      long unsafeShutdowns,
      long reads,
      long writes,
      long bytesRead,
      long bytesWritten) {}

  /** A fault, how often it fired, and whether its effect holds now. */
  public record FaultStatus(String fault, long firings, boolean active) {}
}
