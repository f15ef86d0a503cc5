package drowse.launcher.twin;

import drowse.launcher.profile.ProfileReader;
import drowse.nvme.profile.DriveProfile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Imports reports held in strings, and keeps the warnings. */
final class Imports {
  final List<String> warnings = new ArrayList<>();
  ImportOptions options = ImportOptions.NONE;

  String toml(String report) {
    return toml(report.getBytes(StandardCharsets.UTF_8));
  }

  String toml(byte[] report) {
    return Twins.toToml(report, "report", options, warnings::add);
  }

  DriveProfile twin(String report) {
    return twin(report.getBytes(StandardCharsets.UTF_8));
  }

  DriveProfile twin(byte[] report) {
    return ProfileReader.read(toml(report), "twin.toml", _ -> {});
  }
}
