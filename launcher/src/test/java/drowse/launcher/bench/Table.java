package drowse.launcher.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** The Markdown table on stdout. Each row is printed as soon as it is measured. */
final class Table {
  private boolean begun;

  void row(String measure, String drowse, String peer, String ratio, String goal, String met) {
    if (!begun) {
      begun = true;
      System.out.println("| Measure | Drowse | Peer | Ratio | Goal | Met |");
      System.out.println("|---|---|---|---|---|---|");
    }
    System.out.println("| " + String.join(" | ", measure, drowse, peer, ratio, goal, met) + " |");
  }

  void row(String measure, String drowse, String goal, boolean met) {
    row(measure, drowse, "", "", goal, verdict(met));
  }

  /** Compares thousands of commands a second, of which more is better. */
  void compareSpeed(
      String measure, Samples drowse, String peerName, Samples peer, double leastRatio) {
    double ratio = drowse.median() / peer.median();
    row(
        measure,
        describeSpeed(drowse),
        peerName + ": " + describeSpeed(peer),
        format("%.2f", ratio),
        format("at least %.1f", leastRatio),
        verdict(ratio >= leastRatio));
  }

  static String describeSpeed(Samples speeds) {
    return speeds.describe(speeds.median() < 100 ? "%.1f" : "%.0f", "k IOPS");
  }

  static String verdict(boolean met) {
    return met ? "yes" : "**no**";
  }

  @FormatMethod
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
