package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Status;
import drowse.nvme.power.Media;
import drowse.pcie.HostMemory;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;

/** Feature 0Dh (NVMe 2.3 §5.2.26.2.4). It holds the enable bit and then dwords 12 to 15. */
final class HostMemoryFeature extends Feature {
  private static final int PAGE = DataTransfer.PAGE_BYTES;
  private static final int ENABLED = 0;
  private static final int PAGES = 1;
  private static final int DESCRIPTOR_BYTES = 16;
  private static final int RETURN_BIT = 1;
  private static final int NON_OPERATIONAL_RESTRICTION_BIT = 2;

  private final long minimumBytes;
  private final Media media;
  private final HostMemoryBuffer buffer;
  private final DataTransfer transfer;

  HostMemoryFeature(
      long minimumBytes, Media media, HostMemoryBuffer buffer, DataTransfer transfer) {
    super(0x0d, "host-memory-buffer", Retention.NOTHING, new int[5]);
    this.minimumBytes = minimumBytes;
    this.media = media;
    this.buffer = buffer;
    this.transfer = transfer;
  }

  @Override
  int[] decode(Command command, int[] old) {
    if (!Bits.isSet(command.dword11(), 0)) {
      buffer.giveBack("Set Features, which disabled it");
      return defaults;
    }
    Status.COMMAND_SEQUENCE_ERROR.unless(old[ENABLED] == 0);
    Status.INVALID_FIELD.unless(!Bits.isSet(command.dword11(), NON_OPERATIONAL_RESTRICTION_BIT));
    long bytes = Integer.toUnsignedLong(command.dword12()) * PAGE;
    Status.INVALID_FIELD.unless(bytes > 0 && bytes >= minimumBytes);
    List<HostMemoryBuffer.Descriptor> list = descriptors(command);
    Status.INVALID_FIELD.unless(
        bytes == list.stream().mapToLong(part -> part.pages() * PAGE).sum());
    buffer.take(list, Bits.isSet(command.dword11(), RETURN_BIT));
    return new int[] {
      1, command.dword12(), command.dword13(), command.dword14(), command.dword15()
    };
  }

  @Override
  void apply() {
    media.setLackingHostMemory(current[ENABLED] == 0);
  }

  @Override
  int encode(Command command, int[] value) {
    ByteBuf attributes = DataTransfer.structure(PAGE);
    for (int i = PAGES; i < value.length; i++) {
      attributes.setIntLE((i - PAGES) * Integer.BYTES, value[i]);
    }
    transfer.send(command, attributes);
    return value[ENABLED];
  }

  long bytes() {
    return Integer.toUnsignedLong(current[PAGES]) * PAGE;
  }

  /** Walks the descriptors, reading both ends of each buffer to prove that it is there. */
  private List<HostMemoryBuffer.Descriptor> descriptors(Command command) {
    long list = Bits.qword(command.dword13(), command.dword14());
    int count = command.dword15();
    Status.INVALID_FIELD.unless(
        list % DESCRIPTOR_BYTES == 0 && count > 0 && count <= Features.MAX_HOST_MEMORY_BUFFERS);
    HostMemory memory = transfer.memory();
    List<HostMemoryBuffer.Descriptor> parts = new ArrayList<>();
    for (long at = list; at != list + (long) count * DESCRIPTOR_BYTES; at += DESCRIPTOR_BYTES) {
      HostMemoryBuffer.Descriptor part = HostMemoryBuffer.Descriptor.read(memory, at);
      Status.INVALID_FIELD.unless(part.address() % PAGE == 0);
      if (part.pages() > 0) {
        memory.readLong(part.address());
        memory.readLong(part.address() + part.pages() * PAGE - Long.BYTES);
      }
      parts.add(part);
    }
    return parts;
  }
}
