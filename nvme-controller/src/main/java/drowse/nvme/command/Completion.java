package drowse.nvme.command;

import drowse.pcie.time.Timeline;

/**
 * The result of a command.
 *
 * @param notBefore the time on the drive's clock before which the host must not see it
 */
public record Completion(Status status, int dword0, int dword1, long notBefore) {
  public static final Completion OK = of(Status.SUCCESS);

  /** The command stays outstanding until an event answers it. */
  public static final Completion HELD = new Completion(Status.SUCCESS, 0, 0, Timeline.NEVER);

  public static Completion of(Status status) {
    return new Completion(status, 0, 0, 0);
  }

  public static Completion ok(int dword0) {
    return new Completion(Status.SUCCESS, dword0, 0, 0);
  }

  public static Completion okAt(long time) {
    return new Completion(Status.SUCCESS, 0, 0, time);
  }

  public boolean isHeld() {
    return notBefore == Timeline.NEVER;
  }
}
