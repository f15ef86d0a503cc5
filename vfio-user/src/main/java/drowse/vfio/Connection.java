package drowse.vfio;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.SocketReader;
import drowse.vfio.protocol.Limits;
import drowse.vfio.protocol.MessageHeader;
import drowse.vfio.protocol.Reply;
import drowse.vfio.protocol.Request;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXSocketChannel;
import org.newsclub.net.unix.FileDescriptorCast;

/** A client's socket: gathers its bytes into requests and sends replies, never waiting. */
final class Connection implements AutoCloseable {
  private final AFUNIXSocketChannel channel;
  private final int descriptor;
  private final SocketReader reader;
  private final Arena arena = Arena.ofConfined();

  private final MemorySegment incoming = arena.allocate(Limits.MAX_MESSAGE_SIZE);
  private final List<Descriptor> incomingDescriptors = new ArrayList<>();
  private @Nullable MessageHeader header;
  private int received;

  private final ByteBuffer outgoing =
      arena.allocate(Limits.MAX_MESSAGE_SIZE).asByteBuffer().limit(0);
  private @Nullable Descriptor outgoingDescriptor;

  Connection(AFUNIXSocketChannel channel) throws IOException {
    this.channel = channel;
    channel.configureBlocking(false);
    descriptor = number(channel.getFileDescriptor());
    reader = new SocketReader(descriptor, Limits.MAX_DESCRIPTORS);
  }

  static int number(FileDescriptor descriptor) throws IOException {
    return FileDescriptorCast.using(descriptor).as(Integer.class);
  }

  int descriptor() {
    return descriptor;
  }

  boolean isReceiving() {
    return received > 0;
  }

  boolean isSending() {
    return outgoing.hasRemaining();
  }

  /**
   * Returns the next request once all of it has come. No read passes the end of a message, since
   * descriptors belong to the message with whose bytes they arrive.
   *
   * @throws EOFException if the client has gone
   */
  @Nullable Request receive() throws IOException {
    if (header == null) {
      if (!fill(MessageHeader.SIZE)) {
        return null;
      }
      header = MessageHeader.read(copy(0, MessageHeader.SIZE));
    }
    if (!fill(header.size())) {
      return null;
    }
    Request request =
        new Request(header, copy(MessageHeader.SIZE, received), List.copyOf(incomingDescriptors));
    incomingDescriptors.clear();
    header = null;
    received = 0;
    return request;
  }

  private boolean fill(int size) throws IOException {
    if (received < size) {
      received += reader.read(incoming.asSlice(received, size - received), incomingDescriptors);
    }
    if (incomingDescriptors.size() > Limits.MAX_DESCRIPTORS) {
      throw new ProtocolException(
          "it sent more than " + Limits.MAX_DESCRIPTORS + " descriptors with a message");
    }
    return received == size;
  }

  private ByteBuf copy(int from, int to) {
    return Unpooled.wrappedBuffer(incoming.asSlice(from, to - from).toArray(ValueLayout.JAVA_BYTE));
  }

  /** Sends a reply in one write, as QEMU needs, unless the client has let the socket fill up. */
  void send(Reply reply) throws EOFException {
    ByteBuf bytes = reply.bytes();
    outgoing.clear().put(bytes.array(), bytes.arrayOffset(), bytes.readableBytes()).flip();
    outgoingDescriptor = reply.descriptor();
    continueSending();
  }

  void continueSending() throws EOFException {
    try {
      if (outgoingDescriptor != null && outgoing.position() == 0) {
        channel.setOutboundFileDescriptors(
            FileDescriptorCast.unsafeUsing(outgoingDescriptor.number()).getFileDescriptor());
      }
      channel.write(outgoing);
    } catch (IOException e) {
      throw new EOFException(e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    incomingDescriptors.forEach(Descriptor::close);
    try (arena) {
      channel.close();
    }
  }
}
