package drowse.launcher.cli;

import java.time.Duration;

/**
 * Keeps the heap near what is in use. The serial collector grows its old generation to the heap's
 * limit before it first collects it, and that limit must stay high for large traces and kernels.
 */
final class HeapKeeper {
  private static final Duration PERIOD = Duration.ofMillis(250);

  /** More than the young generation, so that short-lived garbage never sets off a collection. */
  private static final long SLACK_BYTES = 16 << 20;

  private HeapKeeper() {}

  static void start() {
    Thread.ofPlatform().name("drowse-heap").daemon().start(HeapKeeper::watch);
  }

  private static void watch() {
    long live = SLACK_BYTES / 2;
    try {
      while (true) {
        Thread.sleep(PERIOD);
        if (usedBytes() > 2 * live + SLACK_BYTES) {
          System.gc();
          live = usedBytes();
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private static long usedBytes() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory();
  }
}
