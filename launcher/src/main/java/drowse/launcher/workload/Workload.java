package drowse.launcher.workload;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Interruption;
import drowse.launcher.host.TextFiles;
import drowse.nvme.text.Names;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Commands and their times, kept in a file of 12 bytes each. So a recording is checked whole before
 * anything boots, may come from a pipe, and can be of any length.
 *
 * @param name as it is shown
 * @param nanos how long it lasts
 */
public record Workload(String name, Path spool, long commands, long nanos) {
  private static final int RECORD_BYTES = Long.BYTES + Integer.BYTES;
  private static final int BUFFER_BYTES = RECORD_BYTES << 12;

  /** Takes commands in the order of their times. A flush or a discard is a write of no bytes. */
  public interface Sink {
    void command(long nanos, boolean writing, int bytes);
  }

  /**
   * Reads a synthetic workload's name, a recording's path, or "-" for standard input.
   *
   * @throws BadInputException with the line and the cause
   */
  public static Workload load(
      String source, List<String> disks, Path spool, Consumer<String> warnings) {
    Optional<Synthetic> synthetic =
        Stream.of(Synthetic.values()).filter(each -> Names.of(each).equals(source)).findFirst();
    if (synthetic.isPresent() && !disks.isEmpty()) {
      throw new BadInputException("--disk is for recordings; '" + source + "' is synthetic");
    }
    try (OutputStream out = Files.newOutputStream(spool)) {
      ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
      Sink sink =
          (nanos, writing, bytes) -> {
            if (!buffer.putLong(nanos << 1 | (writing ? 1 : 0)).putInt(bytes).hasRemaining()) {
              drain(buffer, out);
            }
          };
      long nanos =
          synthetic.isPresent() ? synthetic.get().play(sink) : read(source, disks, sink, warnings);
      drain(buffer, out);
      return new Workload(
          source + (synthetic.isPresent() ? " (synthetic)" : ""),
          spool,
          Files.size(spool) / RECORD_BYTES,
          nanos);
    } catch (IOException e) {
      throw spoolFailed(e);
    }
  }

  /** Any number of threads may play it at once. */
  public void play(Sink sink) {
    try (InputStream in = Files.newInputStream(spool)) {
      byte[] bytes = new byte[BUFFER_BYTES];
      for (int read = BUFFER_BYTES; read == BUFFER_BYTES; ) {
        Interruption.check();
        read = in.readNBytes(bytes, 0, BUFFER_BYTES);
        for (ByteBuffer buffer = ByteBuffer.wrap(bytes, 0, read); buffer.hasRemaining(); ) {
          long time = buffer.getLong();
          sink.command(time >> 1, (time & 1) != 0, buffer.getInt());
        }
      }
    } catch (IOException e) {
      throw spoolFailed(e);
    }
  }

  private static long read(
      String source, List<String> disks, Sink sink, Consumer<String> warnings) {
    boolean piped = source.equals("-");
    String name = piped ? "standard input" : source;
    try (InputStream in = piped ? System.in : open(source)) {
      return Recordings.read(name, in, disks, sink, warnings);
    } catch (IOException e) {
      throw TextFiles.unreadable(name, e);
    }
  }

  /** Only this kind of stream can be buffered when it is a pipe. */
  private static InputStream open(String source) throws IOException {
    if (new File(source).exists()) {
      return new FileInputStream(source);
    }
    if (source.matches("[^./]*")) {
      throw new BadInputException(
          String.valueOf(
              Names.unknown(
                      "workload", source, Stream.of(Synthetic.values()).map(Names::of).toList())
                  .getMessage()));
    }
    throw new NoSuchFileException(source);
  }

  private static void drain(ByteBuffer buffer, OutputStream out) {
    Interruption.check();
    try {
      out.write(buffer.array(), buffer.arrayOffset(), buffer.position());
      buffer.clear();
    } catch (IOException e) {
      throw spoolFailed(e);
    }
  }

  private static CannotRunException spoolFailed(IOException failure) {
    return new CannotRunException(
        "cannot keep the workload in the temporary folder: " + IoErrors.reason(failure), failure);
  }
}
