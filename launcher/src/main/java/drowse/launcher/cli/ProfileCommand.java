package drowse.launcher.cli;

import drowse.launcher.drive.ProfileLoader;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.BuiltInProfiles;
import drowse.launcher.profile.PciId;
import drowse.launcher.profile.ProfileTable;
import drowse.launcher.profile.ProfileWriter;
import drowse.launcher.twin.ImportOptions;
import drowse.nvme.profile.DriveProfile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code drowse profile}. */
@Command(name = "profile", description = "List, show or import descriptions of drives.")
final class ProfileCommand {
  @Spec CommandSpec spec;

  @Command(name = "list", description = "List the built-in profiles.")
  void list() {
    for (String name : BuiltInProfiles.NAMES) {
      print("%-14s%s\n".formatted(name, BuiltInProfiles.summary(name)));
    }
  }

  @Command(name = "show", description = "Check a profile and show the drive that it describes.")
  void show(
      @Parameters(
              paramLabel = "PROFILE",
              description = "A built-in name, a TOML file, or nvme id-ctrl or smartctl output.")
          String nameOrFile,
      @Option(names = "--toml", description = "Print it as TOML, with every key filled in.")
          boolean toml) {
    DriveProfile profile = ProfileLoader.load(nameOrFile, this::warn);
    print(toml ? ProfileWriter.write(profile) : ProfileTable.render(profile));
  }

  @Command(
      name = "import",
      description = "Print the TOML profile of the drive in nvme id-ctrl or smartctl output.")
  void importReport(
      @Parameters(paramLabel = "FILE", description = "The output, or - for standard input.")
          Path file,
      @Option(
              names = "--pci-id",
              paramLabel = "VVVV:DDDD",
              description = "The drive's PCI ID, which neither tool prints.")
          @Nullable String pciId,
      @Option(names = "--pick", paramLabel = "N", description = "Which of several drives, from 1.")
          @Nullable Integer pick,
      @Option(
              names = "--assume-table",
              description = "Make up the power table, or the rows of it, that the report lacks.")
          boolean assumeTable) {
    PciId id = pciId == null ? null : PciId.parse(pciId);
    boolean piped = file.toString().equals("-");
    String source = piped ? "standard input" : file.toString();
    byte[] report = piped ? TextFiles.readBytes(System.in, source) : TextFiles.readBytes(file);
    print(
        ProfileLoader.importReport(
            report, source, new ImportOptions(id, pick, assumeTable), this::warn));
  }

  private void print(String text) {
    spec.commandLine().getOut().print(text);
    spec.commandLine().getOut().flush();
  }

  private void warn(String message) {
    spec.commandLine().getErr().println("drowse: " + message);
  }
}
