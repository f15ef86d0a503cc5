package drowse.launcher.fuzz;

import static drowse.launcher.fuzz.Target.bytes;

import drowse.nvme.Drive;
import drowse.nvme.profile.DriveProfile;
import drowse.pcie.PcieFunction;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Accesses of any width and alignment to config space and the BAR, with commands in flight. */
final class RegisterTarget implements Target {
  private static final short WRITE_CONFIG = 0;
  private static final short WRITE_BAR = 1;
  private static final short READ_CONFIG = 2;
  private static final short READ_BAR = 3;
  private static final short WAIT = 4;
  private static final short START = 5;
  private static final short SUBMIT = 6;
  private static final short RESET = 7;
  private static final short REATTACH = 8;
  private static final short POWER_OFF = 9;
  private static final int STEPS = 10;

  private final DriveProfile profile = Rig.everything();

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    byte[] wait = bytes(WAIT, (short) 2000);
    for (int offset = 0; offset < 0x130; offset += 4) {
      for (short step : List.of(WRITE_CONFIG, WRITE_BAR)) {
        byte[] write = access(step, offset, -1);
        byte[] read = access((short) (step + READ_CONFIG), offset, 0);
        seeds.add(bytes(START, SUBMIT, write, wait, read, access(step, offset, 0), SUBMIT));
      }
    }
    seeds.add(bytes(START, access(WRITE_BAR, Rig.CC, Rig.CC_ENABLED | 0x4000), wait, SUBMIT));
    seeds.add(bytes(START, access(WRITE_BAR, Rig.DOORBELLS + 8, 5), wait));
    seeds.add(bytes(START, access(WRITE_BAR, 0x200c, 0), SUBMIT, access(READ_BAR, 0x3000, 0)));
    seeds.add(bytes(START, SUBMIT, POWER_OFF, RESET, START, REATTACH));
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    try (Rig rig = new Rig(profile)) {
      rig.attach();
      for (ByteBuf in = Target.padded(input); in.readerIndex() < input.length; rig.pass(0)) {
        step(rig, in);
      }
      rig.checkRecovers();
    }
  }

  private static void step(Rig rig, ByteBuf in) {
    int step = in.readUnsignedShortLE() % STEPS;
    switch (step) {
      case WAIT -> rig.pass(in.readUnsignedShortLE() * 100_000L);
      case START -> rig.start();
      case SUBMIT -> rig.submit(Rig.IO, Rig.command(0x02, 1, Rig.DATA, 0));
      case RESET -> rig.drive.reset();
      case REATTACH -> {
        rig.drive.detach();
        rig.pass(0);
        rig.attach();
      }
      case POWER_OFF -> rig.drive.powerOff("test");
      default -> access(rig.drive, step, in);
    }
  }

  /** The transport lets through only what lies inside the region. */
  private static void access(Drive drive, int step, ByteBuf in) {
    boolean config = step == WRITE_CONFIG || step == READ_CONFIG;
    int size = config ? PcieFunction.CONFIG_SPACE_SIZE : (int) drive.barSize(0);
    int offset = in.readUnsignedShortLE() % size;
    int length = Math.clamp(in.readUnsignedShortLE() % 256, 1, size - offset);
    byte[] data = ByteBufUtil.getBytes(in.readSlice(length));
    switch (step) {
      case WRITE_CONFIG -> drive.writeConfig(offset, data);
      case WRITE_BAR -> drive.writeBar(0, offset, data);
      case READ_CONFIG -> drive.readConfig(offset, data);
      default -> drive.readBar(0, offset, data);
    }
  }

  private static byte[] access(short step, int offset, int value) {
    return bytes(step, (short) offset, (short) Integer.BYTES, value);
  }
}
