package drowse.nvme.health;

import drowse.nvme.power.EnergyLedger;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import java.time.Duration;

/** The lifetime counters behind the SMART log. */
public final class Lifetime implements Retainer {
  private static final long MICROJOULES_PER_WATT_HOUR = 3_600_000_000L;

  private final EnergyLedger ledger;
  private long powerCycles;
  private long unsafeShutdowns;
  private boolean shutdownOwed;
  private long reads;
  private long writes;
  private long bytesRead;
  private long bytesWritten;
  private long mediaErrors;
  private long earlierPoweredMillis;
  private long earlierBusyMillis;
  private long earlierMicrojoules;

  public Lifetime(EnergyLedger ledger) {
    this.ledger = ledger;
  }

  public void countPowerOn() {
    powerCycles++;
  }

  /** Counts a loss of power, and says whether it was unsafe. */
  public boolean countPowerOff() {
    boolean unsafe = shutdownOwed;
    unsafeShutdowns += unsafe ? 1 : 0;
    shutdownOwed = false;
    return unsafe;
  }

  /** A shutdown is owed from when the controller is enabled until one completes. */
  public void setShutdownOwed(boolean owed) {
    shutdownOwed = owed;
  }

  public void countRead(long bytes) {
    reads++;
    bytesRead += bytes;
  }

  public void countWrite(long bytes) {
    writes++;
    bytesWritten += bytes;
  }

  public void countMediaError() {
    mediaErrors++;
  }

  public long powerCycles() {
    return powerCycles;
  }

  public long unsafeShutdowns() {
    return unsafeShutdowns;
  }

  public long reads() {
    return reads;
  }

  public long writes() {
    return writes;
  }

  public long bytesRead() {
    return bytesRead;
  }

  public long bytesWritten() {
    return bytesWritten;
  }

  public long mediaErrors() {
    return mediaErrors;
  }

  public Duration poweredTime() {
    return Duration.ofMillis(earlierPoweredMillis).plusNanos(ledger.poweredNanos());
  }

  public Duration busyTime() {
    return Duration.ofMillis(earlierBusyMillis).plusNanos(ledger.busyNanos());
  }

  /** Rounded up, as OLEC is. */
  public long wattHours() {
    return Math.ceilDiv(microjoules(), MICROJOULES_PER_WATT_HOUR);
  }

  @Override
  public void save(RetainedState state) {
    state.put("lifetime.power-cycles", powerCycles);
    state.put("lifetime.unsafe-shutdowns", unsafeShutdowns);
    state.putFlag("lifetime.shutdown-owed", shutdownOwed);
    state.put("lifetime.reads", reads);
    state.put("lifetime.writes", writes);
    state.put("lifetime.bytes-read", bytesRead);
    state.put("lifetime.bytes-written", bytesWritten);
    state.put("lifetime.media-errors", mediaErrors);
    state.put("lifetime.powered-ms", poweredTime().toMillis());
    state.put("lifetime.busy-ms", busyTime().toMillis());
    state.put("lifetime.energy-uj", microjoules());
  }

  @Override
  public void restore(RetainedState state) {
    powerCycles = state.count("lifetime.power-cycles");
    unsafeShutdowns = state.count("lifetime.unsafe-shutdowns");
    reads = state.count("lifetime.reads");
    writes = state.count("lifetime.writes");
    bytesRead = state.count("lifetime.bytes-read");
    bytesWritten = state.count("lifetime.bytes-written");
    mediaErrors = state.count("lifetime.media-errors");
    earlierPoweredMillis = state.count("lifetime.powered-ms");
    earlierBusyMillis = state.count("lifetime.busy-ms");
    earlierMicrojoules = state.count("lifetime.energy-uj");
    // Still owed means that the last server was killed with the controller running.
    unsafeShutdowns += state.flag("lifetime.shutdown-owed") ? 1 : 0;
  }

  private long microjoules() {
    return earlierMicrojoules + ledger.microjoules();
  }
}
