package drowse.nvme.identify;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Status;
import drowse.nvme.io.Namespace;
import drowse.nvme.io.Namespaces;
import drowse.nvme.power.StateTable;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import io.netty.buffer.ByteBuf;
import java.util.List;
import java.util.function.Supplier;

/** The Identify command (NVMe 2.3 §5.2.13), and its structures about namespaces. */
public final class Identify {
  static final int BYTES = 4096;

  private static final int NSZE = 0;
  private static final int NCAP = 8;
  private static final int NUSE = 16;
  private static final int NLBAF = 25;
  private static final int FLBAS = 26;
  private static final int DLFEAT = 33;
  private static final int NVMCAP = 48;
  private static final int NGUID = 104;
  private static final int FIRST_LBADS = 130;
  private static final int NSTAT = 14;
  private static final int COMMAND_SET_VER = 20;
  private static final int DEALLOCATED_READS_ZERO = 1;
  private static final int NGUID_DESCRIPTOR = 0x1002;
  private static final int COMMAND_SET_DESCRIPTOR = 0x0104;

  private final DriveProfile profile;
  private final Supplier<Identity> shown;
  private final StateTable states;
  private final Identity identity;
  private final Namespaces namespaces;
  private final DataTransfer transfer;

  public Identify(
      DriveProfile profile,
      Supplier<Identity> shown,
      StateTable states,
      Namespaces namespaces,
      DataTransfer transfer) {
    this.profile = profile;
    this.shown = shown;
    this.states = states;
    this.namespaces = namespaces;
    this.transfer = transfer;
    identity = profile.identity();
  }

  public Completion run(Command command) {
    int structure = Bits.field(command.dword10(), 7, 0);
    Status.INVALID_FIELD.unless(isDefined(structure));
    boolean namesCommandSet = structure >= 0x05 && structure <= 0x07;
    Status.INVALID_FIELD.unless(!namesCommandSet || Bits.field(command.dword11(), 31, 24) == 0);
    transfer.send(
        command,
        switch (structure) {
          case 0x00 -> namespace(namespaces.get(command.namespace()));
          case 0x01 -> controller();
          case 0x02, 0x07 -> activeAfter(command.namespace());
          case 0x03 -> descriptors(namespaces.get(command.namespace()));
          case 0x05 -> blankFor(command);
          case 0x06 -> commandSet();
          case 0x08 -> blankFor(command).setByte(NSTAT, 1);
          default -> throw Status.INVALID_FIELD.failure();
        });
    return Completion.OK;
  }

  /** The Identify Controller structure. */
  public ByteBuf controller() {
    return IdentifyController.of(profile.withIdentity(shown.get()), states.visible());
  }

  private boolean isDefined(int structure) {
    return switch (structure) {
      case 0x00, 0x01 -> true;
      case 0x02 -> identity.follows(1, 1);
      case 0x03 -> identity.follows(1, 3);
      default -> identity.follows(2, 0);
    };
  }

  /** Its zeros mean no limit on Write Zeroes or Dataset Management. */
  private ByteBuf commandSet() {
    int version = identity.follows(2, 3) ? 0x1_02_00 : identity.follows(2, 1) ? 0x1_01_00 : 0;
    return DataTransfer.structure(BYTES).setIntLE(COMMAND_SET_VER, version);
  }

  private ByteBuf blankFor(Command command) {
    Status.INVALID_NAMESPACE.unless(namespaces.exists(command.namespace()));
    return DataTransfer.structure(BYTES);
  }

  private ByteBuf namespace(Namespace namespace) {
    List<Integer> formats = namespaces.blockSizes();
    ByteBuf data =
        DataTransfer.structure(BYTES)
            .setLongLE(NSZE, namespace.blocks())
            .setLongLE(NCAP, namespace.blocks())
            .setLongLE(NUSE, namespace.blocks())
            .setByte(NLBAF, formats.size() - 1)
            .setByte(FLBAS, formats.indexOf(namespace.blockSize()))
            .setByte(DLFEAT, profile.has(Capability.DEALLOCATE) ? DEALLOCATED_READS_ZERO : 0)
            .setLongLE(NVMCAP, namespace.blocks() * namespace.blockSize());
    for (int format = 0; format < formats.size(); format++) {
      data.setByte(
          FIRST_LBADS + format * Integer.BYTES, Integer.numberOfTrailingZeros(formats.get(format)));
    }
    return identity.follows(1, 2) ? setGuid(data, NGUID, namespace) : data;
  }

  private ByteBuf activeAfter(int floor) {
    Status.INVALID_NAMESPACE.unless(Integer.compareUnsigned(floor, Command.ALL_NAMESPACES - 1) < 0);
    ByteBuf list = DataTransfer.structure(BYTES).clear();
    namespaces.all().stream()
        .filter(namespace -> Integer.compareUnsigned(namespace.id(), floor) > 0)
        .forEach(namespace -> list.writeIntLE(namespace.id()));
    return list;
  }

  /** Each descriptor is its type, its length, two reserved bytes and its value. */
  private ByteBuf descriptors(Namespace namespace) {
    ByteBuf list =
        setGuid(DataTransfer.structure(BYTES).setIntLE(0, NGUID_DESCRIPTOR), 4, namespace);
    return identity.follows(2, 0) ? list.setIntLE(20, COMMAND_SET_DESCRIPTOR) : list;
  }

  private ByteBuf setGuid(ByteBuf data, int offset, Namespace namespace) {
    return data.setLong(offset, identity.uuid().getMostSignificantBits())
        .setMedium(offset + 8, identity.ieeeOui())
        .setInt(offset + 12, namespace.id());
  }
}
