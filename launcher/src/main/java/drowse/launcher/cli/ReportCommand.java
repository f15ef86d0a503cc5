package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.report.HtmlReport;
import drowse.launcher.report.PerfettoExport;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Draws a trace. */
@Command(name = "report", description = "Turn a trace into one HTML page that works offline.")
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TRACE", description = "A file that --trace wrote.")
  private Path trace;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The page. Default: beside the trace, ending in .html.")
  private @Nullable Path output;

  @Option(
      names = "--perfetto",
      paramLabel = "FILE",
      description = "Also write a JSON trace that Perfetto opens.")
  private @Nullable Path perfetto;

  @Override
  public Integer call() {
    Path page =
        output != null
            ? output
            : Path.of(trace.toString().replaceFirst("\\.(jsonl|json|trace)$", "") + ".html");
    if (perfetto != null && absolute(perfetto).equals(absolute(page))) {
      throw new BadInputException("the page and --perfetto cannot both be " + page);
    }
    HtmlReport.write(trace, page);
    spec.commandLine().getErr().println("drowse: wrote " + page);
    if (perfetto != null) {
      PerfettoExport.write(trace, perfetto);
      spec.commandLine().getErr().println("drowse: wrote " + perfetto);
    }
    return ExitCode.OK;
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
