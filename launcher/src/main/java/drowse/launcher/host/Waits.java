package drowse.launcher.host;

import drowse.launcher.CannotRunException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Background threads, and bounded waits for them. */
public final class Waits {
  /** Work that ends, by an exception, when its connection does. */
  public interface Pump {
    void run() throws IOException;
  }

  private static final CompletableFuture<Throwable> CRASHED = new CompletableFuture<>();

  private Waits() {}

  /** Completes if a pump dies of what none should, such as a want of memory or threads. */
  public static CompletableFuture<Throwable> crashed() {
    return CRASHED;
  }

  /** Runs the pump on a thread of its own; the future completes when it ends, however it does. */
  public static CompletableFuture<Void> inBackground(String name, Pump pump) {
    CompletableFuture<Void> ended = new CompletableFuture<>();
    Thread.ofPlatform()
        .daemon()
        .name(name)
        .start(
            () -> {
              try {
                pump.run();
              } catch (IOException | CannotRunException _) {
                // QEMU or the drive is gone, which the boot reports from their own endings.
              } catch (RuntimeException | Error e) {
                CRASHED.complete(e);
              } finally {
                ended.complete(null);
              }
            });
    return ended;
  }

  /** The same for a thread that nobody waits for. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void detach(String name, Pump pump) {
    inBackground(name, pump);
  }

  /** Whether the future completes, well or badly, within the limit. */
  public static boolean finishes(CompletableFuture<?> future, Duration limit) {
    try {
      future.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException _) {
      // Told apart below.
    }
    return future.isDone();
  }
}
