package drowse.launcher.qemu;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The host's end of one QEMU character device. Its first use waits for QEMU to connect. */
public final class Line implements Qmp.Wire, AutoCloseable {
  private final ServerSocketChannel listener;
  private final Consumer<IOException> failures;
  private volatile @Nullable SocketChannel connection;

  /** {@code failures} hears if the connection cannot be taken, as for want of descriptors. */
  Line(Path socket, Consumer<IOException> failures) throws IOException {
    this.failures = failures;
    listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    listener.bind(UnixDomainSocketAddress.of(socket));
  }

  @Override
  public InputStream input() throws IOException {
    return Channels.newInputStream(connection());
  }

  public OutputStream output() throws IOException {
    return Channels.newOutputStream(connection());
  }

  @Override
  public synchronized void send(String text) throws IOException {
    output().write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Ends the guest's input. Closing outright would make QEMU drop what it has not yet read. */
  public void endOutput() throws IOException {
    connection().shutdownOutput();
  }

  private SocketChannel connection() throws IOException {
    synchronized (listener) {
      SocketChannel open = connection;
      if (open == null) {
        open = accept();
        connection = open;
        listener.close();
      }
      return open;
    }
  }

  private SocketChannel accept() throws IOException {
    try {
      return listener.accept();
    } catch (IOException e) {
      if (listener.isOpen()) {
        failures.accept(e);
      }
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    synchronized (listener) {
      SocketChannel open = connection;
      if (open != null) {
        open.close();
      }
    }
  }
}
