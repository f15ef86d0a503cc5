package drowse.launcher.board;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.control.ControlServer;
import drowse.launcher.control.Controls;
import drowse.launcher.control.DriveAccess;
import drowse.launcher.control.Reply;
import drowse.launcher.control.Switchboard;
import drowse.launcher.drive.DriveFiles;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.events.RuleBreak;
import drowse.launcher.platform.Platform;
import drowse.launcher.status.EnergyTable;
import drowse.launcher.trace.TraceWriter;
import drowse.nvme.Drive;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.events.HostRule;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
  private final List<Path> sockets;
  private final Switchboard controls;
  private final List<RuleBreak> firstBreaks = new CopyOnWriteArrayList<>();
  private @Nullable ControlServer controlServer;
  private volatile EventSink watcher = (_, _, _) -> {};
  private volatile @Nullable String trouble;
  private @Nullable List<DriveStatus> last;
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
    List<DriveSettings> drives = settings.all();
    List<DriveFiles> files =
        drives.stream().map(drive -> DriveFiles.open(drive, messages, undo)).toList();
    // With the images made, a second name for one shows.
    settings.check();
    trace =
        settings.trace() == null
            ? null
            : new TraceWriter(
                settings.trace(), drives.stream().map(DriveSettings::profile).toList(), messages);
    bays =
        IntStream.range(0, drives.size())
            .mapToObj(
                number -> Bay.fill(drives.get(number), files.get(number), clock, observer(number)))
            .toList();
    function = bays.getFirst().function(settings, clock);
    sockets = sockets(settings, socket);
    service.setRunning(true);
    server = listen(messages.andThen(this::noteTrouble));
    undo.push(server::close);
    platform = settings.platform();
    table = platform.isLaptop() ? TableFile.write(platform, socket) : null;
    if (table != null) {
      undo.push(table);
    }
    controls = new Switchboard(bays.stream().map(this::controlsOf).toList());
    if (control != null) {
      controlServer = ControlServer.listen(control, controls);
      undo.push(controlServer::close);
    }
    if (trace != null) {
      trace.start();
    }
    bays.forEach(bay -> bay.files().startSaving(() -> onDeviceThread(bay.drive()::retain)));
  }

  /** Where each drive listens, given where the first does. */
  public static List<Path> sockets(DriveSettings settings, Path first) {
    return IntStream.range(0, settings.all().size())
        .mapToObj(number -> number == 0 ? first : Path.of(first + "." + number))
        .toList();
  }

  public List<Path> sockets() {
    return sockets;
  }

  /** Every drive at this instant, in the order of their numbers. */
  public List<DriveStatus> statuses() {
    return onDeviceThread(this::readStatuses);
  }

  /** Whether a fault of any drive may keep a correct host waiting. */
  public boolean obstructsHost() {
    return onDeviceThread(() -> bays.stream().anyMatch(bay -> bay.drive().obstructsHost()));
  }

  /** The first break of each rule on each drive, in the order of their times. */
  public List<RuleBreak> firstBreaks() {
    return List.copyOf(firstBreaks);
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
    forEachDrive(drive -> drive.record(event));
  }

  /** The same for what is true of the first drive alone. */
  public void recordOnFirst(DriveEvent event) {
    var _ =
        call(
            drive -> {
              drive.record(event);
              return true;
            });
  }

  /** Has the sink hear the first drive's events from now on, on the device thread. */
  public void watch(EventSink sink) {
    watcher = sink;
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
    List<DriveStatus> drives = last != null ? last : statuses();
    return IntStream.range(0, drives.size())
        .mapToObj(
            number ->
                (drives.size() == 1 ? "" : "drive " + number + "\n")
                    + EnergyTable.render(drives.get(number)))
        .collect(Collectors.joining("\n"));
  }

  /**
   * Removes the sockets and the drive's power, saves its state and ends the trace.
   *
   * @throws CannotRunException if the state, the image or the trace could not be saved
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

  private EventSink observer(int number) {
    EventSink tracing = trace == null ? (_, _, _) -> {} : trace.sinkOf(number);
    return (nanos, microjoules, event) -> {
      if (event instanceof DriveEvent.StorageFailure(String cause)) {
        noteTrouble("the disk behind the drive failed: " + cause);
      } else if (event instanceof DriveEvent.RuleBroken(HostRule rule, String detail)
          && firstBreaks.stream()
              .noneMatch(seen -> seen.rule() == rule && seen.drive() == number)) {
        firstBreaks.add(new RuleBreak(rule, number, nanos, detail));
      }
      if (number == 0) {
        watcher.accept(nanos, microjoules, event);
      }
      tracing.accept(nanos, microjoules, event);
    };
  }

  private Controls controlsOf(Bay bay) {
    DriveAccess access =
        new DriveAccess() {
          @Override
          public <T> T call(Function<DriveControl, T> action) {
            return onDeviceThread(() -> action.apply(bay.drive()));
          }
        };
    return new Controls(access, bay.history());
  }

  private List<DriveStatus> readStatuses() {
    return bays.stream().map(bay -> bay.drive().status()).toList();
  }

  /** The device thread has ended, so the drives are this thread's. */
  private void powerOff(Consumer<String> failures) {
    service.setRunning(false);
    for (Bay bay : bays) {
      bay.drive().powerOff("stop");
      bay.files().close(bay.drive().retain(), failures);
    }
    last = readStatuses();
    if (trace != null) {
      trace.finish(last);
      if (trace.isCutShort()) {
        failures.accept("the trace could not be written to its end");
      }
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

  private VfioUserServer listen(Consumer<String> messages) {
    Map<Path, PcieFunction> functions = new LinkedHashMap<>();
    for (int number = 0; number < bays.size(); number++) {
      functions.put(sockets.get(number), number == 0 ? function : bays.get(number).drive());
    }
    try {
      return VfioUserServer.listen(functions, messages);
    } catch (IOException e) {
      String where = sockets.stream().map(Path::toString).collect(Collectors.joining(" and "));
      throw new BadInputException("cannot listen on " + where + ": " + IoErrors.reason(e), e);
    }
  }
}
