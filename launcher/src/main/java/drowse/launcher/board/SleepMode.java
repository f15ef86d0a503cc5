package drowse.launcher.board;

/** A way for the machine to sleep. */
public enum SleepMode {
  /** Suspend-to-idle: the board keeps every slot powered. */
  S2IDLE,
  /** S3: only the RAM keeps its power. */
  DEEP
}
