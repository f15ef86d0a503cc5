package drowse.vfio;

import drowse.pcie.PcieFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/**
 * Serves PCIe functions, each on a vfio-user socket and to one client at a time. One thread makes
 * every call to them; other threads reach them through {@link #execute}.
 */
public final class VfioUserServer implements Executor, AutoCloseable {
  /** For how long a client may stall in the middle of a message before another can replace it. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final TaskQueue tasks;
  private final DeviceLoop loop;
  private final List<Attachment> attachments;
  private final Thread thread = new Thread(this::run, "drowse-device");
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  private VfioUserServer(TaskQueue tasks, List<Attachment> attachments, Consumer<String> warnings) {
    this.tasks = tasks;
    this.attachments = attachments;
    loop = new DeviceLoop(attachments, tasks, warnings);
  }

  /**
   * Starts the device thread. The socket is listening on return.
   *
   * @param warnings called on the device thread with what a user should know about a client
   * @throws IOException as {@link SocketFiles#bind} does
   */
  public static VfioUserServer listen(Path socket, PcieFunction function, Consumer<String> warnings)
      throws IOException {
    return listen(socket, function, warnings, PATIENCE);
  }

  /** The same for several functions, by their sockets. If one cannot listen, none does. */
  public static VfioUserServer listen(Map<Path, PcieFunction> functions, Consumer<String> warnings)
      throws IOException {
    return listen(functions, warnings, PATIENCE);
  }

  static VfioUserServer listen(
      Path socket, PcieFunction function, Consumer<String> warnings, Duration patience)
      throws IOException {
    return listen(Map.of(socket, function), warnings, patience);
  }

  private static VfioUserServer listen(
      Map<Path, PcieFunction> functions, Consumer<String> warnings, Duration patience)
      throws IOException {
    TaskQueue tasks = new TaskQueue();
    List<Attachment> attachments = new ArrayList<>();
    try {
      for (Map.Entry<Path, PcieFunction> each : functions.entrySet()) {
        int slot = attachments.size() * Attachment.SLOTS;
        attachments.add(
            new Attachment(
                each.getValue(), Listener.open(each.getKey()), slot, warnings, patience));
      }
    } catch (IOException e) {
      tasks.close();
      for (Attachment attachment : attachments) {
        attachment.close();
      }
      throw e;
    }
    VfioUserServer server = new VfioUserServer(tasks, attachments, warnings);
    server.thread.setDaemon(true);
    server.thread.start();
    return server;
  }

  /**
   * Runs a task on the device thread, then polls the functions. A task once accepted always runs.
   *
   * @throws RejectedExecutionException if the device thread has ended
   */
  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  /** Serves this user too, beside the owner and root. */
  public void admit(long user) throws IOException {
    for (Attachment attachment : attachments) {
      attachment.listener().admit(user);
    }
  }

  /** Completes when the device thread ends; exceptionally if it died. */
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  /** Detaches any client, removes the sockets and waits for the device thread to end. */
  @Override
  public void close() {
    tasks.offer(loop::stop);
    boolean interrupted = false;
    while (thread.isAlive() && !thread.equals(Thread.currentThread())) {
      try {
        thread.join();
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      loop.run();
      stopped.complete(null);
    } catch (IOException | RuntimeException | Error death) {
      stopped.completeExceptionally(death);
    }
  }
}
