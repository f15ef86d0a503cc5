package drowse.launcher.replay;

/**
 * Something on a {@link Track}.
 *
 * @param line its line in the trace, which orders the points of one instant
 * @param text the event's line, or empty if the event stands on another track
 * @param latencyNanos how long the transition that starts here takes
 */
public record Point(long nanos, long line, double value, String text, long latencyNanos) {
  public static Point of(long nanos, double value) {
    return new Point(nanos, 0, value, "", 0);
  }
}
