package drowse.launcher.fuzz;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.BuiltInProfiles;
import drowse.launcher.profile.ProfileReader;
import drowse.launcher.profile.ProfileTable;
import drowse.launcher.profile.ProfileWriter;
import drowse.nvme.profile.DriveProfile;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** TOML profiles. One that is accepted must survive being written and read, and must run. */
final class ProfileTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            BuiltInProfiles.NAMES.stream().map(BuiltInProfiles::text),
            Stream.of(
                ProfileWriter.write(Rig.everything()),
                "extends = 'laptop'\nfaults = ['deep-sleep-drop-off']\n",
                "extends = 'laptop'\nstrict = false\n[ps4]\nexit-latency = '9 ms'\n",
                "[ps0]\nmax-power = '5 W'\n"))
        .flatMap(texts -> texts)
        .map(Target::utf8)
        .toList();
  }

  @Override
  public void run(byte[] input) throws IOException {
    DriveProfile profile;
    try {
      profile = ProfileReader.read(TextFiles.decode(input, "input"), "input", _ -> {});
    } catch (BadInputException refusal) {
      checkNamed(refusal);
      return;
    }
    String written = ProfileWriter.write(profile);
    DriveProfile again = ProfileReader.read(written, "input", _ -> {});
    Rig.check(ProfileWriter.write(again).equals(written), "writing and reading changed it");
    checkRuns(profile);
  }

  static void checkNamed(BadInputException refusal) {
    Rig.check(refusal.getMessage().contains("input"), "no file in: " + refusal.getMessage());
  }

  static void checkRuns(DriveProfile profile) throws IOException {
    Rig.check(ProfileTable.render(profile).contains(profile.name()), "the table has no name");
    try (Rig rig = new Rig(profile)) {
      rig.attach();
      rig.start();
      rig.exercise();
      rig.checkBooks();
    }
  }
}
