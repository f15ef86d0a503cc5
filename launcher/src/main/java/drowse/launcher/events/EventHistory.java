package drowse.launcher.events;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The drive's latest events, for {@code events} and {@code expect}. Each has a position, counted
 * from zero, so a reader can tell when some of what it asks for is gone.
 */
public final class EventHistory implements EventSink {
  public static final int CAPACITY = 1 << 15;

  /** The events from some position up to {@code end}, less the first {@code lost}. */
  public record Slice(List<DriveEvent> events, long lost, long end) {
    public List<String> lines() {
      return events.stream().map(event -> EventDescription.of(event).line()).toList();
    }
  }

  private final DriveEvent[] ring = new DriveEvent[CAPACITY];
  private long end;
  private long faultsFired;

  @Override
  public void accept(long nanos, long microjoules, DriveEvent event) {
    // These come without end and would push out all the others.
    if (event instanceof DriveEvent.IoCommand
        || event instanceof DriveEvent.Sample
        || event instanceof DriveEvent.KernelLog
        || event instanceof DriveEvent.Callers) {
      return;
    }
    synchronized (this) {
      ring[(int) (end++ % CAPACITY)] = event;
      faultsFired += event instanceof DriveEvent.FaultFired ? 1 : 0;
      notifyAll();
    }
  }

  public static boolean keeps(EventType type) {
    return type != EventType.IO
        && type != EventType.SAMPLE
        && type != EventType.KERNEL
        && type != EventType.CALLERS;
  }

  /** The position that the next event will have. */
  public synchronized long end() {
    return end;
  }

  /** Unlike the drive's own counts, this one outlives {@code fault clear}. */
  public synchronized long faultsFired() {
    return faultsFired;
  }

  public synchronized Slice since(long position) {
    long first = Math.max(position, end - CAPACITY);
    List<DriveEvent> events = new ArrayList<>((int) (end - first));
    for (long next = first; next < end; next++) {
      events.add(ring[(int) (next % CAPACITY)]);
    }
    return new Slice(events, first - position, end);
  }

  /** Returns once there is an event at this position, or when the time is up. */
  public synchronized void await(long position, long nanos) throws InterruptedException {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos; end <= position && left > 0; left = deadline - System.nanoTime()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
