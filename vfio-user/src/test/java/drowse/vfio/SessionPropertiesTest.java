package drowse.vfio;

import static drowse.vfio.client.Wire.fields;
import static org.assertj.core.api.Assertions.assertThat;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.protocol.MessageHeader;
import drowse.vfio.protocol.MessageType;
import drowse.vfio.protocol.Request;
import drowse.vfio.protocol.Session;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Drives a session with no socket. */
class SessionPropertiesTest {
  record Message(int command, List<Integer> dwords, int eventfds, int files) {}

  @Provide
  Arbitrary<List<Message>> conversations() {
    Arbitrary<Integer> dword =
        Arbitraries.of(
            0, 0, 0, 0, 1, 2, 3, 4, 7, 8, 0x11, 0x21, 0x22, 0x24, 32, 4096, -1, Integer.MIN_VALUE);
    Arbitrary<Integer> few = Arbitraries.integers().between(0, 1);
    return Combinators.combine(
            Arbitraries.integers().between(0, 16), dword.list().ofMaxSize(10), few, few)
        .as(Message::new)
        .list()
        .ofMaxSize(40);
  }

  @Property(seed = "1", tries = 500)
  void everyMessageGetsOneWellFormedReply(@ForAll("conversations") List<Message> messages)
      throws IOException {
    try (Session session = new Session(new FakeFunction(), _ -> {})) {
      session.handle(request(new Message(MessageType.VERSION, List.of(0), 0, 0)));
      for (Message message : messages) {
        Request request = request(message);
        ByteBuf reply = session.handle(request).bytes();
        int size = reply.readableBytes();
        MessageHeader header = MessageHeader.read(reply);
        assertThat(header.size()).isEqualTo(size);
        assertThat(header.command()).isEqualTo(message.command);
        assertThat((header.flags() & MessageHeader.ERROR) != 0).isEqualTo(header.errno() > 0);
        assertThat(request.descriptors()).allMatch(descriptor -> descriptor.number() < 0);
      }
    }
  }

  private static Request request(Message message) throws IOException {
    ByteBuf payload = fields(message.dwords.toArray());
    List<Descriptor> descriptors = new ArrayList<>();
    for (int i = 0; i < message.eventfds; i++) {
      descriptors.add(EventFd.create().descriptor());
    }
    for (int i = 0; i < message.files; i++) {
      descriptors.add(Descriptor.memoryFile("ram", 8192));
    }
    MessageHeader header =
        new MessageHeader(0, message.command, MessageHeader.SIZE + payload.readableBytes(), 0, 0);
    return new Request(header, payload, descriptors);
  }
}
