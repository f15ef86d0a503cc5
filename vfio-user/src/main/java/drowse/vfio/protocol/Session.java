package drowse.vfio.protocol;

import drowse.pcie.HostPorts;
import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.ErrnoException;
import drowse.vfio.linux.EventFd;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.ProtocolException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's dealings with the function, from VERSION until it leaves. It takes whole messages
 * and returns whole replies, so it runs as well without a socket.
 */
public final class Session implements AutoCloseable {
  private static final int DEVICE_INFO_SIZE = 16;
  private static final int DEVICE_IS_RESETTABLE_PCI = 0x3;

  private final PcieFunction function;
  private final Consumer<String> warnings;
  private final ClientMemory memory;
  private final ClientInterrupts interrupts;
  private final @Nullable WindowFile windowFile;
  private final Regions regions;
  private final ByteBuf replyPayload = Unpooled.buffer();
  private boolean attached;
  private boolean warnedOfRefusal;

  public Session(PcieFunction function, Consumer<String> warnings) throws IOException {
    this.function = function;
    this.warnings = warnings;
    memory = new ClientMemory(warnings);
    interrupts = new ClientInterrupts(function.msixVectorCount());
    SharedWindow window = function.sharedWindow().orElse(null);
    windowFile = window == null ? null : WindowFile.create(window);
    regions = new Regions(function, windowFile);
  }

  /** Whether the version is agreed. Until then the function knows nothing of the client. */
  public boolean isAttached() {
    return attached;
  }

  /**
   * Carries out a request and closes its descriptors.
   *
   * @return the reply, or null if none is wanted
   * @throws ProtocolException if the client must be dropped
   */
  public @Nullable Reply handle(Request request) throws ProtocolException {
    MessageHeader header = request.header();
    replyPayload.clear();
    try {
      // QEMU answers a write that failed, though no answer was asked for.
      if (attached
          && header.command() == MessageType.DMA_WRITE
          && (header.flags() & MessageHeader.TYPE_MASK) == MessageHeader.TYPE_REPLY) {
        return null;
      }
      return reply(header, 0, dispatch(request));
    } catch (IOException failure) {
      if (!attached) {
        throw new ProtocolException(failure.getMessage());
      }
      boolean map = header.command() == MessageType.DMA_MAP;
      if (!warnedOfRefusal && (map || (failure instanceof ErrnoException e && e.isShortage()))) {
        warnedOfRefusal = true;
        warnings.accept(
            (map ? "refused to map the client's memory: " : "cannot serve the client: ")
                + failure.getMessage());
      }
      replyPayload.clear();
      int errno = failure instanceof ErrnoException known ? known.errno() : ErrnoException.EINVAL;
      return reply(header, errno, null);
    } finally {
      request.descriptors().forEach(Descriptor::close);
    }
  }

  /** Fills in the reply's payload and returns the descriptor that goes with it, if any. */
  private @Nullable Descriptor dispatch(Request request) throws IOException {
    int command = request.header().command();
    if ((request.header().flags() & MessageHeader.TYPE_MASK) != 0) {
      throw ErrnoException.invalid("it sent something other than a command");
    }
    if (attached == (command == MessageType.VERSION)) {
      throw ErrnoException.invalid("VERSION must come first, and once");
    }
    switch (command) {
      case MessageType.VERSION -> attach(request);
      case MessageType.DMA_MAP -> memory.table().map(request);
      case MessageType.DMA_UNMAP -> memory.table().unmap(request, replyPayload);
      case MessageType.DEVICE_GET_INFO -> describeDevice(request);
      case MessageType.GET_REGION_INFO -> {
        return regions.describe(request, replyPayload);
      }
      case MessageType.GET_IRQ_INFO -> interrupts.describe(request, replyPayload);
      case MessageType.SET_IRQS -> interrupts.set(request);
      case MessageType.REGION_READ -> regions.read(request, replyPayload);
      case MessageType.REGION_WRITE -> regions.write(request, replyPayload);
      case MessageType.REGION_WRITE_MULTI -> regions.writeMany(request, replyPayload);
      case MessageType.DEVICE_RESET -> {
        function.reset();
        interrupts.forgetPending();
      }
      default -> throw ErrnoException.invalid("unknown command");
    }
    return null;
  }

  private void attach(Request request) throws ErrnoException {
    Negotiation.answer(request, replyPayload);
    attached = true;
    MemorySegment window = windowFile == null ? null : windowFile.mapping().memory();
    function.attach(new HostPorts(memory, interrupts, window));
  }

  private void describeDevice(Request request) throws ErrnoException {
    request.payloadAfterArgsz(DEVICE_INFO_SIZE);
    replyPayload.writeIntLE(DEVICE_INFO_SIZE).writeIntLE(DEVICE_IS_RESETTABLE_PCI);
    replyPayload.writeIntLE(Regions.COUNT).writeIntLE(ClientInterrupts.INDEX_COUNT);
  }

  private @Nullable Reply reply(MessageHeader request, int errno, @Nullable Descriptor descriptor) {
    if ((request.flags() & MessageHeader.NO_REPLY) != 0) {
      return null;
    }
    int size = MessageHeader.SIZE + replyPayload.readableBytes();
    int flags = MessageHeader.TYPE_REPLY | (errno == 0 ? 0 : MessageHeader.ERROR);
    MessageHeader header = new MessageHeader(request.id(), request.command(), size, flags, errno);
    return new Reply(header.writeTo(Unpooled.buffer(size)).writeBytes(replyPayload), descriptor);
  }

  public boolean hasMessage() {
    return !interrupts.messages().isEmpty();
  }

  /** The next message that the function sends by itself. */
  public Reply takeMessage() {
    return interrupts.messages().remove();
  }

  /** For how long the reply to the last request must be held back. */
  public long stallNanos() {
    return function.stallNanos();
  }

  /** The eventfd, if the client gave one, upon which to call {@link #unmaskIntx}. */
  public @Nullable EventFd intxUnmaskEvent() {
    return interrupts.intxUnmaskEvent();
  }

  public void unmaskIntx() {
    interrupts.unmaskIntx();
  }

  /** Detaches the function and releases all that the client lent it. */
  @Override
  public void close() {
    try (windowFile;
        interrupts;
        DmaTable _ = memory.table()) {
      if (attached) {
        attached = false;
        function.detach();
      }
    }
  }
}
