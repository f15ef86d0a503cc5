package drowse.vfio;

import drowse.pcie.PcieFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/**
 * Serves a PCIe function on a vfio-user socket, to one client at a time. One thread makes every
 * call to the function; other threads reach it through {@link #execute}.
 */
public final class VfioUserServer implements Executor, AutoCloseable {
  /** For how long a client may stall in the middle of a message before another can replace it. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final TaskQueue tasks;
  private final DeviceLoop loop;
  private final Listener listener;
  private final Thread thread = new Thread(this::run, "drowse-device");
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  private VfioUserServer(TaskQueue tasks, Listener listener, DeviceLoop loop) {
    this.tasks = tasks;
    this.listener = listener;
    this.loop = loop;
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

  static VfioUserServer listen(
      Path socket, PcieFunction function, Consumer<String> warnings, Duration patience)
      throws IOException {
    TaskQueue tasks = new TaskQueue();
    Listener listener;
    try {
      listener = Listener.open(socket);
    } catch (IOException e) {
      tasks.close();
      throw e;
    }
    VfioUserServer server =
        new VfioUserServer(
            tasks, listener, new DeviceLoop(function, listener, tasks, warnings, patience));
    server.thread.setDaemon(true);
    server.thread.start();
    return server;
  }

  /**
   * Runs a task on the device thread, then polls the function. A task once accepted always runs.
   *
   * @throws RejectedExecutionException if the device thread has ended
   */
  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  /** Serves this user too, beside the owner and root. */
  public void admit(long user) throws IOException {
    listener.admit(user);
  }

  /** Completes when the device thread ends; exceptionally if it died. */
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  /** Detaches any client, removes the socket and waits for the device thread to end. */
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
