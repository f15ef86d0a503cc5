package drowse.launcher.cli;

import drowse.launcher.profile.ProfileTable;
import drowse.launcher.profile.Profiles;
import drowse.launcher.profile.format.BuiltInProfiles;
import drowse.launcher.profile.format.ProfileWriter;
import drowse.nvme.profile.DriveProfile;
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
    DriveProfile profile = Profiles.load(nameOrFile, this::warn);
    print(toml ? ProfileWriter.write(profile) : ProfileTable.render(profile));
  }

  private void print(String text) {
    spec.commandLine().getOut().print(text);
    spec.commandLine().getOut().flush();
  }

  private void warn(String message) {
    spec.commandLine().getErr().println("drowse: " + message);
  }
}
