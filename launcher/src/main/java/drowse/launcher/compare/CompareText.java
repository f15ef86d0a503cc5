package drowse.launcher.compare;

import drowse.launcher.status.EnergyTable;
import drowse.nvme.DriveStatus;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The answer in words and tables, for a terminal and for the page. */
public final class CompareText {
  private static final String UNBEATEN = "*";

  private CompareText() {}

  public static String render(Answer answer) {
    List<String> parts = new ArrayList<>(List.of(heading(answer)));
    tables(answer).forEach(table -> parts.add(align(table)));
    parts.add(String.join("\n", remarks(answer)));
    return String.join("\n\n", parts) + "\n";
  }

  static String heading(Answer answer) {
    return answer.live()
        ? "Live: %s, medians of %s runs".formatted(answer.what(), answer.first().runs().size())
        : "Replay of " + answer.what();
  }

  /** Each is rows of cells, under a row of headings. The first two columns name the case. */
  static List<List<List<String>>> tables(Answer answer) {
    Map<String, Function<Measured, String>> costs = new LinkedHashMap<>();
    costs.put("case", one -> one.subject().name());
    costs.put("energy", one -> Units.formatMicrojoules(one.microjoules()));
    if (answer.live()) {
      costs.put(
          "spread",
          one ->
              Units.formatMicrojoules(one.spread().getMin())
                  + " to "
                  + Units.formatMicrojoules(one.spread().getMax()));
    }
    costs.put(
        "assumed",
        one -> EnergyTable.percent(one.median(Run::assumedMicrojoules), one.microjoules()));
    costs.put("mean power", one -> Units.formatMicrowatts(one.median(Run::microwatts)));
    costs.put("change", one -> one.number() == 1 ? "" : change(one, answer));
    costs.put("wakes", one -> Long.toString(one.median(Run::wakes)));
    costs.put("added latency", one -> Units.formatNanos(one.latencyNanos()));
    costs.put("p99", one -> Units.formatNanos(one.median(run -> run.latency().p99Nanos())));
    costs.put("worst", one -> Units.formatNanos(one.median(run -> run.latency().worstNanos())));

    Map<String, Function<Measured, String>> times = new LinkedHashMap<>();
    times.put("APST table", one -> apst(one.runs().getFirst().start().apst()));
    addTimes(answer, Run::states, times);
    addTimes(answer, Run::linkStates, times);
    return List.of(table(answer, costs), table(answer, times));
  }

  static List<String> remarks(Answer answer) {
    List<String> remarks = new ArrayList<>();
    if (answer.cases().size() > 1) {
      remarks.add(UNBEATEN + " No other case beats it on both energy and added latency.");
      remarks.add(
          answer
              .upset()
              .map(
                  upset ->
                      "The ranking does not survive halving and doubling the assumed values: case %s could cost less than case %s. Measure %s first."
                          .formatted(upset.dearer(), upset.cheaper(), upset.key()))
              .orElse("The ranking survives halving and doubling the assumed values."));
    }
    if (answer.cases().stream().anyMatch(answer::isWithinNoise)) {
      remarks.add("A change marked (noise) is within the noise of these runs. More runs may tell.");
    }
    remarks.add(
        answer.live()
            ? "Live figures include the guest's own speed: a slow guest keeps the drive awake longer."
            : "A replay leaves out suspends, faults, admin commands, later changes of settings, and that a program may wait for one command before it sends the next.");
    return remarks;
  }

  private static String change(Measured one, Answer answer) {
    return String.format(
        Locale.ROOT,
        "%+.1f%%%s",
        100 * one.changeFrom(answer.first()),
        answer.isWithinNoise(one) ? " (noise)" : "");
  }

  /** Such as "PS3 after 100 ms, PS4 after 2000 ms": each step down, once. */
  private static String apst(DriveStatus.Apst apst) {
    return !apst.enabled() || apst.entries().isEmpty()
        ? "off"
        : apst.entries().stream()
            .map(entry -> "PS%s after %s ms".formatted(entry.to(), entry.idleMillis()))
            .distinct()
            .collect(Collectors.joining(", "));
  }

  private static void addTimes(
      Answer answer,
      Function<Run, Map<String, Long>> times,
      Map<String, Function<Measured, String>> columns) {
    answer.cases().stream()
        .flatMap(one -> one.medians(times).keySet().stream())
        .distinct()
        .filter(
            name ->
                answer.cases().stream()
                    .anyMatch(one -> one.medians(times).getOrDefault(name, 0L) > 0))
        .forEach(name -> columns.put(name, one -> time(one.medians(times).getOrDefault(name, 0L))));
  }

  private static String time(long nanos) {
    return nanos == 0 ? "-" : Units.formatNanos(nanos);
  }

  private static List<List<String>> table(
      Answer answer, Map<String, Function<Measured, String>> columns) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of("#"), columns.keySet().stream()).toList());
    for (Measured one : answer.cases()) {
      String label =
          one.number() + (answer.cases().size() > 1 && answer.isUnbeaten(one) ? UNBEATEN : "");
      rows.add(
          Stream.concat(Stream.of(label), columns.values().stream().map(cell -> cell.apply(one)))
              .toList());
    }
    return rows;
  }

  private static String align(List<List<String>> rows) {
    String format =
        IntStream.range(0, rows.getFirst().size())
            .mapToObj(
                column ->
                    (column < 2 ? "%-" : "%")
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    return rows.stream()
        .map(row -> format.formatted(row.toArray()).stripTrailing())
        .collect(Collectors.joining("\n"));
  }
}
