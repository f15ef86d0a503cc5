package drowse.launcher.cli;

import drowse.launcher.ExitCode;
import drowse.launcher.guest.Doctor;
import drowse.launcher.guest.Doctor.Finding;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.kernel.KernelFeature;
import drowse.nvme.text.Names;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reports what a run would use. */
@Command(
    name = "doctor",
    description = "Show what was found, what is missing, and how to get it.",
    footer = {"", "Exits with 0 if a guest can boot here, and with 125 if not."})
final class DoctorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private GuestOptions.Parts parts;

  @Option(
      names = "--kernel-config",
      description =
          "Print a config fragment with all that Drowse uses of a kernel, and check nothing.")
  private boolean kernelConfig;

  @Override
  public Integer call() {
    if (kernelConfig) {
      spec.commandLine().getOut().append(KernelFeature.fragment()).flush();
      return ExitCode.OK;
    }
    List<Finding> findings = Doctor.examine(parts.settings());
    PrintWriter out = spec.commandLine().getOut();
    for (Finding finding : findings) {
      out.printf(
          "%-8s %-9s %s%n", Names.of(finding.verdict()), finding.subject(), finding.detail());
    }
    boolean ready = findings.stream().noneMatch(found -> found.verdict() == Doctor.Verdict.MISSING);
    out.println(
        ready ? "\nReady to boot a guest." : "\nNo guest can boot until nothing is missing.");
    return ready ? ExitCode.OK : ExitCode.CANNOT_RUN;
  }
}
