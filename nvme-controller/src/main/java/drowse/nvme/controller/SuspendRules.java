package drowse.nvme.controller;

import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.features.HostMemoryBuffer;
import drowse.nvme.queues.Dispatcher;
import org.jspecify.annotations.Nullable;

/**
 * Judges how the host leaves the drive when the machine sleeps. It looks back from that moment,
 * since only then is it known which request for a sleep state was the one for the suspend.
 */
public final class SuspendRules {
  /** The host's last word to the drive: how it was put to sleep, and the I/O at that time. */
  private record Parking(String how, int outstanding, long fetched) {}

  private final Dispatcher dispatcher;
  private final HostMemoryBuffer hostMemory;
  private final EventStream events;
  private boolean suspending;
  private @Nullable Parking parking;
  private long loanAtStart;

  SuspendRules(Dispatcher dispatcher, HostMemoryBuffer hostMemory, EventStream events) {
    this.dispatcher = dispatcher;
    this.hostMemory = hostMemory;
    this.events = events;
  }

  /** The host has begun a suspend, or is back from one. */
  public void setSuspending(boolean begun) {
    suspending = begun;
    parking = null;
    loanAtStart = begun ? hostMemory.loan() : 0;
  }

  /** Word of this can come late, so it judges only what a resume would have undone. */
  public void machineAsleep() {
    if (parking != null) {
      long later = dispatcher.ioFetched() - parking.fetched + dispatcher.outstandingIo();
      if (parking.outstanding > 0) {
        events.ruleBroken(
            HostRule.IO_DURING_SUSPEND,
            "I/O commands outstanding at " + parking.how + ": " + parking.outstanding);
      } else if (later > 0) {
        events.ruleBroken(
            HostRule.IO_DURING_SUSPEND, "I/O commands sent after " + parking.how + ": " + later);
      }
    }
    if (loanAtStart != 0 && hostMemory.loan() == loanAtStart) {
      events.ruleBroken(
          HostRule.HOST_MEMORY_IN_SLEEP,
          "the host neither disabled the buffer nor shut the controller down");
    }
    setSuspending(false);
  }

  void park(String how) {
    if (suspending) {
      parking = new Parking(how, dispatcher.outstandingIo(), dispatcher.ioFetched());
    }
  }

  void unpark() {
    parking = null;
  }
}
