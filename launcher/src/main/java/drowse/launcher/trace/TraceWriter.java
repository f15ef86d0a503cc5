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
public final class TraceWriter implements EventSink {
  static final int BACKLOG = 1 << 15;

  /** I/O commands stop short of a full backlog, so they cannot crowd out power events. */
  static final int IO_BACKLOG = BACKLOG * 3 / 4;

  private static final Duration BATCH_PAUSE = Duration.ofMillis(10);
  private static final Duration FINISH_PATIENCE = Duration.ofSeconds(10);

  private final Path file;
  private final Consumer<String> warnings;
  private volatile @Nullable Thread thread;

  // Guarded by this. Lines are put into JSON on the writing thread.
  private List<Supplier<JsonObject>> backlog = new ArrayList<>();
  private long droppedIo;
  private long droppedOthers;
  private long droppedNanos;
  private long droppedMicrojoules;
  private boolean closed;

  /** Events gather until {@link #start}, so a drive that fails to start spares an older trace. */
  public TraceWriter(Path file, DriveProfile profile, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
    Instant started = Instant.now();
    backlog.add(() -> TraceFormat.header(profile, started));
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

  @Override
  public synchronized void accept(long nanos, long microjoules, DriveEvent event) {
    if (closed) {
      return;
    }
    boolean io = event instanceof DriveEvent.IoCommand;
    if (backlog.size() < (io ? IO_BACKLOG : BACKLOG)) {
      noteDrops();
      backlog.add(() -> TraceFormat.event(nanos, microjoules, event));
      if (backlog.size() == 1) {
        notifyAll();
      }
    } else {
      droppedIo += io ? 1 : 0;
      droppedOthers += io ? 0 : 1;
      droppedNanos = nanos;
      droppedMicrojoules = microjoules;
    }
  }

  /** Writes the closing line and waits for the file. Later calls and events do nothing. */
  public void finish(DriveStatus last) {
    synchronized (this) {
      if (closed) {
        return;
      }
      noteDrops();
      backlog.add(() -> TraceFormat.end(last));
      closed = true;
      notifyAll();
    }
    // A run that is being interrupted still wants its trace whole.
    boolean interrupted = Thread.interrupted();
    try {
      if (thread != null && !thread.join(FINISH_PATIENCE)) {
        warnings.accept("the trace " + file + " is cut short: the file takes no more data");
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void noteDrops() {
    long io = droppedIo;
    long others = droppedOthers;
    if (io + others > 0) {
      long nanos = droppedNanos;
      long microjoules = droppedMicrojoules;
      backlog.add(() -> TraceFormat.dropped(nanos, microjoules, io, others));
      droppedIo = 0;
      droppedOthers = 0;
    }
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
      warnings.accept("the trace " + file + " is cut short: " + IoErrors.reason(e));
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
