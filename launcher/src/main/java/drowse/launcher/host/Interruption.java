package drowse.launcher.host;

import drowse.launcher.CannotRunException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Holds the JVM back, on Ctrl-C or SIGTERM, until its guests are gone and its drives saved. */
public final class Interruption implements AutoCloseable {
  private static final CompletableFuture<Void> SIGNALLED = new CompletableFuture<>();
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private Interruption() {}

  /** Until it is closed, a signal ends every guest and then waits for the close. */
  public static Interruption guard() {
    Interruption guard = new Interruption();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  SIGNALLED.complete(null);
                  Waits.finishes(guard.closed, PATIENCE);
                }));
    return guard;
  }

  public static boolean happened() {
    return SIGNALLED.isDone();
  }

  public static CompletableFuture<Void> signalled() {
    return SIGNALLED;
  }

  @Override
  public void close() {
    closed.complete(null);
  }

  /** For long work that has nothing to save. */
  public static void check() {
    if (happened()) {
      throw new CannotRunException("interrupted");
    }
  }
}
