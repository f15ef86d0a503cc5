package drowse.launcher.trace;

import com.google.gson.JsonObject;
import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.profile.DriveProfile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Streams events to a trace file. A thread of its own does the writing, so a slow disk costs
 * events, which the trace then owns up to, and never the drive's timing.
 */
public final class TraceWriter {
  static final int BACKLOG = 1 << 15;

  /** I/O commands stop short of a full backlog, so they cannot crowd out power events. */
  static final int IO_BACKLOG = BACKLOG * 3 / 4;

  private static final Duration BATCH_PAUSE = Duration.ofMillis(10);
  private static final Duration FINISH_PATIENCE = Duration.ofSeconds(10);

  private final Path file;
  private final Consumer<String> warnings;
  private volatile @Nullable Thread thread;
  private volatile boolean cutShort;

  // Guarded by this. Lines are put into JSON on the writing thread.
  private List<Supplier<JsonObject>> backlog = new ArrayList<>();
  private final List<Drops> drops;
  private boolean closed;

  /** What one drive's lines lack since the last one that said so. */
  private static final class Drops {
    long io;
    long others;
    long nanos;
    long microjoules;
  }

  /** Events gather until {@link #start}, so a drive that fails to start spares an older trace. */
  public TraceWriter(Path file, List<DriveProfile> drives, Consumer<String> warnings) {
    this.file = file;
    drops = drives.stream().map(_ -> new Drops()).toList();
    this.warnings = warnings;
    Instant started = Instant.now();
    backlog.add(() -> TraceFormat.header(drives, started));
  }

  /** Replaces the file and begins to write. */
  public void start() {
    try {
      LockedFile.checkNotHeld(file);
      start(Files.newOutputStream(file));
    } catch (IOException e) {
      throw new BadInputException("cannot write the trace " + file + ": " + IoErrors.reason(e), e);
    }
  }

  void start(OutputStream out) {
    thread = Thread.ofPlatform().name("drowse-trace").daemon().start(() -> write(out));
  }

  /** Takes the events of the drive with this number. */
  public EventSink sinkOf(int drive) {
    return (nanos, microjoules, event) -> accept(drive, nanos, microjoules, event);
  }

  private synchronized void accept(int drive, long nanos, long microjoules, DriveEvent event) {
    if (closed) {
      return;
    }
    boolean io = event instanceof DriveEvent.IoCommand;
    if (backlog.size() < (io ? IO_BACKLOG : BACKLOG)) {
      boolean wasEmpty = backlog.isEmpty();
      noteDrops();
      add(drive, () -> TraceFormat.event(nanos, microjoules, event));
      if (wasEmpty) {
        notifyAll();
      }
    } else {
      Drops dropped = drops.get(drive);
      dropped.io += io ? 1 : 0;
      dropped.others += io ? 0 : 1;
      dropped.nanos = nanos;
      dropped.microjoules = microjoules;
    }
  }

  /** Writes each drive's closing line and waits for the file. Later calls and events do nothing. */
  public void finish(List<DriveStatus> last) {
    synchronized (this) {
      if (closed) {
        return;
      }
      noteDrops();
      for (int drive = 0; drive < last.size(); drive++) {
        DriveStatus status = last.get(drive);
        add(drive, () -> TraceFormat.end(status));
      }
      closed = true;
      notifyAll();
    }
    // A run that is being interrupted still wants its trace whole.
    boolean interrupted = Thread.interrupted();
    try {
      if (thread != null && !thread.join(FINISH_PATIENCE)) {
        giveUp("the file takes no more data");
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Whether the file failed to take it all. */
  public boolean isCutShort() {
    return cutShort;
  }

  private void giveUp(String cause) {
    cutShort = true;
    warnings.accept("the trace " + file + " is cut short: " + cause);
  }

  private void noteDrops() {
    for (int drive = 0; drive < drops.size(); drive++) {
      Drops dropped = drops.get(drive);
      if (dropped.io + dropped.others > 0) {
        JsonObject line =
            TraceFormat.dropped(dropped.nanos, dropped.microjoules, dropped.io, dropped.others);
        add(drive, () -> line);
        dropped.io = 0;
        dropped.others = 0;
      }
    }
  }

  private void add(int drive, Supplier<JsonObject> line) {
    backlog.add(drops.size() == 1 ? line : () -> TraceFormat.ofDrive(drive, line.get()));
  }

  private void write(OutputStream stream) {
    try (Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8))) {
      for (var batch = nextBatch(); !batch.isEmpty(); batch = nextBatch()) {
        for (Supplier<JsonObject> line : batch) {
          out.append(line.get().toString()).append('\n');
        }
        out.flush();
        // Lets events gather, so that a busy drive seldom has to wake this thread.
        Thread.sleep(BATCH_PAUSE);
      }
    } catch (IOException e) {
      giveUp(IoErrors.reason(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      synchronized (this) {
        closed = true;
        backlog.clear();
      }
    }
  }

  /** Waits for lines; gives none once the trace is closed and all are written. */
  private synchronized List<Supplier<JsonObject>> nextBatch() throws InterruptedException {
    while (backlog.isEmpty() && !closed) {
      wait();
    }
    noteDrops();
    List<Supplier<JsonObject>> batch = backlog;
    backlog = new ArrayList<>();
    return batch;
  }
}
