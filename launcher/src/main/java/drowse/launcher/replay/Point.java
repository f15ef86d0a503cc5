package drowse.launcher.replay;

/**
 * Something on a {@link Track}.
 *
 * @param text the event's line, or empty if the event stands on another track
 * @param latencyNanos how long the transition that starts here takes
 */
public record Point(long nanos, double value, String text, long latencyNanos) {
  public static Point of(long nanos, double value) {
    return new Point(nanos, value, "", 0);
  }
}
