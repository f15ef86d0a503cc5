package drowse.vfio;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.vfio.client.Wire;
import drowse.vfio.protocol.MessageHeader;
import drowse.vfio.protocol.MessageType;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** What a function behind a link asks of the transport. */
class LinkedFunctionTest extends ServerFixture {
  @Test
  void aMessageGoesAsAWriteThatWantsNoReplyAndAnAnswerToItIsIgnored() throws IOException {
    runOnDevice(host -> host.interrupts().sendMessage(0xfee0_0000L, 0x31));
    var message = client.wire().receive();
    assertThat(message.header().command()).isEqualTo(MessageType.DMA_WRITE);
    assertThat(message.header().flags()).isEqualTo(MessageHeader.NO_REPLY);
    assertThat(message.payload()).isEqualTo(Wire.fields(0xfee0_0000L, 4L, 0x31));

    client
        .wire()
        .send(MessageType.DMA_WRITE, MessageHeader.TYPE_REPLY | MessageHeader.ERROR, Wire.fields());
    assertThat(
            client
                .wire()
                .call(MessageType.REGION_READ, Wire.fields(0L, 0, 4))
                .payload()
                .readableBytes())
        .isEqualTo(20);
  }

  @Test
  void aReplyWaitsForTheLinkWhileTheThreadDoesNot() throws IOException {
    function.stallNanos = 200_000_000;
    long start = System.nanoTime();
    client.wire().send(MessageType.REGION_READ, 0, Wire.fields(0L, 0, 4));
    runOnDevice(_ -> {});
    assertThat(client.wire().receive().payload().readableBytes()).isEqualTo(20);
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(function.stallNanos);
  }
}
