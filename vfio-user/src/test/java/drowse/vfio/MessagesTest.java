package drowse.vfio;

import static drowse.vfio.client.VfioUserClient.BAR0;
import static drowse.vfio.client.VfioUserClient.CONFIG;
import static drowse.vfio.client.Wire.fields;
import static drowse.vfio.linux.ErrnoException.EINVAL;
import static drowse.vfio.protocol.MessageType.DEVICE_GET_INFO;
import static drowse.vfio.protocol.MessageType.GET_REGION_INFO;
import static drowse.vfio.protocol.MessageType.REGION_READ;
import static drowse.vfio.protocol.MessageType.REGION_WRITE;
import static drowse.vfio.protocol.MessageType.REGION_WRITE_MULTI;
import static drowse.vfio.protocol.MessageType.VERSION;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.vfio.client.Wire;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.ErrnoException;
import drowse.vfio.protocol.Limits;
import drowse.vfio.protocol.MessageHeader;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest extends ServerFixture {
  private static final String LIMITS =
      "{\"capabilities\":{\"max_msg_fds\":16,\"max_data_xfer_size\":65536,\"max_dma_maps\":16384";
  private static final int QEMU_VERSION_MESSAGE_SIZE = 214;

  @Test
  void answersQemuWithItsOwnMinorVersionAndNoLongerAMessage() throws IOException {
    client.close();
    try (Wire wire = new Wire(socket)) {
      String offer = "{\"capabilities\": {\"write_multiple\": true, \"novel\": {}}}\0";
      Wire.Message reply = wire.call(VERSION, fields(0, offer));
      assertThat(reply.payload()).isEqualTo(fields(0, LIMITS + ",\"write_multiple\":true}}\0"));
      assertThat(reply.header().size()).isLessThanOrEqualTo(QEMU_VERSION_MESSAGE_SIZE);
    }
  }

  @Test
  void givesItsLimitsToAClientThatOffersNoCapabilities() throws IOException {
    client.close();
    try (Wire wire = new Wire(socket)) {
      assertThat(wire.call(VERSION, fields((short) 0, (short) 7)).payload())
          .isEqualTo(fields((short) 0, (short) 1, LIMITS + "}}\0"));
    }
  }

  @Test
  void dropsAClientThatDoesNotOpenWithASoundVersion() throws IOException {
    client.close();
    String nested = "[".repeat(60_000) + "\0";
    for (ByteBuf payload :
        List.of(fields(1), fields(), fields(0, "{}"), fields(0, "{\0"), fields(0, nested))) {
      try (Wire wire = new Wire(socket)) {
        wire.send(VERSION, 0, payload);
        assertHungUp(wire);
      }
    }
    try (Wire wire = new Wire(socket)) {
      wire.send(REGION_READ, 0, fields(0L, CONFIG, 4));
      assertHungUp(wire);
    }
    assertThat(warnings).hasSize(6).first().asString().contains("version 1.0");
    assertThat(function.log).containsExactly("attach", "detach");
  }

  @Test
  void describesTheDeviceAndItsRegions() throws IOException {
    assertThat(client.wire().call(DEVICE_GET_INFO, fields(16, 0, 0, 0)).payload())
        .isEqualTo(fields(16, 3, 9, 5));
    assertThat(regionInfo(CONFIG, 32).payload()).isEqualTo(fields(32, 3, CONFIG, 0, 4096L, 0L));
    for (int absent : new int[] {1, 5, 6, 8}) {
      assertThat(regionInfo(absent, 32).payload()).isEqualTo(fields(32, 0, absent, 0, 0L, 0L));
    }
    assertRefused(EINVAL, () -> regionInfo(9, 32));
    assertRefused(EINVAL, () -> regionInfo(0, 31));
  }

  @Test
  void offersTheSparseAreaOnlyWhenThereIsRoomForIt() throws IOException {
    long size = FakeFunction.BAR_SIZE;
    Wire.Message cramped = regionInfo(BAR0, 32);
    assertThat(cramped.payload()).isEqualTo(fields(64, 0x7, 0, 0, size, 0L));
    cramped.descriptors().forEach(Descriptor::close);

    // SPDK pads its request to the room that it offers.
    Wire.Message full = client.wire().call(GET_REGION_INFO, fields(4064, new byte[4060]));
    assertThat(full.payload())
        .isEqualTo(
            fields(64, 0xf, 0, 32, size, 0L, (short) 1, (short) 1, 0, 1, 0, 0x1000L, 0x1000L));
    assertThat(full.descriptors()).hasSize(1);
    try (Descriptor file = full.descriptors().getFirst()) {
      assertThatThrownBy(() -> file.resize(0)).isInstanceOf(ErrnoException.class);
    }
  }

  @Test
  void sharesAFreshWindowWithEachClient() throws IOException {
    client.mapAreas(BAR0).getFirst().memory().set(JAVA_INT, 8, 42);
    assertThat(windowDword()).isEqualTo(42);
    reconnect();
    assertThat(windowDword()).isZero();
  }

  @Test
  void readsAndWritesRegions() throws IOException {
    client.write(CONFIG, 4092, 0x11223344);
    client.post(BAR0, FakeFunction.BAR_SIZE - 8, 0x0102030405060708L);
    assertThat(client.read(CONFIG, 0, 4096)).endsWith(0x44, 0x33, 0x22, 0x11);
    assertThat(client.readLong(BAR0, FakeFunction.BAR_SIZE - 8)).isEqualTo(0x0102030405060708L);

    byte[] largest = new byte[Limits.MAX_DATA_SIZE];
    new SplittableRandom(1).nextBytes(largest);
    client.write(BAR0, 0, largest);
    assertThat(client.read(BAR0, 0, largest.length)).isEqualTo(largest);
  }

  @ParameterizedTest
  @CsvSource({
    "7, 4093, 4",
    "7, 4294967296, 4",
    "0, -4, 8",
    "0, 9223372036854775807, 8",
    "0, 0, 65537",
    "0, 0, -1",
    "1, 0, 1",
    "9, 0, 1",
    "-1, 0, 1"
  })
  void refusesAnAccessOutsideARegion(int region, long offset, int count) {
    byte[] data = new byte[Math.clamp(count, 0, 8)];
    assertRefused(EINVAL, () -> client.wire().call(REGION_READ, fields(offset, region, count)));
    assertRefused(
        EINVAL, () -> client.wire().call(REGION_WRITE, fields(offset, region, count, data)));
  }

  @Test
  void refusesAWriteWhoseCountIsNotItsLength() {
    assertRefused(EINVAL, () -> client.wire().call(REGION_WRITE, fields(0L, BAR0, 8, 1)));
    assertRefused(EINVAL, () -> client.wire().call(REGION_WRITE, fields(0L, BAR0, 2, 1)));
  }

  @Test
  void carriesOutSeveralWritesInOneMessage() throws IOException {
    ByteBuf writes = fields(2L, 0L, BAR0, 2, -1L, 4L, BAR0, 4, 7L);
    assertThat(client.wire().call(REGION_WRITE_MULTI, writes).payload()).isEqualTo(fields(2L));
    assertThat(client.readLong(BAR0, 0)).isEqualTo(0x7_0000_ffffL);

    for (ByteBuf bad : List.of(fields(2L, 0L, BAR0, 4, 0L), fields(1L, 0L, BAR0, 9, 0L))) {
      assertRefused(EINVAL, () -> client.wire().call(REGION_WRITE_MULTI, bad));
    }
  }

  @Test
  void neverAnswersAPostedWriteEvenABadOne() throws IOException {
    client.post(3, 0, 1);
    assertThat(client.readInt(BAR0, 0)).isZero();
  }

  @Test
  void resetsTheFunction() throws IOException {
    client.reset();
    assertThat(function.log).containsExactly("attach", "reset");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 6, 11, 12, 14, 16, 17, 18, 19, 0xffff})
  void refusesOtherCommands(int command) {
    assertRefused(EINVAL, () -> client.wire().call(command, fields(new byte[32])));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 7, 8, 9, 10, 15})
  void refusesATruncatedCommandWithAHeaderAlone(int command) throws IOException {
    int id = client.wire().send(command, 0, fields(64));
    assertThat(client.wire().receive().header())
        .isEqualTo(new MessageHeader(id, command, MessageHeader.SIZE, 0x21, EINVAL));
  }

  private int windowDword() {
    return onDevice(host -> host.sharedWindow().get(JAVA_INT, 8));
  }

  private Wire.Message regionInfo(int region, int room) throws IOException {
    return client.wire().call(GET_REGION_INFO, fields(room, 0, region, 0, 0L, 0L));
  }
}
