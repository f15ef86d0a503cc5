package drowse.vfio;

import static drowse.vfio.client.VfioUserClient.INTX;
import static drowse.vfio.client.VfioUserClient.MSIX;
import static drowse.vfio.client.Wire.fields;
import static drowse.vfio.linux.ErrnoException.EINVAL;
import static org.assertj.core.api.Assertions.assertThat;

import drowse.vfio.client.VfioUserClient;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.protocol.MessageType;
import java.io.IOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptsTest extends ServerFixture {
  private static final int MASK = 0x09;
  private static final int UNMASK = 0x11;
  private static final int UNMASK_BY_EVENTFD = 0x14;
  private static final int FIRE = 0x21;
  private static final int FIRE_CHOSEN = 0x22;
  private static final int ASSIGN = 0x24;

  @ParameterizedTest
  @CsvSource({"0, 7, 1", "1, 1, 0", "2, 1, 20", "3, 1, 1", "4, 1, 0"})
  void describesEachIndex(int index, int flags, int count) throws IOException {
    assertThat(client.wire().call(MessageType.GET_IRQ_INFO, fields(16, 0, index, 0)).payload())
        .isEqualTo(fields(16, flags, index, count));
  }

  @Test
  void signalsTheRightVectorOfSixteenAssignedAtOnce() throws IOException {
    List<EventFd> events = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      events.add(EventFd.create());
    }
    client.setIrqs(
        ASSIGN, MSIX, 4, 16, events.stream().map(EventFd::descriptor).toArray(Descriptor[]::new));
    signal(19);
    assertThat(events.getLast().take()).isEqualTo(1);
    assertThat(events).allMatch(event -> event.take() == 0);
    events.forEach(EventFd::close);
  }

  @Test
  void firesAVectorWhenItGetsItsDescriptor() throws IOException {
    signal(3);
    client.setIrqs(ASSIGN, MSIX, 3, 1);
    assertThat(client.addInterrupt(MSIX, 3).take()).isEqualTo(1);
    assertThat(client.addInterrupt(MSIX, 3).take()).isZero();
  }

  @Test
  void forgetsAWaitingVectorOnDisableAndOnReset() throws IOException {
    signal(1);
    client.setIrqs(FIRE, MSIX, 0, 0);
    assertThat(client.addInterrupt(MSIX, 1).take()).isZero();
    signal(2);
    client.reset();
    assertThat(client.addInterrupt(MSIX, 2).take()).isZero();
  }

  @Test
  void stopsSignallingAnUnassignedVector() throws IOException {
    EventFd event = client.addInterrupt(MSIX, 0);
    client.setIrqs(ASSIGN, MSIX, 0, 1);
    signal(0);
    assertThat(event.take()).isZero();
  }

  @Test
  void firesVectorsOnRequest() throws IOException {
    EventFd first = client.addInterrupt(MSIX, 0);
    EventFd second = client.addInterrupt(MSIX, 1);
    client.setIrqs(FIRE, MSIX, 0, 2);
    client
        .wire()
        .call(MessageType.SET_IRQS, fields(22, FIRE_CHOSEN, MSIX, 0, 2, new byte[] {0, 1}));
    assertThat(List.of(first.take(), second.take())).containsExactly(1L, 2L);
  }

  @Test
  void treatsIntxAsALevel() throws IOException {
    EventFd line = client.addInterrupt(INTX, 0);
    setIntx(true);
    setIntx(true);
    assertThat(line.take()).as("masked by the first").isEqualTo(1);
    client.setIrqs(UNMASK, INTX, 0, 1);
    assertThat(line.take()).as("still asserted").isEqualTo(1);
    setIntx(false);
    client.setIrqs(UNMASK, INTX, 0, 1);
    client.setIrqs(MASK, INTX, 0, 1);
    setIntx(true);
    assertThat(line.take()).isZero();
    assertThat(client.addInterrupt(INTX, 0).take()).as("armed afresh").isEqualTo(1);
  }

  @Test
  void unmasksIntxThroughAnEventfdAsKvmDoes() throws IOException {
    EventFd line = client.addInterrupt(INTX, 0);
    try (EventFd unmask = EventFd.create()) {
      client.setIrqs(UNMASK_BY_EVENTFD, INTX, 0, 1, unmask.descriptor());
      setIntx(true);
      assertThat(line.take()).isEqualTo(1);
      unmask.signal();
      assertThat(VfioUserClient.awaitInterrupt(line, LONG_ENOUGH)).isEqualTo(1);
    }
  }

  @Test
  void doesNotBlockOnAFullEventfd() throws Throwable {
    long full = -2;
    EventFd event = client.addInterrupt(MSIX, 0);
    Linker linker = Linker.nativeLinker();
    linker
        .downcallHandle(
            linker.defaultLookup().findOrThrow("eventfd_write"),
            FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT, ValueLayout.JAVA_LONG))
        .invokeExact(event.descriptor().number(), full);
    signal(0);
    assertThat(event.take()).isEqualTo(full);
  }

  @Test
  void keepsTheOldEventfdWhenOfferedAnotherKindOfFile() throws IOException {
    EventFd event = client.addInterrupt(MSIX, 0);
    try (Descriptor file = Descriptor.memoryFile("no-eventfd", 8)) {
      assertRefused(EINVAL, () -> client.setIrqs(ASSIGN, MSIX, 0, 1, file));
    }
    assertRefused(EINVAL, () -> client.setIrqs(ASSIGN, MSIX, 0, 2, event.descriptor()));
    signal(0);
    assertThat(event.take()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0x21, 5, 0, 1",
    "0x21, 2, 20, 1",
    "0x21, 2, -1, 2",
    "0x21, 2, 0, -1",
    "0x21, 1, 0, 1",
    "0x23, 2, 0, 1",
    "0x20, 2, 0, 1",
    "0x31, 0, 0, 1",
    "0x09, 2, 0, 1",
    "0x0c, 0, 0, 1",
    "0x22, 2, 0, 1"
  })
  void refusesUnsoundRequests(int flags, int index, int start, int count) {
    assertRefused(EINVAL, () -> client.setIrqs(flags, index, start, count));
  }

  private void signal(int vector) {
    runOnDevice(host -> host.interrupts().signalMsix(vector));
  }

  private void setIntx(boolean asserted) {
    runOnDevice(host -> host.interrupts().setIntx(asserted));
  }
}
