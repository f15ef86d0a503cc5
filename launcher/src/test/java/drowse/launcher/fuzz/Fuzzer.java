package drowse.launcher.fuzz;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Runs Jazzer on one target: {@code NAME FOLDER [libFuzzer's options]}. */
public final class Fuzzer {
  static final Map<String, Supplier<Target>> TARGETS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("callers", CallerTarget::new),
              Map.entry("messages", MessageTarget::new),
              Map.entry("port", PortTarget::new),
              Map.entry("registers", RegisterTarget::new),
              Map.entry("commands", CommandTarget::new),
              Map.entry("reports", ReportTarget::new),
              Map.entry("profiles", ProfileTarget::new),
              Map.entry("faults", FaultTarget::new),
              Map.entry("scenarios", ScenarioTarget::new),
              Map.entry("state", StateTarget::new),
              Map.entry("workloads", WorkloadTarget::new)));

  private static Target target;
  private static Path corpus;

  private Fuzzer() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Path.of(arguments[1]);
    List<String> options =
        new ArrayList<>(
            List.of(
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args=" + arguments[0],
                "--instrumentation_includes=drowse.**",
                "--custom_hook_includes=drowse.**",
                "--instrumentation_excludes=drowse.launcher.fuzz.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-timeout=60",
                "-max_len=8192",
                "-len_control=10",
                "-print_final_stats=1"));
    options.addAll(Arrays.asList(arguments).subList(2, arguments.length));
    corpus = Files.createDirectories(folder.resolve("corpus"));
    if (options.getLast().startsWith("-")) {
      options.add(corpus.toString());
    }
    Jazzer.main(options.toArray(String[]::new));
  }

  /** Jazzer calls this once it can instrument the classes that the target loads. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    target = TARGETS.get(arguments[0]).get();
    int number = 0;
    for (byte[] seed : target.seeds()) {
      Files.write(corpus.resolve("seed-" + number++), seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    target.run(input);
  }
}
