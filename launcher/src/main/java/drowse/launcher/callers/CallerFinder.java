package drowse.launcher.callers;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Hears one drive's events and the guest's ftrace, and tells who sent each Set Features. */
public final class CallerFinder implements EventSink {
  private static final int LONGEST_LINE = 512;

  /** The job can kill the relay, and must end all the same. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /**
   * The kernel will go on from its image: it never tells what it sent since, and reuses the ids.
   */
  private static final DriveEvent HIBERNATED = new DriveEvent.Supply(false, "S4");

  private final Consumer<DriveEvent.Callers> found;
  private final Pairing pairing = new Pairing();
  private final Semaphore marks = new Semaphore(0);
  private volatile boolean heard;

  /** {@code found} is called on the thread that reads, so it may wait for the drive's. */
  public CallerFinder(Consumer<DriveEvent.Callers> found) {
    this.found = found;
  }

  @Override
  public void accept(long nanos, long microjoules, DriveEvent event) {
    if (event instanceof DriveEvent.FeatureCommand command && command.set()) {
      pairing.ran(nanos, command);
    } else if (event.equals(HIBERNATED)) {
      pairing.forget();
    }
  }

  /** Reads what callers.sh sends, to the end. */
  public void read(InputStream relay) throws IOException {
    Ftrace ftrace =
        new Ftrace(submission -> pairing.submitted(submission).ifPresent(found), marks::release);
    InputStream in = new BufferedInputStream(relay);
    StringBuilder line = new StringBuilder();
    try {
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next == '\n') {
          heard = true;
          ftrace.read(line.toString());
          line.setLength(0);
        } else if (line.length() < LONGEST_LINE) {
          line.append((char) next);
        }
      }
    } finally {
      ftrace.end();
      pairing.finish().forEach(found);
    }
  }

  /** Waits until all is read that the guest traced before its latest mark, if it traces at all. */
  public void awaitMark() {
    try {
      if (heard && marks.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        marks.drainPermits();
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
