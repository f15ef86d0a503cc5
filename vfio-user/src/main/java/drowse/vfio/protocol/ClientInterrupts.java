package drowse.vfio.protocol;

import drowse.pcie.Interrupts;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.ErrnoException;
import drowse.vfio.linux.EventFd;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The client's interrupt eventfds; serves GET_IRQ_INFO and SET_IRQS. */
final class ClientInterrupts implements Interrupts, AutoCloseable {
  static final int INDEX_COUNT = 5;

  private static final int INTX = 0;
  private static final int MSIX = 2;

  /** Never signalled, since QEMU would stop the VM; but QEMU warns if it is missing. */
  private static final int ERROR = 3;

  /** A client that reads nothing loses messages past this, as it would lose interrupts. */
  private static final int MAX_MESSAGES = 64;

  private static final int INFO_SIZE = 16;
  private static final int INFO_EVENTFD = 0x1;
  private static final int INFO_MASKABLE_AND_AUTOMASKED = 0x6;

  private static final int SET_SIZE = 20;
  private static final int DATA_NONE = 0x1;
  private static final int DATA_BOOL = 0x2;
  private static final int DATA_EVENTFD = 0x4;
  private static final int DATA_BITS = 0x7;
  private static final int MASK = 0x8;
  private static final int UNMASK = 0x10;
  private static final int TRIGGER = 0x20;

  private final @Nullable EventFd[][] triggers = new EventFd[INDEX_COUNT][0];

  /** Under KVM the end of an INTx interrupt comes through this, not as a message. */
  private final @Nullable EventFd[] intxUnmask = new EventFd[1];

  private final BitSet awaitingDescriptor = new BitSet();
  private final Deque<Reply> messages = new ArrayDeque<>();
  private boolean intxAsserted;
  private boolean intxMasked;

  ClientInterrupts(int msixVectors) {
    triggers[INTX] = new EventFd[1];
    triggers[MSIX] = new EventFd[msixVectors];
    triggers[ERROR] = new EventFd[1];
  }

  @Override
  public void signalMsix(int vector) {
    if (!signal(MSIX, vector)) {
      // QEMU sends a vector's descriptor only when the guest first unmasks it.
      awaitingDescriptor.set(vector);
    }
  }

  @Override
  public void sendMessage(long address, int data) {
    if (messages.size() < MAX_MESSAGES) {
      int size = MessageHeader.SIZE + 2 * Long.BYTES + Integer.BYTES;
      ByteBuf bytes =
          new MessageHeader(0, MessageType.DMA_WRITE, size, MessageHeader.NO_REPLY, 0)
              .writeTo(Unpooled.buffer(size));
      messages.add(
          new Reply(bytes.writeLongLE(address).writeLongLE(Integer.BYTES).writeIntLE(data), null));
    }
  }

  Deque<Reply> messages() {
    return messages;
  }

  @Override
  public void setIntx(boolean asserted) {
    intxAsserted = asserted;
    if (asserted && !intxMasked) {
      intxMasked = signal(INTX, 0);
    }
  }

  private boolean signal(int index, int vector) {
    EventFd trigger = triggers[index][vector];
    if (trigger != null) {
      trigger.signal();
    }
    return trigger != null;
  }

  @Nullable EventFd intxUnmaskEvent() {
    return intxUnmask[0];
  }

  void unmaskIntx() {
    intxMasked = false;
    setIntx(intxAsserted);
  }

  void forgetPending() {
    awaitingDescriptor.clear();
  }

  void describe(Request request, ByteBuf reply) throws ErrnoException {
    int index = readIndex(request.payloadAfterArgsz(INFO_SIZE).skipBytes(Integer.BYTES));
    int flags = INFO_EVENTFD | (index == INTX ? INFO_MASKABLE_AND_AUTOMASKED : 0);
    reply.writeIntLE(INFO_SIZE).writeIntLE(flags).writeIntLE(index);
    reply.writeIntLE(triggers[index].length);
  }

  void set(Request request) throws IOException {
    ByteBuf payload = request.payloadAfterArgsz(SET_SIZE);
    int flags = payload.readIntLE();
    int index = readIndex(payload);
    long start = payload.readUnsignedIntLE();
    long count = payload.readUnsignedIntLE();
    int data = flags & DATA_BITS;
    int action = flags & ~DATA_BITS;
    boolean masking = index == INTX && (action == MASK || action == UNMASK);
    if (Integer.bitCount(data) != 1 || !(action == TRIGGER || masking)) {
      throw ErrnoException.invalid("unknown flags");
    }
    if (start + count > triggers[index].length) {
      throw ErrnoException.invalid("no such vectors");
    }
    if (data == DATA_EVENTFD) {
      assign(index, action, (int) start, (int) count, request.descriptors());
    } else if (data == DATA_NONE && action == TRIGGER && count == 0) {
      disable(index);
    } else {
      request.payload(data == DATA_BOOL ? (int) count : 0);
      for (int vector = (int) start; vector < start + count; vector++) {
        if (data == DATA_NONE || payload.readBoolean()) {
          act(action, index, vector);
        }
      }
    }
  }

  private void act(int action, int index, int vector) {
    switch (action) {
      case MASK -> intxMasked = true;
      case UNMASK -> unmaskIntx();
      default -> signal(index, vector);
    }
  }

  /** With no descriptors, takes the range's eventfds away. */
  private void assign(int index, int action, int start, int count, List<Descriptor> descriptors)
      throws IOException {
    if (action == MASK || !(descriptors.isEmpty() || descriptors.size() == count)) {
      throw ErrnoException.invalid("the descriptors do not fit the request");
    }
    List<EventFd> events = copy(descriptors);
    @Nullable EventFd[] slots = action == UNMASK ? intxUnmask : triggers[index];
    release(slots, start, start + count);
    for (int i = 0; i < events.size(); i++) {
      int vector = start + i;
      slots[vector] = events.get(i);
      if (index == INTX) {
        unmaskIntx();
      } else if (index == MSIX && awaitingDescriptor.get(vector)) {
        awaitingDescriptor.clear(vector);
        signalMsix(vector);
      }
    }
  }

  /** All or none. */
  private static List<EventFd> copy(List<Descriptor> descriptors) throws IOException {
    List<EventFd> events = new ArrayList<>();
    try {
      for (Descriptor descriptor : descriptors) {
        events.add(EventFd.copyOf(descriptor));
      }
    } catch (IOException e) {
      events.forEach(EventFd::close);
      throw e;
    }
    return events;
  }

  private void disable(int index) {
    release(triggers[index], 0, triggers[index].length);
    if (index == INTX) {
      release(intxUnmask, 0, 1);
    } else if (index == MSIX) {
      forgetPending();
    }
  }

  private static void release(@Nullable EventFd[] slots, int from, int to) {
    for (int i = from; i < to; i++) {
      EventFd event = slots[i];
      slots[i] = null;
      if (event != null) {
        event.close();
      }
    }
  }

  private static int readIndex(ByteBuf payload) throws ErrnoException {
    long index = payload.readUnsignedIntLE();
    if (index >= INDEX_COUNT) {
      throw ErrnoException.invalid("no such interrupt index");
    }
    return (int) index;
  }

  @Override
  public void close() {
    for (int index = 0; index < INDEX_COUNT; index++) {
      disable(index);
    }
  }
}
