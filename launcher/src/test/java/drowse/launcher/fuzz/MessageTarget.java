package drowse.launcher.fuzz;

import static drowse.launcher.fuzz.Target.bytes;

import drowse.nvme.profile.DriveProfile;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.protocol.MessageHeader;
import drowse.vfio.protocol.MessageType;
import drowse.vfio.protocol.Reply;
import drowse.vfio.protocol.Request;
import drowse.vfio.protocol.Session;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A stream of vfio-user messages to a real drive. A command has no use for its error field, so here
 * that says how many eventfds and memory files come with it.
 */
final class MessageTarget implements Target {
  private static final int ONE_EVENTFD = 0x1;
  private static final int ONE_FILE = 0x4;
  private static final long FILE_BYTES = 0x1_0000;

  private final DriveProfile profile = Rig.everything();

  @Override
  public List<byte[]> seeds() {
    String offer = "{\"capabilities\":{\"max_msg_fds\":8,\"write_multiple\":true}}\0";
    byte[] version = message(MessageType.VERSION, 0, (short) 0, (short) 1, offer);
    byte[] map = message(MessageType.DMA_MAP, ONE_FILE, 32, 3, 0L, 0L, FILE_BYTES);
    byte[] enable =
        bytes(
            message(MessageType.REGION_WRITE, 0, 4L, 7, 2, (short) 6),
            message(MessageType.REGION_WRITE, 0, 0x24L, 0, 4, 0x3_0003),
            message(MessageType.REGION_WRITE, 0, 0x30L, 0, 8, 0x1000L),
            message(MessageType.REGION_WRITE, 0, 0x14L, 0, 4, Rig.CC_ENABLED),
            message(MessageType.REGION_WRITE_MULTI, 0, 1L, 0x1000L, 0, 4, 1L));
    return Stream.of(
            message(MessageType.DEVICE_GET_INFO, 0, 16, 0, 0, 0),
            message(MessageType.GET_REGION_INFO, 0, 1024, 0, 0, 0, 0L, 0L),
            message(MessageType.GET_IRQ_INFO, 0, 16, 0, 2, 0),
            message(MessageType.SET_IRQS, ONE_EVENTFD, 20, 0x24, 2, 0, 1),
            bytes(message(MessageType.SET_IRQS, ONE_EVENTFD, 20, 0x24, 0, 0, 1), map, enable),
            message(MessageType.REGION_READ, 0, 0L, 7, 256),
            bytes(map, enable, message(MessageType.DMA_UNMAP, 0, 24, 0, 0L, FILE_BYTES)),
            bytes(map, enable, message(MessageType.DEVICE_RESET, 0)))
        .map(rest -> bytes(version, rest))
        .toList();
  }

  @Override
  public void run(byte[] input) throws IOException {
    try (Rig rig = new Rig(profile)) {
      try (Session session = new Session(rig.drive, _ -> {})) {
        for (ByteBuf in = Target.padded(input); in.readerIndex() < input.length; ) {
          MessageHeader header = MessageHeader.read(in);
          if (header.size() - MessageHeader.SIZE > in.readableBytes()) {
            break;
          }
          exchange(session, header, in.readSlice(header.size() - MessageHeader.SIZE));
          rig.pass(200_000_000);
        }
      } catch (ProtocolException _) {
        // The server hangs up, and must serve the next client.
      }
      rig.attach();
      rig.checkRecovers();
    }
  }

  private static void exchange(Session session, MessageHeader header, ByteBuf payload)
      throws IOException {
    List<Descriptor> descriptors = new ArrayList<>();
    for (int i = 0; i < (header.errno() & 3); i++) {
      descriptors.add(EventFd.create().descriptor());
    }
    for (int i = 0; i < (header.errno() / ONE_FILE & 3); i++) {
      descriptors.add(Descriptor.memoryFile("ram", FILE_BYTES));
    }
    Reply reply = session.handle(new Request(header, payload, descriptors));
    Rig.check(descriptors.stream().allMatch(d -> d.number() < 0), "a descriptor stayed open");
    Rig.check(
        (reply == null) == ((header.flags() & MessageHeader.NO_REPLY) != 0),
        "no reply, or one too many");
    if (reply != null) {
      ByteBuf bytes = reply.bytes();
      Rig.check(bytes.getUnsignedShortLE(0) == header.id(), "the reply has another id");
      Rig.check(bytes.getIntLE(4) == bytes.readableBytes(), "the reply misstates its size");
    }
  }

  private static byte[] message(int command, int descriptors, Object... fields) {
    byte[] payload = bytes(fields);
    return bytes(
        (short) 0, (short) command, MessageHeader.SIZE + payload.length, 0, descriptors, payload);
  }
}
