package drowse.launcher.board;

import drowse.pcie.time.NanoClock;

/** Real time, but only while the drive is served: setting up and tearing down take none. */
final class ServiceClock implements NanoClock {
  private boolean running;
  private long base;

  @Override
  public long nanoTime() {
    return running ? System.nanoTime() - base : base;
  }

  /** Starts or stops the clock without a jump. It belongs to whichever thread has the drive. */
  void setRunning(boolean run) {
    if (run != running) {
      base = System.nanoTime() - base;
      running = run;
    }
  }
}
