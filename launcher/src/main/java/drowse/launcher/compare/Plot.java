package drowse.launcher.compare;

import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** Energy against added latency, as SVG. */
final class Plot {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 420;
  private static final int LEFT = 96;
  private static final int TOP = 24;
  private static final int RIGHT = WIDTH - 40;
  private static final int BOTTOM = HEIGHT - 56;

  /** Nearer points than this get one label. */
  private static final int CROWDED = 14;

  /** From zero to a round number, in a few steps. */
  private record Axis(long step, long steps) {
    static Axis reaching(long most) {
      long unit = 1;
      while (most / unit >= 100) {
        unit *= 10;
      }
      long step = unit * (most / unit >= 50 ? 20 : most / unit >= 25 ? 10 : 5);
      return new Axis(step, most / step + 1);
    }

    long place(long value, int from, int to) {
      return from + Math.round((double) value / step / steps * (to - from));
    }
  }

  private final List<String> svg = new ArrayList<>();
  private final Answer answer;
  private final Axis latency;
  private final Axis energy;

  private Plot(Answer answer) {
    this.answer = answer;
    latency =
        Axis.reaching(answer.cases().stream().mapToLong(Measured::latencyNanos).max().orElse(0));
    energy =
        Axis.reaching(
            answer.cases().stream().mapToLong(one -> one.spread().getMax()).max().orElse(0));
  }

  static String of(Answer answer) {
    Plot plot = new Plot(answer);
    plot.addAxes();
    plot.addPoints();
    plot.addLabels();
    return "<svg viewBox='0 0 %s %s' role='img' aria-label='Energy against added latency'>%s</svg>"
        .formatted(WIDTH, HEIGHT, String.join("\n", plot.svg));
  }

  private void addAxes() {
    for (long i = 0; i <= energy.steps; i++) {
      long y = y(i * energy.step);
      svg.add("<path class='grid' d='M%s %sH%s'/>".formatted(LEFT, y, RIGHT));
      addText("left", LEFT - 12, y + 4, Units.formatMicrojoules(i * energy.step));
    }
    for (long i = 0; i <= latency.steps; i++) {
      long x = latency.place(i * latency.step, LEFT, RIGHT);
      svg.add("<path class='grid' d='M%s %sV%s'/>".formatted(x, TOP, BOTTOM));
      addText("below", x, BOTTOM + 22, Units.formatNanos(i * latency.step));
    }
    addText("below", (LEFT + RIGHT) / 2, HEIGHT - 8, "Added latency, in all");
    svg.add(
        "<text transform='translate(16 %s) rotate(-90)'>Energy</text>"
            .formatted((TOP + BOTTOM) / 2));
  }

  private void addPoints() {
    svg.add(
        answer.ranking().stream()
            .filter(answer::isUnbeaten)
            .map(one -> x(one) + "," + y(one.microjoules()))
            .collect(Collectors.joining(" ", "<polyline class='front' points='", "'/>")));
    for (Measured one : answer.cases()) {
      svg.add(
          "<path class='spread' d='M%s %sV%s'/>"
              .formatted(x(one), y(one.spread().getMin()), y(one.spread().getMax())));
      svg.add(
          "<circle class='%s' cx='%s' cy='%s' r='6'><title>%s</title></circle>"
              .formatted(
                  answer.isUnbeaten(one) ? "unbeaten" : "beaten",
                  x(one),
                  y(one.microjoules()),
                  StringEscapeUtils.escapeHtml4(one.subject().name())));
    }
  }

  private void addLabels() {
    List<Measured> left = new ArrayList<>(answer.cases());
    while (!left.isEmpty()) {
      long x = x(left.getFirst());
      long y = y(left.getFirst().microjoules());
      List<Measured> crowd =
          left.stream()
              .filter(
                  one ->
                      Math.abs(x(one) - x) < CROWDED
                          && Math.abs(y(one.microjoules()) - y) < CROWDED)
              .toList();
      left.removeAll(crowd);
      addText(
          "label",
          x + 9,
          y - 9,
          crowd.stream()
              .map(one -> Integer.toString(one.number()))
              .collect(Collectors.joining(", ")));
    }
  }

  private void addText(String kind, long x, long y, String text) {
    svg.add("<text class='%s' x='%s' y='%s'>%s</text>".formatted(kind, x, y, text));
  }

  private long x(Measured one) {
    return latency.place(one.latencyNanos(), LEFT, RIGHT);
  }

  private long y(long microjoules) {
    return energy.place(microjoules, BOTTOM, TOP);
  }
}
