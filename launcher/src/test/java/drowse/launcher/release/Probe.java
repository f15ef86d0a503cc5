package drowse.launcher.release;

import drowse.launcher.control.Controls;
import drowse.launcher.control.DriveAccess;
import drowse.launcher.drive.ProfileLoader;
import drowse.launcher.events.EventHistory;
import drowse.launcher.trace.TraceWriter;
import drowse.nvme.DriveControl;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Takes from a drive on a hand-driven clock all that a program or a host can see of it. */
final class Probe {
  private Probe() {}

  static DriveProfile profile(String nameOrFile) {
    return ProfileLoader.load(nameOrFile, _ -> {});
  }

  static String configSpace(DriveProfile profile) {
    try (DirectBus bus = new DirectBus(profile)) {
      byte[] bytes = new byte[4096];
      for (int offset = 0; offset < bytes.length; offset++) {
        bytes[offset] = (byte) bus.readConfig(offset, 1);
      }
      return dump("config", bytes);
    }
  }

  static String identify(DriveProfile profile) {
    try (DirectBus bus = new DirectBus(profile)) {
      NvmeHost host = new NvmeHost(bus).start();
      StringBuilder text = new StringBuilder(dump("controller", host.identifyController().array()));
      for (int structure : List.of(0x00, 0x03)) {
        byte[] data = host.fetch(host.admin, Request.identify(structure, 1), 4096).array();
        text.append(dump("cns-" + structure, data));
      }
      return text.toString();
    }
  }

  /** Writes the trace of an eventful run, and returns {@code status --json} near its end. */
  static String run(Path trace) {
    DriveProfile profile = profile("laptop");
    TraceWriter writer = new TraceWriter(trace, List.of(profile), System.err::println);
    EventHistory history = new EventHistory();
    writer.start();
    try (DirectBus bus = new DirectBus(profile, writer.sinkOf(0))) {
      Controls controls =
          new Controls(
              new DriveAccess() {
                @Override
                public <T> T call(Function<DriveControl, T> action) {
                  return action.apply(bus.drive);
                }
              },
              history);
      NvmeHost host = new NvmeHost(bus);
      sleepAndWake(bus, host.start());
      suspend(bus, host);
      goWrong(bus, host.start(), line -> ctl(controls, line));
      String status = ctl(controls, "status --json");
      bus.drive.powerOff("stop");
      writer.finish(List.of(bus.drive.status()));
      return status;
    }
  }

  private static String ctl(Controls controls, String line) {
    return controls.execute(List.of(line.split(" "))).out();
  }

  private static void sleepAndWake(DirectBus bus, NvmeHost host) {
    QueuePair io = host.createQueues(1, 8);
    host.setFeature(0x25, 1).ok();
    host.setApst(100 << 8 | 3 << 3, 0, 0, 2000 << 8 | 4 << 3).ok();
    bus.pass(Duration.ofSeconds(4));
    io.run(host.withData(Request.blocks(0x01, 0, 8), new byte[4096])).ok();
    host.fetch(io, Request.blocks(0x02, 0, 8), 4096);
    host.setFeature(0x02, 1).ok();
    host.getFeature(0x02);
    bus.pass(Duration.ofSeconds(3));
  }

  private static void suspend(DirectBus bus, NvmeHost host) {
    bus.drive.record(new DriveEvent.HostSleep("deep", true));
    host.shutDown();
    bus.writeConfig(host.capability(0x01) + 4, 2, 3);
    bus.pass(Duration.ofSeconds(1));
    bus.drive.powerOff("S3");
    bus.pass(Duration.ofSeconds(2));
    bus.drive.powerOn("S3");
    bus.drive.record(new DriveEvent.HostSleep("deep", false));
  }

  private static void goWrong(DirectBus bus, NvmeHost host, Consumer<String> ctl) {
    ctl.accept("mark trouble");
    host.setFeature(0x0b, 0x02).ok();
    host.setFeature(0x10, 340 << 16 | 350).ok();
    host.setApst(100 << 8 | 3 << 3, 0, 0, 2000 << 8 | 4 << 3).ok();
    host.admin.submit(new Request(0x0c));
    ctl.accept("fault add do=temperature:84C,until=2s");
    bus.pass(Duration.ofSeconds(3));
    bus.writeRegister(0x1010, 1);
    bus.pass(Duration.ofMillis(1));
    ctl.accept("set ambient 31C");
    ctl.accept("advance 5s");
  }

  /** Sixteen bytes a line, without the lines that are all zeros. */
  private static String dump(String name, byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < bytes.length; at += 16) {
      String line = HexFormat.ofDelimiter(" ").formatHex(bytes, at, at + 16);
      if (!line.matches("[0 ]+")) {
        text.append("%s %03x: %s\n".formatted(name, at, line));
      }
    }
    return text.toString();
  }
}
