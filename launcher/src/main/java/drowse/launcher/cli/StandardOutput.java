package drowse.launcher.cli;

import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The process's standard output, which remembers a failed write as {@link System#out} does not. */
final class StandardOutput extends OutputStream {
  /** As a shell reports death by SIGPIPE. */
  static final int BROKEN_PIPE = 141;

  private final OutputStream target;
  private volatile @Nullable IOException failure;

  StandardOutput(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      target.write(bytes, offset, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /** A command's exit code, which is no success if some of its output was lost. */
  int exitCode(int commands, Consumer<String> messages) {
    IOException lost = failure;
    if (lost == null) {
      return commands;
    }
    if (IoErrors.isBrokenPipe(lost)) {
      return commands == ExitCode.OK ? BROKEN_PIPE : commands;
    }
    messages.accept("cannot write the output: " + IoErrors.reason(lost));
    return commands == ExitCode.OK ? ExitCode.CANNOT_RUN : commands;
  }
}
