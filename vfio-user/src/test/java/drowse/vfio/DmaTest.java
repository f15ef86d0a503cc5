package drowse.vfio;

import static drowse.vfio.client.VfioUserClient.DMA_READ;
import static drowse.vfio.client.VfioUserClient.DMA_READ_WRITE;
import static drowse.vfio.client.Wire.fields;
import static drowse.vfio.linux.ErrnoException.EEXIST;
import static drowse.vfio.linux.ErrnoException.EINVAL;
import static drowse.vfio.linux.ErrnoException.ENOENT;
import static drowse.vfio.linux.ErrnoException.ENOSPC;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import drowse.pcie.PcieFunction;
import drowse.vfio.client.ErrorReply;
import drowse.vfio.client.GuestMemory;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.protocol.Limits;
import drowse.vfio.protocol.MessageType;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DmaTest extends ServerFixture {
  private static final long BASE = 0x10_0000;
  private static final long PAGE = 0x1000;

  @Test
  void reachesTheFarEndOfAMapOverFourGibibytes() throws IOException {
    long size = 6L << 30;
    GuestMemory ram = client.addMemory(BASE, size);
    runOnDevice(host -> host.memory().writeLong(BASE + size - 8, 7));
    assertThat(ram.segment().get(JAVA_LONG, size - 8)).isEqualTo(7);
    assertUnreachable(memory -> memory.readLong(BASE + size - 7));
    assertUnreachable(memory -> memory.readLong(BASE - 1));
  }

  @Test
  void copiesOutOfSealedMemoryWithinBounds() throws IOException {
    GuestMemory ram = client.addSealedMemory(BASE, 2 * PAGE);
    byte[] content = new byte[2 * (int) PAGE];
    new SplittableRandom(1).nextBytes(content);
    ram.segment().copyFrom(MemorySegment.ofArray(content));
    MemorySegment buffer = Arena.ofAuto().allocate(PAGE + 2);
    runOnDevice(
        host -> {
          host.memory().readLong(BASE);
          host.memory().read(BASE + 3, buffer, 1, PAGE);
          assertThatThrownBy(() -> host.memory().read(BASE, buffer, 3, PAGE))
              .isInstanceOf(IndexOutOfBoundsException.class);
        });

    byte[] expected = new byte[(int) PAGE + 2];
    System.arraycopy(content, 3, expected, 1, (int) PAGE);
    assertThat(buffer.toArray(JAVA_BYTE)).isEqualTo(expected);
  }

  @Test
  void spansAdjacentMaps() throws IOException {
    GuestMemory low = client.addMemory(BASE, PAGE);
    GuestMemory high = client.addMemory(BASE + PAGE, PAGE);
    long seam = BASE + PAGE;
    runOnDevice(host -> host.memory().writeLong(seam - 4, 0x1111_1111_2222_2222L));
    assertThat(low.segment().get(JAVA_INT_UNALIGNED, PAGE - 4)).isEqualTo(0x2222_2222);
    assertThat(high.segment().get(JAVA_INT_UNALIGNED, 0)).isEqualTo(0x1111_1111);

    runOnDevice(host -> host.memory().writeIntRelease(seam - 1, 0x0403_0201));
    assertThat((int) onDevice(host -> host.memory().readIntAcquire(seam - 1)))
        .isEqualTo(0x0403_0201);

    byte[] sent = new byte[6000];
    byte[] back = new byte[6000];
    new SplittableRandom(1).nextBytes(sent);
    runOnDevice(
        host -> {
          host.memory().write(BASE + 1, MemorySegment.ofArray(sent), 0, sent.length);
          host.memory().read(BASE + 1, MemorySegment.ofArray(back), 0, back.length);
        });
    assertThat(back).isEqualTo(sent);
  }

  @Test
  void doesNotWrapAroundTheAddressSpace() throws IOException {
    client.addMemory(0, PAGE);
    client.addMemory(-PAGE, PAGE).segment().set(JAVA_LONG, PAGE - 8, 9);
    assertThat(readLong(-8)).isEqualTo(9);
    assertUnreachable(memory -> memory.readLong(-4));
    assertUnreachable(memory -> memory.writeIntRelease(-2, 0));
  }

  @Test
  void honoursFileOffsetAndPermissions() throws IOException {
    try (GuestMemory rom = new GuestMemory(0, 4 * PAGE)) {
      rom.segment().set(JAVA_LONG, PAGE + 8, 5);
      client.map(BASE, PAGE, DMA_READ, PAGE + 8, rom.file());
      client.map(2 * BASE, PAGE, 2, 0, rom.file());
    }
    assertThat(readLong(BASE)).isEqualTo(5);
    assertUnreachable(memory -> memory.writeLong(BASE, 0));
    runOnDevice(host -> host.memory().writeLong(2 * BASE, 0));
    assertUnreachable(memory -> memory.readLong(2 * BASE));
  }

  @Test
  void followsARemapWhileTheFunctionIsBusyWithIt() throws IOException {
    function.onPoll =
        () -> {
          try {
            function.host.memory().writeLong(BASE, 1);
          } catch (DmaException _) {
            // Between maps.
          }
          return 0;
        };
    for (int i = 0; i < 50; i++) {
      GuestMemory ram = client.addMemory(BASE, PAGE);
      client.unmap(BASE, PAGE);
      assertThat(ram.segment().get(JAVA_LONG, 0)).isEqualTo(1);
    }
    runOnDevice(_ -> function.onPoll = () -> PcieFunction.NOTHING_DUE);
    assertUnreachable(memory -> memory.readLong(BASE));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 8192", "-4096, 4097", "8191, 4096", "4096, 1", "-4096, 16384"})
  void refusesAnOverlappingMap(long offset, long size) throws IOException {
    client.addMemory(BASE, 2 * PAGE);
    assertRefused(EEXIST, () -> client.addMemory(BASE + offset, size));
    assertThat(warnings).singleElement().asString().contains("overlaps");
  }

  @Test
  void refusesUnsoundMaps() throws IOException {
    try (GuestMemory ram = new GuestMemory(0, PAGE);
        EventFd event = EventFd.create()) {
      Descriptor file = ram.file();
      assertRefused(EINVAL, () -> client.map(BASE, 0, DMA_READ, 0, file));
      assertRefused(EINVAL, () -> client.map(-8, PAGE, DMA_READ, 0, file));
      assertRefused(EINVAL, () -> client.map(BASE, PAGE, DMA_READ, 1, file));
      assertRefused(EINVAL, () -> client.map(BASE, PAGE, DMA_READ, -PAGE, file));
      assertRefused(EINVAL, () -> client.map(BASE, PAGE, 0x80, 0, file));
      assertRefused(EINVAL, () -> client.map(BASE, PAGE, DMA_READ, 0, file, file));
      assertRefused(ENOSPC, () -> client.map(0, Long.MIN_VALUE, DMA_READ, 0, file));
      assertThatThrownBy(() -> client.map(BASE, PAGE, DMA_READ, 0, event.descriptor()))
          .isInstanceOf(ErrorReply.class);
    }
  }

  @Test
  void refusesMoreMapsThanAdvertised() throws IOException {
    for (long i = 0; i < Limits.MAX_DMA_MAPS; i++) {
      client.map(i * PAGE, PAGE, DMA_READ, 0);
    }
    assertRefused(ENOSPC, () -> client.map(-PAGE, PAGE, DMA_READ, 0));
    assertThat(warnings).singleElement().asString().contains("16384 maps");
  }

  @Test
  void unmapsExactRangesOrEverything() throws IOException {
    GuestMemory ram = client.addMemory(BASE, 2 * PAGE);
    client.addMemory(2 * BASE, PAGE);
    assertRefused(ENOENT, () -> client.unmap(BASE, PAGE));

    // SPDK attaches the descriptor again.
    ByteBuf exact = fields(24, 0, BASE, 2 * PAGE);
    assertThat(client.wire().call(MessageType.DMA_UNMAP, exact, ram.file()).payload())
        .isEqualTo(exact);
    assertThat(readLong(2 * BASE)).isZero();
    client.wire().call(MessageType.DMA_UNMAP, fields(24, 2, 0L, 0L));
    assertUnreachable(memory -> memory.readLong(2 * BASE));
  }

  @Test
  void oneUnmapRemovesEveryWholeMapInItsRangeAndSplitsNone() throws IOException {
    client.addMemory(BASE, PAGE);
    client.addMemory(BASE + 2 * PAGE, 2 * PAGE);
    client.addMemory(BASE + 8 * PAGE, PAGE);
    assertRefused(ENOENT, () -> client.unmap(BASE, 3 * PAGE));
    assertThat(readLong(BASE)).isZero();

    client.unmap(BASE - PAGE, 9 * PAGE);
    assertUnreachable(memory -> memory.readLong(BASE));
    assertUnreachable(memory -> memory.readLong(BASE + 3 * PAGE));
    assertThat(readLong(BASE + 8 * PAGE)).isZero();
    client.unmap(BASE, PAGE);
  }

  @Test
  void keepsMapsAcrossAReset() throws IOException {
    client.addMemory(BASE, PAGE).segment().set(JAVA_LONG, 0, 3);
    client.reset();
    assertThat(readLong(BASE)).isEqualTo(3);
  }

  @Test
  void namesTheMissingQemuOptionOnceWhenRamIsNotShared() throws IOException {
    client.map(BASE, PAGE, DMA_READ_WRITE, 0);
    assertThat(warnings).isEmpty();
    assertUnreachable(memory -> memory.readLong(BASE));
    assertUnreachable(memory -> memory.writeLong(BASE, 0));
    assertThat(warnings).singleElement().asString().contains("memory-backend-memfd", "share=on");
    assertThat(isUnshared(BASE)).isTrue();
    assertThat(isUnshared(BASE + PAGE)).as("unmapped, which is the guest's doing").isFalse();
  }

  private boolean isUnshared(long address) {
    return CompletableFuture.supplyAsync(
            () ->
                catchThrowableOfType(
                        DmaException.class, () -> function.host.memory().readLong(address))
                    .isUnshared(),
            server)
        .join();
  }

  @ParameterizedTest
  @ValueSource(strings = {"load", "store", "copy out", "copy in"})
  void dropsAClientThatShrinksItsMemory(String access) throws IOException {
    GuestMemory ram = client.addMemory(BASE, 16 * PAGE);
    MemorySegment buffer = Arena.ofAuto().allocate(PAGE);
    CountDownLatch compiled = new CountDownLatch(300_000);
    function.onPoll =
        () -> {
          if (function.host == null) {
            return PcieFunction.NOTHING_DUE;
          }
          switch (access) {
            case "load" -> buffer.set(JAVA_LONG, 0, function.host.memory().readLong(BASE));
            case "store" -> function.host.memory().writeIntRelease(BASE, 1);
            case "copy out" -> function.host.memory().read(BASE, buffer, 0, PAGE);
            default -> function.host.memory().write(BASE, buffer, 0, PAGE);
          }
          compiled.countDown();
          return 0;
        };
    runOnDevice(_ -> {});
    await(compiled);
    ram.file().resize(0);

    assertHungUp(client.wire());
    assertThat(warnings).singleElement().asString().contains("shrunk");
    runOnDevice(_ -> function.onPoll = () -> PcieFunction.NOTHING_DUE);
    assertServesANewClient();
  }

  private long readLong(long address) {
    return onDevice(host -> host.memory().readLong(address));
  }

  private void assertUnreachable(Consumer<HostMemory> access) {
    assertThatThrownBy(() -> runOnDevice(host -> access.accept(host.memory())))
        .isInstanceOf(DmaException.class);
  }
}
