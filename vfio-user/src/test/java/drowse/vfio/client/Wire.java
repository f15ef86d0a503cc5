package drowse.vfio.client;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.protocol.MessageHeader;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.newsclub.net.unix.AFUNIXSocket;
import org.newsclub.net.unix.AFUNIXSocketAddress;
import org.newsclub.net.unix.FileDescriptorCast;

/** A raw connection to a vfio-user server, for sending anything at all. */
public final class Wire implements AutoCloseable {
  private static final int READ_TIMEOUT_MILLIS = 30_000;

  /** A message from the server. The receiver closes the descriptors. */
  public record Message(MessageHeader header, ByteBuf payload, List<Descriptor> descriptors) {}

  private final AFUNIXSocket socket;
  private int nextId;

  public Wire(Path path) throws IOException {
    socket = AFUNIXSocket.connectTo(AFUNIXSocketAddress.of(path));
    socket.setAncillaryReceiveBufferSize(256);
    socket.setSoTimeout(READ_TIMEOUT_MILLIS);
  }

  /** A payload of little-endian fields: a Short is two bytes, an Integer four, a Long eight. */
  public static ByteBuf fields(Object... values) {
    ByteBuf payload = Unpooled.buffer();
    for (Object value : values) {
      switch (value) {
        case Short word -> payload.writeShortLE(word);
        case Integer dword -> payload.writeIntLE(dword);
        case Long qword -> payload.writeLongLE(qword);
        case byte[] bytes -> payload.writeBytes(bytes);
        case String text -> payload.writeCharSequence(text, StandardCharsets.UTF_8);
        default -> throw new IllegalArgumentException("not a field: " + value);
      }
    }
    return payload;
  }

  /** Sends the bytes as they are, in one write. */
  public void sendBytes(ByteBuf bytes, Descriptor... descriptors) throws IOException {
    FileDescriptor[] outbound = new FileDescriptor[descriptors.length];
    for (int i = 0; i < outbound.length; i++) {
      outbound[i] = FileDescriptorCast.unsafeUsing(descriptors[i].number()).getFileDescriptor();
    }
    socket.setOutboundFileDescriptors(outbound);
    byte[] array = new byte[bytes.readableBytes()];
    bytes.getBytes(bytes.readerIndex(), array);
    socket.getOutputStream().write(array);
  }

  /** Sends a command under a correct header, and returns its id. */
  public int send(int command, int flags, ByteBuf payload, Descriptor... descriptors)
      throws IOException {
    int id = nextId++ & 0xffff;
    MessageHeader header =
        new MessageHeader(id, command, MessageHeader.SIZE + payload.readableBytes(), flags, 0);
    sendBytes(header.writeTo(Unpooled.buffer()).writeBytes(payload.duplicate()), descriptors);
    return id;
  }

  /** Waits for the next message; throws EOFException or SocketException if the server hung up. */
  public Message receive() throws IOException {
    MessageHeader header = MessageHeader.read(read(MessageHeader.SIZE));
    ByteBuf payload = read(header.size() - MessageHeader.SIZE);
    List<Descriptor> descriptors = new ArrayList<>();
    for (FileDescriptor received : socket.getReceivedFileDescriptors()) {
      try (FileInputStream _ = new FileInputStream(received)) {
        descriptors.add(Descriptor.duplicate(FileDescriptorCast.using(received).as(Integer.class)));
      }
    }
    return new Message(header, payload, descriptors);
  }

  /** Sends a command and returns its reply, or throws {@link ErrorReply}. */
  public Message call(int command, ByteBuf payload, Descriptor... descriptors) throws IOException {
    int id = send(command, 0, payload, descriptors);
    Message reply = receive();
    MessageHeader header = reply.header();
    boolean isReply = (header.flags() & MessageHeader.TYPE_MASK) == MessageHeader.TYPE_REPLY;
    if (!isReply || header.id() != id || header.command() != command) {
      throw new IOException("expected the reply to command " + command + " but got " + header);
    }
    if ((header.flags() & MessageHeader.ERROR) != 0) {
      throw new ErrorReply(command, header.errno());
    }
    return reply;
  }

  private ByteBuf read(int size) throws IOException {
    byte[] bytes = socket.getInputStream().readNBytes(size);
    if (bytes.length < size) {
      throw new EOFException("the server hung up");
    }
    return Unpooled.wrappedBuffer(bytes);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
