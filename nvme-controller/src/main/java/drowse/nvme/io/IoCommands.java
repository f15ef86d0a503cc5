package drowse.nvme.io;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Extents;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.health.Lifetime;
import drowse.nvme.power.Media;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.pcie.endpoint.Endpoint;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.Arrays;

/** The I/O commands (NVM Command Set 1.2 §3.3). Each is admitted first, and run when it is due. */
public final class IoCommands {
  private static final int FLUSH = 0x00;
  private static final int WRITE = 0x01;
  private static final int READ = 0x02;
  private static final int COMPARE = 0x05;
  private static final int WRITE_ZEROES = 0x08;
  private static final int DATASET_MANAGEMENT = 0x09;
  private static final int FORCE_UNIT_ACCESS_BIT = 30;
  private static final int DEALLOCATE_BIT = 2;
  private static final int RANGE_BYTES = 16;

  private final CommandTable table = new CommandTable();
  private final Media media;
  private final Lifetime lifetime;
  private final EventStream events;
  private final Namespaces namespaces;
  private final WriteCache cache;
  private final DataTransfer transfer;
  private final int maxBytes;

  public IoCommands(
      DriveProfile profile,
      Endpoint endpoint,
      Namespaces namespaces,
      WriteCache cache,
      Media media,
      Lifetime lifetime,
      EventStream events) {
    this.namespaces = namespaces;
    this.cache = cache;
    this.media = media;
    this.lifetime = lifetime;
    this.events = events;
    maxBytes = profile.storage().maxTransferBytes();
    transfer = new DataTransfer(endpoint, maxBytes, profile.has(Capability.SGL));
    table.add(FLUSH, "flush", CommandTable.NO_EFFECTS, this::flush);
    table.add(WRITE, "write", CommandTable.CHANGES_BLOCKS, this::write);
    table.add(READ, "read", CommandTable.NO_EFFECTS, this::read);
    if (profile.has(Capability.COMPARE)) {
      table.add(COMPARE, "compare", CommandTable.NO_EFFECTS, this::compare);
    }
    if (profile.has(Capability.WRITE_ZEROES)) {
      table.add(WRITE_ZEROES, "write-zeroes", CommandTable.CHANGES_BLOCKS, this::writeZeroes);
    }
    if (profile.has(Capability.DEALLOCATE)) {
      table.add(
          DATASET_MANAGEMENT,
          "dataset-management",
          CommandTable.CHANGES_BLOCKS,
          this::manageDataset);
    }
  }

  public CommandTable table() {
    return table;
  }

  /** Wakes the drive if need be, and returns when the media will have served the command. */
  public long admit(Command command) {
    int opcode = command.opcode();
    boolean reading = opcode == READ || opcode == COMPARE;
    if (opcode == FLUSH) {
      cache.flushArrived();
    }
    return media.admit(!reading, transferred(command));
  }

  /** Whether a command that has run must still wait for its data to be durable. */
  public boolean needsSync(Command command) {
    return switch (command.opcode()) {
      case FLUSH -> true;
      case WRITE, WRITE_ZEROES -> cache.writesThrough(isForced(command));
      case DATASET_MANAGEMENT -> cache.writesThrough(false);
      default -> false;
    };
  }

  /** The sync that a command needed is over. */
  public void synced(Command command, long fetchedAt) {
    if (command.opcode() == FLUSH) {
      cache.flushed(command.namespace(), fetchedAt);
    }
  }

  public DriveEvent describe(int queue, Command command, long latencyNanos, Status status) {
    int opcode = command.opcode();
    boolean namesBlocks = opcode != FLUSH && opcode != DATASET_MANAGEMENT;
    return new DriveEvent.IoCommand(
        queue,
        command.id(),
        table.name(opcode),
        command.namespace(),
        namesBlocks ? command.firstBlock() : 0,
        namesBlocks ? command.blockCount() : 0,
        transferred(command),
        latencyNanos,
        status.code());
  }

  private long transferred(Command command) {
    int opcode = command.opcode();
    return (opcode == READ || opcode == COMPARE || opcode == WRITE)
            && namespaces.exists(command.namespace())
        ? Math.min(bytes(command, namespaces.get(command.namespace())), maxBytes)
        : 0;
  }

  private Completion flush(Command command) {
    Status.INVALID_NAMESPACE.unless(
        namespaces.exists(command.namespace()) || command.namespace() == Command.ALL_NAMESPACES);
    return Completion.OK;
  }

  private Completion read(Command command) {
    Namespace namespace = namespaces.get(command.namespace());
    long offset = locate(command, namespace);
    long bytes = bytes(command, namespace);
    Extents extents = transfer.locate(command, bytes);
    try {
      cache.read(offset, transfer.memory(), extents);
    } catch (IOException e) {
      return failed(Status.UNRECOVERED_READ_ERROR, e);
    }
    lifetime.countRead(bytes);
    return Completion.OK;
  }

  private Completion write(Command command) {
    Namespace namespace = namespaces.get(command.namespace());
    long offset = locate(command, namespace);
    long bytes = bytes(command, namespace);
    Extents extents = transfer.locate(command, bytes);
    try {
      cache.write(namespace, offset, bytes, isForced(command), transfer.memory(), extents);
    } catch (IOException e) {
      return failed(Status.WRITE_FAULT, e);
    }
    lifetime.countWrite(bytes);
    return Completion.OK;
  }

  private Completion compare(Command command) {
    Namespace namespace = namespaces.get(command.namespace());
    long offset = locate(command, namespace);
    byte[] expected = transfer.receive(command, bytes(command, namespace)).array();
    byte[] stored = new byte[expected.length];
    try {
      cache.read(offset, stored);
    } catch (IOException e) {
      return failed(Status.UNRECOVERED_READ_ERROR, e);
    }
    lifetime.countRead(stored.length);
    return Arrays.equals(expected, stored) ? Completion.OK : Completion.of(Status.COMPARE_FAILURE);
  }

  private Completion writeZeroes(Command command) {
    Namespace namespace = namespaces.get(command.namespace());
    try {
      cache.erase(
          namespace, locate(command, namespace), bytes(command, namespace), isForced(command));
    } catch (IOException e) {
      return failed(Status.WRITE_FAULT, e);
    }
    return Completion.OK;
  }

  private Completion manageDataset(Command command) {
    Namespace namespace = namespaces.get(command.namespace());
    int count = Bits.field(command.dword10(), 7, 0) + 1;
    ByteBuf ranges = transfer.receive(command, (long) count * RANGE_BYTES);
    long[] offsets = new long[count];
    long[] lengths = new long[count];
    for (int i = 0; i < count; i++) {
      long blocks = ranges.getUnsignedIntLE(i * RANGE_BYTES + 4);
      offsets[i] = namespace.locate(ranges.getLongLE(i * RANGE_BYTES + 8), blocks);
      lengths[i] = blocks * namespace.blockSize();
    }
    try {
      for (int i = 0; i < count && Bits.isSet(command.dword11(), DEALLOCATE_BIT); i++) {
        cache.erase(namespace, offsets[i], lengths[i], false);
      }
    } catch (IOException e) {
      return failed(Status.WRITE_FAULT, e);
    }
    return Completion.OK;
  }

  private Completion failed(Status status, IOException cause) {
    lifetime.countMediaError();
    events.emit(new DriveEvent.StorageFailure(String.valueOf(cause.getMessage())));
    return Completion.of(status);
  }

  private static boolean isForced(Command command) {
    return Bits.isSet(command.dword12(), FORCE_UNIT_ACCESS_BIT);
  }

  private static long locate(Command command, Namespace namespace) {
    return namespace.locate(command.firstBlock(), command.blockCount());
  }

  private static long bytes(Command command, Namespace namespace) {
    return (long) command.blockCount() * namespace.blockSize();
  }
}
