package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.board.Board;
import drowse.launcher.platform.Platform;
import drowse.nvme.DoorbellMode;
import drowse.nvme.io.CacheLoss;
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
  static final DriveProfile LAPTOP = ProfileLoader.load("laptop", _ -> {});

  final List<String> messages = new CopyOnWriteArrayList<>();
  final Path folder;
  final Path socket;
  DriveProfile profile = LAPTOP;
  Platform platform = Platform.PLAIN;
  Path image;
  Long size;
  Path state;
  Path trace;

  Drives(Path folder) {
    this.folder = folder;
    socket = folder.resolve("socket");
  }

  Board start() {
    return start(socket);
  }

  Board start(Path at) {
    return Board.start(
        new DriveSettings(
            profile,
            image,
            size,
            state,
            List.of(),
            CacheLoss.NONE,
            DoorbellMode.MAPPED,
            platform,
            trace,
            false),
        at,
        messages::add);
  }

  /** The message with which a start is refused. */
  String refusal() {
    return refusal(socket);
  }

  String refusal(Path at) {
    try (Board _ = start(at)) {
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

  static String get(Board drive, String key) {
    return drive.control(List.of("get", key)).out().strip();
  }

  static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
