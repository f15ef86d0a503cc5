package drowse.api;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.board.Board;
import drowse.launcher.control.Reply;
import drowse.launcher.drive.DriveArguments;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.qemu.QemuArguments;
import java.nio.file.Path;
import java.util.List;

/** A drive served from this JVM, as {@code drowse serve} would serve it. Safe on any thread. */
public final class EmulatedDrive implements AutoCloseable {
  private final Board running;

  private EmulatedDrive(Board running) {
    this.running = running;
  }

  /**
   * Starts a drive, which listens for a vfio-user client on return. Warnings go to stderr.
   *
   * @param options the drive's options as on the command line, such as {@code "--size", "1G"}
   * @throws IllegalArgumentException if an option, a file or the socket's path is refused
   * @throws IllegalStateException if the drive could not start for another reason
   */
  public static EmulatedDrive start(Path socket, String... options) {
    try {
      DriveSettings settings = DriveArguments.parse(options);
      return new EmulatedDrive(
          Board.start(settings, socket, message -> System.err.println("drowse: " + message)));
    } catch (BadInputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (CannotRunException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /**
   * The arguments that give QEMU a machine with this drive.
   *
   * @param memory the guest's RAM, such as {@code "1G"}
   */
  public List<String> qemuArguments(String memory) {
    if (!memory.matches("\\d+[MGT]")) {
      throw new IllegalArgumentException("'" + memory + "' is not a size such as 512M or 1G");
    }
    return QemuArguments.attach(running.platform(), running.sockets(), memory);
  }

  /**
   * Runs a verb of {@code drowse ctl} and returns what it prints, without the last line end.
   *
   * @throws AssertionError if an {@code expect} fails
   * @throws IllegalArgumentException for an unknown verb, key or value
   * @throws IllegalStateException if the drive has stopped
   */
  public String ctl(String... words) {
    Reply reply = running.control(List.of(words));
    String problem = reply.err().stripTrailing();
    return switch (reply.exitCode()) {
      case ExitCode.OK -> {
        System.err.print(reply.err());
        yield reply.out().stripTrailing();
      }
      case ExitCode.FAILED -> throw new AssertionError(problem);
      case ExitCode.BAD_INPUT -> throw new IllegalArgumentException(problem);
      default -> throw new IllegalStateException(problem);
    };
  }

  /**
   * Removes the drive's power and its socket, saves its state and ends its trace.
   *
   * @throws IllegalStateException if the state or the image could not be saved
   */
  @Override
  public void close() {
    try {
      running.close();
    } catch (CannotRunException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }
}
