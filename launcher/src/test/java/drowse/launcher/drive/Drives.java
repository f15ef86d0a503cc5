package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.profile.Profiles;
import drowse.nvme.DoorbellMode;
import drowse.nvme.profile.DriveProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Starts drives in this process, with their files in one folder. */
final class Drives {
  static final DriveProfile LAPTOP = Profiles.load("laptop", _ -> {});

  final List<String> messages = new CopyOnWriteArrayList<>();
  final Path folder;
  final Path socket;
  DriveProfile profile = LAPTOP;
  Path image;
  Long size;
  Path state;
  Path trace;

  Drives(Path folder) {
    this.folder = folder;
    socket = folder.resolve("socket");
  }

  RunningDrive start() {
    return start(socket);
  }

  RunningDrive start(Path at) {
    return RunningDrive.start(
        new DriveSettings(
            profile, image, size, state, List.of(), DoorbellMode.MAPPED, trace, false),
        at,
        messages::add);
  }

  /** The message with which a start is refused. */
  String refusal() {
    return refusal(socket);
  }

  String refusal(Path at) {
    try (RunningDrive _ = start(at)) {
      throw new AssertionError("the drive started");
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  static String get(RunningDrive drive, String key) {
    return drive.control(List.of("get", key)).out().strip();
  }

  static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
