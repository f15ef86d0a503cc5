package drowse.launcher.fuzz;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.ProfileLoader;
import drowse.launcher.profile.ProfileReader;
import drowse.launcher.twin.ImportOptions;
import drowse.launcher.twin.Sample;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Pasted nvme-cli and smartctl output. A twin that is made must load, and must run. */
final class ReportTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return Stream.concat(
            Stream.of(Sample.values())
                .flatMap(sample -> Stream.of(sample.text(), sample.table()))
                .flatMap(text -> Stream.of(text, text.replaceAll("(?m)^", "> ")))
                .map(Target::utf8),
            Stream.of(Sample.binary()))
        .toList();
  }

  @Override
  public void run(byte[] input) throws IOException {
    String toml;
    try {
      toml =
          ProfileLoader.importReport(
              input, "input", new ImportOptions(null, null, input.length % 2 == 0), _ -> {});
    } catch (BadInputException refusal) {
      ProfileTarget.checkNamed(refusal);
      return;
    }
    ProfileTarget.checkRuns(ProfileReader.read(toml, "twin", _ -> {}));
  }
}
