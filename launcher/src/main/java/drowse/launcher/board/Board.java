package drowse.launcher.board;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.control.ControlServer;
import drowse.launcher.control.Controls;
import drowse.launcher.control.Reply;
import drowse.launcher.drive.Disk;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.drive.StateFile;
import drowse.launcher.drive.StateSaver;
import drowse.launcher.drive.StorageAlarm;
import drowse.launcher.events.EventHistory;
import drowse.launcher.status.EnergyTable;
import drowse.launcher.trace.TraceWriter;
import drowse.nvme.Drive;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveSetup;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.time.NanoClock;
import drowse.vfio.VfioUserServer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A drive that is being served, with its disk, its state file and its trace. */
public final class Board implements AutoCloseable {
  private final ServiceClock clock = new ServiceClock();
  private final Consumer<String> messages;
  private final Disk disk;
  private final @Nullable StateFile stateFile;
  private final @Nullable StateSaver saver;
  private final @Nullable TraceWriter trace;
  private final Drive drive;
  private final VfioUserServer server;
  private final Controls controls;
  private @Nullable ControlServer controlServer;
  private @Nullable DriveStatus last;
  private boolean closed;

  /** Starts a drive with no control socket. */
  public static Board start(DriveSettings settings, Path socket, Consumer<String> messages) {
    return start(settings, socket, null, messages);
  }

  /**
   * Starts a drive, whose sockets listen on return. A start that fails changes no file.
   *
   * @param messages called on any thread with what the user should know
   * @throws BadInputException if a setting, a file or a socket's path is refused
   */
  public static Board start(
      DriveSettings settings, Path socket, @Nullable Path control, Consumer<String> messages) {
    settings.check();
    Deque<Closeable> undo = new ArrayDeque<>();
    try {
      return new Board(settings, socket, control, messages, undo);
    } catch (RuntimeException failure) {
      undo.forEach(step -> attempt(step, "cannot clean up", messages));
      throw failure;
    }
  }

  private Board(
      DriveSettings settings,
      Path socket,
      @Nullable Path control,
      Consumer<String> messages,
      Deque<Closeable> undo) {
    this.messages = messages;
    DriveProfile profile = settings.profile();
    stateFile = settings.state() == null ? null : StateFile.open(settings.state(), profile);
    if (stateFile != null) {
      undo.push(stateFile);
    }
    disk = Disk.open(settings.image(), settings.size(), profile.storage());
    undo.push(disk::discard);
    if (disk.looksLikeQcow2()) {
      messages.accept(settings.image() + " looks like qcow2, but the guest gets its raw bytes");
    }
    // With the image made, a second name for it shows.
    settings.check();

    EventHistory history = new EventHistory();
    saver = stateFile == null ? null : new StateSaver(stateFile, messages);
    trace = settings.trace() == null ? null : new TraceWriter(settings.trace(), profile, messages);
    EventSink sink = all(history, new StorageAlarm(settings.image(), messages), saver, trace);
    drive = powerOn(settings, disk.store(), stateFile, clock, sink);
    clock.setRunning(true);
    server = listen(socket, drive, messages);
    undo.push(server::close);
    controls = new Controls(this::call, history);
    if (control != null) {
      controlServer = ControlServer.listen(control, controls);
      undo.push(controlServer::close);
    }
    if (trace != null) {
      trace.start();
    }
    if (saver != null) {
      saver.start(() -> onDeviceThread(Drive::retain));
    }
  }

  /** Answers the words that follow {@code drowse ctl}, on any thread. */
  public Reply control(List<String> words) {
    return controls.execute(words);
  }

  /**
   * Runs an action on the device thread, waits for it, and rethrows what it throws.
   *
   * @throws CannotRunException if the drive has stopped
   */
  public <T> T call(Function<DriveControl, T> action) {
    return onDeviceThread(action::apply);
  }

  /** Adds an event that the drives cannot see for themselves, such as the guest's sleep. */
  public void record(DriveEvent event) {
    run(drive -> drive.record(event));
  }

  /** The machine is now fast asleep. */
  public void sleep(SleepMode mode) {
    if (mode == SleepMode.DEEP) {
      cutPower("S3");
    }
  }

  /** The machine is about to wake. */
  public void wake(SleepMode mode) {
    if (mode == SleepMode.DEEP) {
      restorePower("S3");
    }
  }

  /** The whole machine loses its power; {@code cause} is a word for the event. */
  public void cutPower(String cause) {
    run(drive -> drive.powerOff(cause));
  }

  public void restorePower(String cause) {
    run(drive -> drive.powerOn(cause));
  }

  private void run(Consumer<DriveControl> action) {
    var _ =
        call(
            drive -> {
              action.accept(drive);
              return true;
            });
  }

  /** Completes when the device thread ends; exceptionally if it died. */
  public CompletableFuture<Void> stopped() {
    return server.stopped();
  }

  /** The energy table and the host's broken rules: up to now, or to the drive's end. */
  public synchronized String summary() {
    return EnergyTable.render(last != null ? last : call(DriveControl::status));
  }

  /**
   * Removes the sockets and the drive's power, saves its state and ends the trace.
   *
   * @throws CannotRunException if the state or the image could not be saved
   */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    // An interrupt would close the files before they are whole.
    boolean interrupted = Thread.interrupted();
    List<String> failures = new ArrayList<>();
    try {
      stopServing();
      powerOff(failures::add);
    } finally {
      attempt(disk, "cannot flush the image", failures::add);
      if (stateFile != null) {
        attempt(stateFile, "cannot remove the state file's lock", messages);
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (!failures.isEmpty()) {
      throw new CannotRunException(String.join("; ", failures));
    }
  }

  private void stopServing() {
    if (controlServer != null) {
      controlServer.close();
    }
    server.close();
    if (saver != null) {
      saver.stop();
    }
  }

  /** The device thread has ended, so the drive is this thread's. */
  private void powerOff(Consumer<String> failures) {
    clock.setRunning(false);
    drive.powerOff("stop");
    DriveStatus status = drive.status();
    last = status;
    if (stateFile != null) {
      try {
        stateFile.save(drive.retain());
      } catch (IOException e) {
        failures.accept(stateFile.cannotSave(e));
      }
    }
    if (trace != null) {
      trace.finish(status);
    }
  }

  private <T> T onDeviceThread(Function<Drive, T> action) {
    try {
      return CompletableFuture.supplyAsync(() -> action.apply(drive), server).join();
    } catch (RejectedExecutionException e) {
      throw new CannotRunException("the drive has stopped", e);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException thrown
          ? thrown
          : new CannotRunException("the drive failed: " + e.getCause(), e);
    }
  }

  private static Drive powerOn(
      DriveSettings settings,
      BlockStore store,
      @Nullable StateFile stateFile,
      NanoClock clock,
      EventSink sink) {
    RetainedState retained = stateFile == null ? null : stateFile.load();
    boolean traceIo = settings.traceIo() && settings.trace() != null;
    Drive drive;
    try {
      drive =
          new Drive(
              new DriveSetup(
                  settings.profile(), store, settings.doorbells(), clock, retained, sink, traceIo));
    } catch (IllegalArgumentException e) {
      throw stateFile != null && retained != null
          ? stateFile.refusal("does not fit this drive: " + e.getMessage())
          : new BadInputException(String.valueOf(e.getMessage()), e);
    }
    try {
      settings.faults().forEach(drive::addFault);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return drive;
  }

  private static VfioUserServer listen(Path socket, Drive drive, Consumer<String> messages) {
    try {
      return VfioUserServer.listen(socket, drive, messages);
    } catch (IOException e) {
      throw new BadInputException("cannot listen on " + socket + ": " + IoErrors.reason(e), e);
    }
  }

  private static EventSink all(@Nullable EventSink... sinks) {
    return (nanos, microjoules, event) -> {
      for (EventSink sink : sinks) {
        if (sink != null) {
          sink.accept(nanos, microjoules, event);
        }
      }
    };
  }

  private static void attempt(Closeable step, String what, Consumer<String> failures) {
    try {
      step.close();
    } catch (IOException e) {
      failures.accept(what + ": " + IoErrors.reason(e));
    }
  }
}
