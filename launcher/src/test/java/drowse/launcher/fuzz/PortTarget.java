package drowse.launcher.fuzz;

import static drowse.launcher.fuzz.Target.bytes;

import drowse.launcher.platform.Platform;
import drowse.nvme.DriveStatus;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.pcie.LinkState;
import drowse.pcie.bridge.Firmware;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A laptop's options, then accesses of any width to its port, its window and its slot's power. */
final class PortTarget implements Target {
  private static final short WRITE = 0;
  private static final short READ = 1;
  private static final short WAIT = 2;
  private static final short PULL_OR_PUSH = 3;
  private static final short FAULT = 4;
  private static final short RESET = 5;
  private static final int STEPS = 6;
  private static final List<String> FAULTS =
      List.of(
          "do=link-error:fatal",
          "on=leave:l1.1,do=link-down,until=1s",
          "on=d3cold-exit,do=link-late:2s",
          "on=power-on,do=power-loss");

  private final DriveProfile profile = Rig.everything();

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    byte[] wait = bytes(WAIT, (short) 2000);
    for (int offset = 0; offset < 0x160; offset += 4) {
      seeds.add(
          bytes(
              write(0, offset, -1),
              wait,
              write(0, (1 << 20) + offset, -1),
              write(0, offset, 0),
              wait));
    }
    seeds.add(bytes(write(4, 0, 0), wait, FAULT, (short) 2, write(4, 0, 1), write(4, 1, 1), wait));
    seeds.add(bytes(PULL_OR_PUSH, (short) 0, write(2, 0x14, 0), PULL_OR_PUSH, (short) 1, RESET));
    seeds.add("laptop,d3cold,storage-d3,aspm=l1.1,osc=denied".getBytes(StandardCharsets.UTF_8));
    return seeds;
  }

  @Override
  public void run(byte[] input) {
    checkOptions(new String(input, StandardCharsets.UTF_8));
    try (DirectBus bus =
        new DirectBus(profile, new Firmware(LinkState.L1_2, true), (_, _, _) -> {})) {
      new NvmeHost(bus).start();
      for (ByteBuf in = Target.padded(input);
          in.readerIndex() < input.length;
          bus.pass(Duration.ZERO)) {
        step(bus, in);
      }
      bus.drive.clearFaults();
      bus.drive.setPresent(true);
      bus.root.reset();
      new NvmeHost(bus).start().identifyController();
      DriveStatus status = bus.drive.status();
      long nanos = status.linkAccounts().stream().mapToLong(DriveStatus.Account::nanos).sum();
      Rig.check(nanos == status.nanos(), "the link's times do not add up");
    }
  }

  private static void checkOptions(String text) {
    Platform platform;
    try {
      platform = Platform.parse(text);
    } catch (IllegalArgumentException _) {
      return;
    }
    Rig.check(
        Platform.parse(platform.toString()).equals(platform) && platform.table().length > 0,
        "options do not read back");
  }

  private static void step(DirectBus bus, ByteBuf in) {
    int step = in.readUnsignedShortLE() % STEPS;
    switch (step) {
      case WAIT -> bus.pass(Duration.ofNanos(in.readUnsignedShortLE() * 10_000L));
      case PULL_OR_PUSH -> bus.drive.setPresent(in.readShortLE() % 2 != 0);
      case RESET -> bus.root.reset();
      case FAULT -> {
        bus.drive.clearFaults();
        bus.drive.addFault(Fault.parse(FAULTS.get(in.readUnsignedShortLE() % FAULTS.size())));
      }
      default -> {
        int bar = in.readUnsignedShortLE() % 3 * 2;
        byte[] data = new byte[1 + in.readUnsignedShortLE() % 8];
        long offset = in.readUnsignedIntLE() % (bus.root.barSize(bar) - data.length + 1);
        if (step == READ) {
          bus.root.readBar(bar, offset, data);
        } else {
          in.readBytes(data);
          bus.root.writeBar(bar, offset, data);
        }
        Rig.check(bus.root.stallNanos() < 10_000_000, "an access is held up for over 10 ms");
      }
    }
  }

  private static byte[] write(int bar, int offset, int value) {
    return bytes(WRITE, (short) (bar / 2), (short) 3, offset, value);
  }
}
