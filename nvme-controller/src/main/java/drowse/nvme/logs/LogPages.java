package drowse.nvme.logs;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Status;
import drowse.nvme.features.Features;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.io.Namespaces;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.selftest.SelfTest;
import io.netty.buffer.ByteBuf;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Get Log Page (NVMe 2.3 §5.2.12), and the pages that say what is supported. */
public final class LogPages {
  private static final int IDENTIFIERS = 256;
  private static final int CHANGED_NAMESPACES = 0x04;
  private static final int RETAIN_EVENT_BIT = 15;
  private static final int INDEX_OFFSET_BIT = 23;
  private static final int ACTIVE_SLOT = 0;
  private static final int SLOT_1_REVISION = 8;

  private final DriveProfile profile;
  private final AsyncEvents asyncEvents;
  private final Namespaces namespaces;
  private final DataTransfer transfer;
  private final Map<Integer, Supplier<ByteBuf>> pages = new HashMap<>();

  /** What the pages are made from. */
  public record Sources(
      SmartLog smart,
      ErrorHistory errors,
      PowerMeasurement measurement,
      SelfTest selfTest,
      Features features,
      CommandTable admin,
      CommandTable io) {}

  public LogPages(
      DriveProfile profile,
      Sources from,
      Namespaces namespaces,
      AsyncEvents asyncEvents,
      DataTransfer transfer) {
    this.profile = profile;
    this.asyncEvents = asyncEvents;
    this.namespaces = namespaces;
    this.transfer = transfer;

    pages.put(0x01, () -> ErrorLog.of(from.errors));
    pages.put(0x02, from.smart::page);
    pages.put(0x03, this::firmwareSlots);
    if (profile.has(Capability.NAMESPACE_NOTICES)) {
      pages.put(CHANGED_NAMESPACES, this::changedNamespaces);
    }
    if (profile.has(Capability.EFFECTS_LOG) || profile.has(Capability.SUPPORT_LOGS)) {
      pages.put(0x05, () -> commandEffects(from.admin, from.io));
    }
    if (profile.has(Capability.SELF_TEST)) {
      pages.put(0x06, () -> SelfTestLog.of(from.selfTest));
    }
    if (profile.has(Capability.SUPPORT_LOGS)) {
      pages.put(0x00, () -> dwords(IDENTIFIERS, id -> pages.containsKey(id) ? 1 : 0));
      pages.put(0x12, () -> dwords(IDENTIFIERS, from.features::effects));
      // The drive takes no NVMe-MI commands.
      pages.put(0x13, () -> DataTransfer.structure(4096));
    }
    if (profile.has(Capability.POWER_MEASUREMENT)) {
      pages.put(0x25, () -> PowerMeasurementLog.of(from.measurement));
    }
  }

  public Completion get(Command command) {
    int id = Bits.field(command.dword10(), 7, 0);
    Supplier<ByteBuf> source = pages.get(id);
    if (source == null) {
      throw Status.INVALID_LOG_PAGE.failure();
    }
    int commandSet = Bits.field(command.dword14(), 31, 24);
    Status.INVALID_FIELD.unless(
        !command.namesNamespace()
            && commandSet == 0
            && !Bits.isSet(command.dword14(), INDEX_OFFSET_BIT));
    int upperDwords = Bits.field(command.dword11(), 15, 0);
    long offset = Bits.qword(command.dword12(), command.dword13());
    Status.INVALID_FIELD.unless(
        profile.has(Capability.LOG_OFFSETS) || (offset == 0 && upperDwords == 0));
    ByteBuf page = source.get();
    Status.INVALID_FIELD.unless(
        offset >= 0 && offset <= page.capacity() && offset % Integer.BYTES == 0);
    long dwords = ((long) upperDwords << 16 | Bits.field(command.dword10(), 31, 16)) + 1;
    transfer.send(command, page, (int) offset, dwords * Integer.BYTES);
    if (id == CHANGED_NAMESPACES) {
      namespaces.forgetChanges();
    }
    if (!Bits.isSet(command.dword10(), RETAIN_EVENT_BIT)) {
      asyncEvents.logRead(id);
    }
    return Completion.OK;
  }

  /** A whole page, with none of the effects that a host's read has. */
  public ByteBuf peek(int id) {
    Supplier<ByteBuf> source = pages.get(id);
    if (source == null) {
      throw new IllegalArgumentException(
          "the drive has no log 0x%02x; it has %s"
              .formatted(
                  id,
                  pages.keySet().stream()
                      .sorted()
                      .map(known -> "0x%02x".formatted(known))
                      .collect(Collectors.joining(", "))));
    }
    return source.get();
  }

  private ByteBuf firmwareSlots() {
    ByteBuf page = DataTransfer.structure(512).setByte(ACTIVE_SLOT, 1);
    DataTransfer.setPadded(page, SLOT_1_REVISION, 8, profile.identity().firmware());
    return page;
  }

  private ByteBuf changedNamespaces() {
    int[] ids = namespaces.changed();
    return dwords(1024, index -> index < ids.length ? ids[index] : 0);
  }

  private static ByteBuf commandEffects(CommandTable admin, CommandTable io) {
    int each = CommandTable.OPCODES;
    return dwords(
        1024,
        index ->
            index < each ? admin.effects(index) : index < 2 * each ? io.effects(index - each) : 0);
  }

  private static ByteBuf dwords(int count, IntUnaryOperator dword) {
    ByteBuf page = DataTransfer.structure(count * Integer.BYTES);
    for (int index = 0; index < count; index++) {
      page.setIntLE(index * Integer.BYTES, dword.applyAsInt(index));
    }
    return page;
  }
}
