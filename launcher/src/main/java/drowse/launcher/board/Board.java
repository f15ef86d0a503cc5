package drowse.launcher.board;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.control.ControlServer;
import drowse.launcher.control.Controls;
import drowse.launcher.control.Reply;
import drowse.launcher.drive.DriveFiles;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.platform.Platform;
import drowse.launcher.status.EnergyTable;
import drowse.launcher.trace.TraceWriter;
import drowse.nvme.Drive;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.pcie.PcieFunction;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.time.DeviceClock;
import drowse.vfio.VfioUserServer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The mainboard: one thread, one clock and one stream of events for its drives. The VM says what it
 * does, and the board decides what that means for their power.
 */
public final class Board implements AutoCloseable {
  private final ServiceClock service = new ServiceClock();
  private final DeviceClock clock = new DeviceClock(service);
  private final @Nullable TraceWriter trace;
  private final List<Bay> bays;
  private final VfioUserServer server;
  private final Platform platform;
  private final PcieFunction function;
  private final @Nullable TableFile table;
  private final Controls controls;
  private @Nullable ControlServer controlServer;
  private volatile @Nullable String trouble;
  private @Nullable DriveStatus last;
  private boolean closed;

  /** Starts a board with no control socket. */
  public static Board start(DriveSettings settings, Path socket, Consumer<String> messages) {
    return start(settings, socket, null, messages);
  }

  /**
   * Starts a board, whose sockets listen on return. A start that fails changes no file.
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
      for (Closeable step : undo) {
        try {
          step.close();
        } catch (IOException e) {
          messages.accept("cannot clean up: " + IoErrors.reason(e));
        }
      }
      throw failure;
    }
  }

  private Board(
      DriveSettings settings,
      Path socket,
      @Nullable Path control,
      Consumer<String> messages,
      Deque<Closeable> undo) {
    DriveFiles files = DriveFiles.open(settings, messages, undo);
    trace =
        settings.trace() == null
            ? null
            : new TraceWriter(settings.trace(), settings.profile(), messages);
    bays = List.of(Bay.fill(settings, files, clock, this::observe));
    Bay first = bays.getFirst();
    function = first.function(settings, clock);
    service.setRunning(true);
    server = listen(socket, function, messages.andThen(this::noteTrouble));
    undo.push(server::close);
    platform = settings.platform();
    table = platform.isLaptop() ? TableFile.write(platform, socket) : null;
    if (table != null) {
      undo.push(table);
    }
    controls = new Controls(this::call, first.history());
    if (control != null) {
      controlServer = ControlServer.listen(control, controls);
      undo.push(controlServer::close);
    }
    if (trace != null) {
      trace.start();
    }
    bays.forEach(bay -> bay.files().startSaving(() -> onDeviceThread(bay.drive()::retain)));
  }

  public Platform platform() {
    return platform;
  }

  /** Answers the words that follow {@code drowse ctl}, on any thread. */
  public Reply control(List<String> words) {
    return controls.execute(words);
  }

  /**
   * Runs an action on the first drive and the device thread, waits for it, and rethrows what it
   * throws.
   *
   * @throws CannotRunException if the drive has stopped
   */
  public <T> T call(Function<DriveControl, T> action) {
    return onDeviceThread(() -> action.apply(bays.getFirst().drive()));
  }

  /** Lets one more user attach a VM. The control socket stays the owner's. */
  public void admit(long user) {
    try {
      server.admit(user);
    } catch (IOException e) {
      throw new CannotRunException(
          "cannot open the socket to user " + user + ": " + IoErrors.reason(e), e);
    }
  }

  public Programmed programmed() {
    return onDeviceThread(
        () ->
            new Programmed(
                bays.getFirst().drive().hostSettings(),
                function instanceof Carrier carrier ? carrier.linkSettings() : null));
  }

  /** Adds an event that the drives cannot see for themselves, such as the guest's sleep. */
  public void record(DriveEvent event) {
    var _ =
        call(
            drive -> {
              drive.record(event);
              return true;
            });
  }

  /** The machine is now fast asleep. */
  public void sleep(SleepMode mode) {
    forEachDrive(Drive::machineAsleep);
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
    forEachDrive(drive -> drive.powerOff(cause));
  }

  /** As {@link #cutPower}, but with no warning, so that no host rule is broken. */
  public void failPower(String cause) {
    forEachDrive(drive -> drive.powerFail(cause));
  }

  public void restorePower(String cause) {
    forEachDrive(drive -> drive.powerOn(cause));
  }

  /** What the host, not the guest, did wrong by the drive: a run with that proves nothing. */
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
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
      if (controlServer != null) {
        controlServer.close();
      }
      server.close();
      if (table != null) {
        table.close();
      }
      powerOff(failures::add);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (!failures.isEmpty()) {
      throw new CannotRunException(String.join("; ", failures));
    }
  }

  private void noteTrouble(String cause) {
    if (trouble == null) {
      trouble = cause;
    }
  }

  private void observe(long nanos, long microjoules, DriveEvent event) {
    if (event instanceof DriveEvent.StorageFailure(String cause)) {
      noteTrouble("the disk behind the drive failed: " + cause);
    }
    if (trace != null) {
      trace.accept(nanos, microjoules, event);
    }
  }

  /** The device thread has ended, so the drives are this thread's. */
  private void powerOff(Consumer<String> failures) {
    service.setRunning(false);
    for (Bay bay : bays) {
      bay.drive().powerOff("stop");
      bay.files().close(bay.drive().retain(), failures);
    }
    DriveStatus status = bays.getFirst().drive().status();
    last = status;
    if (trace != null) {
      trace.finish(status);
    }
  }

  private void forEachDrive(Consumer<Drive> action) {
    var _ =
        onDeviceThread(
            () -> {
              bays.forEach(bay -> action.accept(bay.drive()));
              return true;
            });
  }

  private <T> T onDeviceThread(Supplier<T> action) {
    try {
      return CompletableFuture.supplyAsync(action, server).join();
    } catch (RejectedExecutionException e) {
      throw new CannotRunException("the drive has stopped", e);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException thrown
          ? thrown
          : new CannotRunException("the drive failed: " + e.getCause(), e);
    }
  }

  private static VfioUserServer listen(
      Path socket, PcieFunction function, Consumer<String> messages) {
    try {
      return VfioUserServer.listen(socket, function, messages);
    } catch (IOException e) {
      throw new BadInputException("cannot listen on " + socket + ": " + IoErrors.reason(e), e);
    }
  }
}
