package drowse.nvme.features;

import drowse.nvme.command.Command;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Status;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.power.ApstEntry;
import drowse.nvme.power.PowerModel;
import drowse.nvme.power.StateTable;
import drowse.nvme.profile.DriveProfile;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;

/**
 * Feature 0Ch (NVMe 2.3 §5.2.26.1.6). It holds an entry for each of the profile's states, with the
 * profile's numbers, and then the enable bit.
 */
final class ApstFeature extends Feature {
  private static final int ENTRY_BYTES = 8;
  private static final int TABLE_BYTES = DriveProfile.MAX_STATES * ENTRY_BYTES;

  private final PowerModel power;
  private final EventStream events;
  private final StateTable states;
  private final DataTransfer transfer;
  private final int enableAt;

  ApstFeature(PowerModel power, EventStream events, DataTransfer transfer) {
    super(0x0c, "apst", Retention.SAVED_VALUE, new int[power.states().size() + 1]);
    this.power = power;
    this.events = events;
    this.transfer = transfer;
    states = power.states();
    enableAt = states.size();
  }

  @Override
  int[] decode(Command command, int[] old) {
    ByteBuf table = transfer.receive(command, TABLE_BYTES);
    int[] value = with(old, enableAt, command.dword11() & 1);
    for (int from = 0; from < DriveProfile.MAX_STATES; from++) {
      ApstEntry entry = ApstEntry.ofDword(table.getIntLE(from * ENTRY_BYTES));
      if (entry.idleMillis() != 0) {
        check(from, entry);
      }
      if (from < states.visible().size()) {
        boolean blank = entry.dword() == 0 || entry.target() >= states.visible().size();
        value[states.fromHost(from)] = blank ? 0 : renumbered(entry).dword();
      }
    }
    return value;
  }

  @Override
  boolean canHold(int[] value) {
    return (value[enableAt] & ~1) == 0
        && entries(value).stream()
            .allMatch(
                entry ->
                    entry.target() < states.size()
                        && (entry.idleMillis() == 0 || !states.get(entry.target()).operational()));
  }

  @Override
  int[] toSave(Command command, int[] value) {
    // The host cannot see the entries that a power limit hides, so it is not saving them.
    int[] stored = value.clone();
    System.arraycopy(savedOrDefault(), 0, stored, 0, states.hidden());
    return stored;
  }

  @Override
  void apply() {
    power.setApst(isEnabled() ? entries(current) : List.of());
  }

  @Override
  int encode(Command command, int[] value) {
    ByteBuf table = DataTransfer.structure(TABLE_BYTES);
    List<ApstEntry> entries = hostView(value);
    for (int from = 0; from < entries.size(); from++) {
      table.setIntLE(from * ENTRY_BYTES, entries.get(from).dword());
    }
    transfer.send(command, table);
    return value[enableAt];
  }

  boolean isEnabled() {
    return current[enableAt] != 0;
  }

  List<ApstEntry> hostView(int[] value) {
    return entries(value).stream()
        .skip(states.hidden())
        .map(entry -> new ApstEntry(states.toHost(entry.target()), entry.idleMillis()))
        .toList();
  }

  private List<ApstEntry> entries(int[] value) {
    return Arrays.stream(value, 0, enableAt).mapToObj(ApstEntry::ofDword).toList();
  }

  private ApstEntry renumbered(ApstEntry entry) {
    return new ApstEntry(states.fromHost(entry.target()), entry.idleMillis());
  }

  private void check(int from, ApstEntry entry) {
    int last = states.visible().size() - 1;
    if (from > last || entry.target() > last) {
      report(from, entry, "but the last state is PS" + last);
      throw Status.INVALID_FIELD.failure();
    }
    if (states.visible().get(entry.target()).operational()) {
      report(from, entry, "which is operational");
      throw Status.INVALID_FIELD.failure();
    }
    // The specification only advises against this, so the table is taken and the entry is idle.
    if (renumbered(entry).leadsBack(states.fromHost(from), states)) {
      report(from, entry, "which is no deeper");
    }
  }

  private void report(int from, ApstEntry entry, String problem) {
    events.ruleBroken(
        HostRule.INVALID_APST_TABLE,
        "entry %d leads to PS%d, %s".formatted(from, entry.target(), problem));
  }
}
