package drowse.launcher.compare;

import drowse.launcher.board.Programmed;
import drowse.launcher.workload.Workload;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.bridge.Firmware;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** Replays cases that a test's own host has set up, in place of a kernel. */
public final class Replays {

  private Replays() {}

  /** PS3 after the time given, and PS4 two seconds later; no APST for zero. */
  public static Measured replay(Case one, int idleMillis, Workload workload) {
    DriveProfile profile = one.drive().profile();
    Firmware firmware =
        one.drive().platform().isLaptop() ? one.drive().platform().firmware(profile.pcie()) : null;
    try (DirectBus bus =
        firmware == null
            ? new DirectBus(profile)
            : new DirectBus(profile, firmware, (_, _, _) -> {})) {
      NvmeHost host = new NvmeHost(bus).start();
      int light = idleMillis << 8 | 3 << 3;
      if (idleMillis > 0) {
        host.setApst(light, light, light, 2000 << 8 | 4 << 3).ok();
      }
      Programmed programmed =
          new Programmed(
              bus.drive.hostSettings(),
              bus.root instanceof Carrier carrier ? carrier.linkSettings() : null);
      return new Measured(one, List.of(Measurements.replay(one.drive(), programmed, workload)));
    }
  }

  /** Reads of 32 KiB, at the end of each period. */
  public static Workload periodic(Path folder, int count, long periodMicros) throws IOException {
    Path log = Files.createTempFile(folder, "periodic", ".iolog");
    try (Writer out = Files.newBufferedWriter(log)) {
      out.write("fio version 3 iolog\n0 /dev/nvme0n1 add\n0 /dev/nvme0n1 open\n");
      for (long i = 1; i <= count; i++) {
        out.write(i * periodMicros + " /dev/nvme0n1 read 0 32768\n");
      }
    }
    return load(log.toString(), folder);
  }

  public static Workload load(String source, Path folder) throws IOException {
    return Workload.load(source, List.of(), Files.createTempFile(folder, "spool", ""), _ -> {});
  }

  public static Case caseOf(String options) {
    return Case.product(List.of(), List.of(options), List.of()).getFirst();
  }

  /** The synthetic desktop with each of these idle times. */
  public static Answer sweep(Path folder, String options, int... idleMillis) throws IOException {
    Workload workload = load("desktop", folder);
    List<Case> cases =
        Case.product(List.of(), Collections.nCopies(idleMillis.length, options), List.of());
    return new Answer(
        "desktop",
        false,
        cases.stream().map(one -> replay(one, idleMillis[one.number() - 1], workload)).toList());
  }
}
