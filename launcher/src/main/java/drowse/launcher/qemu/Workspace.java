package drowse.launcher.qemu;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Folders;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The private folder of one boot, for its sockets and initramfs. A small shell waits beside the JVM
 * and, should that be killed outright, kills QEMU and removes the folder.
 */
public final class Workspace implements AutoCloseable {
  /** Leaves room for a socket's name within the 107 bytes that its path may have. */
  private static final int LONGEST_PARENT = 60;

  /** Each line read replaces the process to kill; the pipe ends when the JVM does. */
  private static final String JANITOR =
      """
      trap '' INT TERM HUP QUIT
      while read -r line; do victim=$line; done
      [ -z "$victim" ] || kill -KILL "$victim"
      rm -rf -- "$1"
      """;

  private final Path folder;
  private final Process janitor;

  private Workspace(Path folder, Process janitor) {
    this.folder = folder;
    this.janitor = janitor;
  }

  public static Workspace create() {
    String wish = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
    // A colon would split the path of an ACPI table.
    // QEMU takes a colon in the path of an ACPI table for a separator.
    boolean usable =
        wish.startsWith("/")
            && wish.getBytes(StandardCharsets.UTF_8).length <= LONGEST_PARENT
            && !wish.contains(":");
    Path parent = Path.of(usable ? wish : "/tmp");
    try {
      Path folder = Files.createTempDirectory(parent, "drowse-");
      ProcessBuilder janitor =
          new ProcessBuilder("/bin/sh", "-c", JANITOR, "drowse-janitor", folder.toString())
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD);
      janitor.environment().remove("victim");
      return new Workspace(folder, janitor.start());
    } catch (IOException e) {
      throw new CannotRunException(
          "cannot make a folder in " + parent + ": " + IoErrors.reason(e), e);
    }
  }

  public Path folder() {
    return folder;
  }

  /** Where the drive of this boot is to listen. */
  public Path driveSocket() {
    return folder.resolve(QemuCommand.DRIVE);
  }

  /** Names the process that must not outlive the JVM, or none once it has ended. */
  void watch(@Nullable Process process) throws IOException {
    String line = process == null ? "\n" : process.pid() + "\n";
    janitor.getOutputStream().write(line.getBytes(StandardCharsets.US_ASCII));
    janitor.getOutputStream().flush();
  }

  @Override
  public void close() {
    try {
      Folders.delete(folder);
      janitor.destroyForcibly().onExit().join();
    } catch (IOException _) {
      // The janitor tries again when the JVM ends.
    }
  }
}
