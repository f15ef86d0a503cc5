package drowse.nvme.queues;

import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.time.Timeline;
import java.util.BitSet;

/** Tells the host of completions, by MSI-X with coalescing or by the INTx pin. */
public final class Interrupter {
  /** One for the admin queue and one for each I/O queue. */
  public static final int VECTORS = Queues.MAX_IO_QUEUES + 1;

  private final Endpoint endpoint;
  private final Queues queues;
  private final Timeline timeline;
  private final FaultEngine faults;
  private final BitSet owed = new BitSet(VECTORS);
  private final BitSet uncoalesced = new BitSet(VECTORS);
  private final int[] gathered = new int[VECTORS];
  private final long[] dueAt = new long[VECTORS];
  private int threshold;
  private long gatherNanos;
  private boolean pinMasked;

  public Interrupter(Endpoint endpoint, Queues queues, Timeline timeline, FaultEngine faults) {
    this.endpoint = endpoint;
    this.queues = queues;
    this.timeline = timeline;
    this.faults = faults;
  }

  /** Feature 08h: interrupt at this many entries, or this long after the first. */
  public void coalesce(int entries, long nanos) {
    threshold = entries;
    gatherNanos = nanos;
  }

  /** Feature 09h. */
  public void exemptFromCoalescing(int vector, boolean exempt) {
    uncoalesced.set(vector, exempt);
  }

  /** INTMS and INTMC, which govern the pin alone. */
  public void maskPin(boolean masked) {
    pinMasked = masked;
  }

  public boolean isPinMasked() {
    return pinMasked;
  }

  void posted(CompletionQueue queue) {
    if (!queue.interrupts) {
      return;
    }
    int vector = queue.vector;
    if (!owed.get(vector)) {
      owed.set(vector);
      gathered[vector] = 0;
      dueAt[vector] = timeline.now() + gatherNanos;
    }
    if (++gathered[vector] >= threshold || queue.id == 0 || uncoalesced.get(vector)) {
      dueAt[vector] = 0;
    }
  }

  boolean owesHost() {
    return !owed.isEmpty();
  }

  /** Sends what is due, and returns when more will be. */
  long deliver() {
    boolean working = !faults.holds(Effect.Kind.INTERRUPTS_LOST);
    long next = Timeline.NEVER;
    for (int vector = owed.nextSetBit(0); vector >= 0; vector = owed.nextSetBit(vector + 1)) {
      if (dueAt[vector] > timeline.now()) {
        next = Math.min(next, dueAt[vector]);
      } else {
        owed.clear(vector);
        if (working) {
          endpoint.signalMsix(vector);
        }
      }
    }
    endpoint.setIntx(working && !endpoint.isMsixEnabled() && !pinMasked && queues.awaitsHost());
    return next;
  }

  void reset() {
    owed.clear();
    pinMasked = false;
    endpoint.setIntx(false);
  }
}
