package drowse.launcher.fuzz;

import static drowse.launcher.fuzz.Rig.DATA;
import static drowse.launcher.fuzz.Rig.command;
import static drowse.launcher.fuzz.Target.bytes;

import drowse.nvme.profile.DriveProfile;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Admin and I/O commands, over guest memory in which the fuzzer also writes the lists. */
final class CommandTarget implements Target {
  private static final short ADMIN = 0;
  private static final short IO = 1;
  private static final short POKE = 2;
  private static final short WAIT = 3;
  private static final short ACKNOWLEDGE = 4;
  private static final short REMAP = 5;
  private static final short RESTART = 6;
  private static final int STEPS = 7;
  private static final long LIST = 0x7000;
  private static final int SGL = 0x4000;
  private static final long LAST_SEGMENT = 0x30L << 56;

  private final DriveProfile profile = Rig.everything();

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    byte[] wait = bytes(WAIT, (short) 30_000);
    byte[] read = bytes(IO, command(0x02, 1, DATA, 0));
    for (int id = 0; id <= 0x25; id++) {
      byte[] set = bytes(ADMIN, command(0x09, 0, DATA, 0, id, 1));
      byte[] get = bytes(ADMIN, command(0x0a, 0, DATA, 0, id));
      byte[] log = bytes(ADMIN, command(0x02, -1, DATA, 0, 127 << 16 | id));
      seeds.add(bytes(set, wait, get, log, ADMIN, command(0x06, 1, DATA, 0, id), read));
    }
    for (int opcode : List.of(0x00, 0x01, 0x04, 0x05, 0x08, 0x0c, 0x7c, 0x80)) {
      seeds.add(bytes(read, ADMIN, command(opcode, 0, DATA, LIST, 1), read, wait));
    }
    byte[] pages = poke(LIST, bytes(0x9000L, 0xa000L));
    byte[] blocks = poke(LIST, bytes(0x9000L, 256L, 0xa000L, 256L));
    for (int opcode : List.of(0x00, 0x01, 0x02, 0x05, 0x08, 0x09)) {
      seeds.add(bytes(pages, IO, command(opcode, 1, DATA, LIST, 0, 4, 23), wait));
      seeds.add(bytes(blocks, IO, command(SGL | opcode, 1, LIST, LAST_SEGMENT | 32), wait));
    }
    byte[] apst = poke(DATA, bytes(100L << 8 | 3 << 3, 0L, 0L, 500L << 8 | 4 << 3));
    seeds.add(bytes(apst, ADMIN, command(0x09, 0, DATA, 0, 0x0c, 1), wait, read, wait));
    byte[] buffers = poke(LIST, bytes(0x9000L, 2L));
    seeds.add(bytes(buffers, ADMIN, command(0x09, 0, 0, 0, 0x0d, 1, 2, (int) LIST, 0, 1)));
    seeds.add(bytes(read, REMAP, (short) 0, wait, REMAP, (short) 1, ACKNOWLEDGE, RESTART, read));
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    try (Rig rig = new Rig(profile)) {
      rig.attach();
      rig.start();
      for (ByteBuf in = Target.padded(input); in.readerIndex() < input.length; ) {
        step(rig, in);
      }
      rig.checkRecovers();
    }
  }

  private static void step(Rig rig, ByteBuf in) {
    switch (in.readUnsignedShortLE() % STEPS) {
      case ADMIN -> rig.submit(Rig.ADMIN, ByteBufUtil.getBytes(in.readSlice(64)));
      case IO -> rig.submit(Rig.IO, ByteBufUtil.getBytes(in.readSlice(64)));
      case POKE -> {
        int address = in.readUnsignedShortLE();
        rig.poke(address, ByteBufUtil.getBytes(in.readSlice(in.readUnsignedShortLE() % 256)));
      }
      case WAIT -> rig.pass(in.readUnsignedShortLE() * 100_000L);
      case ACKNOWLEDGE -> {
        rig.acknowledge(Rig.ADMIN);
        rig.acknowledge(Rig.IO);
      }
      case REMAP -> rig.ram.setMapped(in.readShortLE() != 0);
      default -> {
        rig.drive.writeBar(0, Rig.CC, bytes(0));
        rig.pass(1_000_000_000);
        rig.start();
      }
    }
  }

  private static byte[] poke(long address, byte[] data) {
    return bytes(POKE, (short) address, (short) data.length, data);
  }
}
