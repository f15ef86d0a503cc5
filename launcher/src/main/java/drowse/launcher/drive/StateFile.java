package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The file of {@code --state}. Each save puts a whole new file in its place, so the lock is on a
 * second file beside it.
 */
public final class StateFile implements Closeable {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_LINKS = 40;

  private final Path name;
  private final Path file;
  private final DriveProfile profile;
  private final LockedFile lock;

  private StateFile(Path name, Path file, DriveProfile profile, LockedFile lock) {
    this.name = name;
    this.file = file;
    this.profile = profile;
    this.lock = lock;
  }

  public static StateFile open(Path name, DriveProfile profile) {
    try {
      Path file = followLinks(name);
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file)) {
        throw new FileSystemException(name.toString(), null, "it is not a regular file");
      }
      return new StateFile(name, file, profile, LockedFile.open(LockedFile.lockBeside(file)));
    } catch (IOException e) {
      throw unusable(name, e);
    }
  }

  /** Null if there is no file yet, so that the drive is factory-new. */
  public @Nullable RetainedState load() {
    if (Files.notExists(file)) {
      return null;
    }
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw refusal("is over 1 MiB, so it is not a Drowse state file");
      }
      return StateFormat.read(Files.readAllBytes(file), profile);
    } catch (IllegalArgumentException e) {
      throw refusal(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw unusable(name, e);
    }
  }

  /** When this returns the state is on the disk; if it throws, the earlier one still is. */
  public void save(RetainedState state) throws IOException {
    Path next = beside(file, ".drowse-next");
    Files.deleteIfExists(next);
    try {
      Set<StandardOpenOption> options =
          EnumSet.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      try (FileChannel channel = FileChannel.open(next, options, LockedFile.OWNER_ONLY)) {
        ByteBuffer bytes = ByteBuffer.wrap(StateFormat.write(profile, state));
        while (bytes.hasRemaining()) {
          channel.write(bytes);
        }
        channel.force(true);
      }
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(next);
    }
    try (FileChannel directory = FileChannel.open(Objects.requireNonNull(file.getParent()))) {
      directory.force(true);
    }
  }

  /** Names the file before the {@code problem}, such as "is damaged". */
  public BadInputException refusal(String problem) {
    return new BadInputException(
        "the state file " + name + " " + problem + "; it is left as it is");
  }

  public String cannotSave(IOException failure) {
    return "cannot save the state file " + name + ": " + IoErrors.reason(failure);
  }

  @Override
  public void close() throws IOException {
    lock.delete();
  }

  /** A link stays a link, and every name of a file leads to one lock. */
  private static Path followLinks(Path name) throws IOException {
    Path file = name.toAbsolutePath();
    for (int links = 0; links < MAX_LINKS && Files.isSymbolicLink(file); links++) {
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    return file;
  }

  private static Path beside(Path file, String suffix) {
    return file.resolveSibling("." + file.getFileName() + suffix);
  }

  private static BadInputException unusable(Path name, IOException failure) {
    return new BadInputException(
        "cannot use the state file " + name + ": " + IoErrors.reason(failure), failure);
  }
}
