package drowse.launcher.report;

import drowse.launcher.trace.TraceWriter;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Fault;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A run on a hand-driven clock in which every type of event happens. */
final class Story {
  /** Users' text, which must stay text. */
  static final String MARK = "</script><img src=x onerror=alert(1)> ${data} é";

  private Story() {}

  /** The same story as the first release wrote it, which every later one must read. */
  static Path version1(Path folder) throws IOException {
    Path file = folder.resolve("version-1.jsonl");
    try (InputStream in = Story.class.getResourceAsStream("version-1.jsonl")) {
      Files.copy(in, file);
    }
    return file;
  }

  /** Writes the trace, and returns the drive's own figures at its end. */
  static DriveStatus write(Path file) {
    TraceWriter trace = new TraceWriter(file, List.of(TestProfiles.full()), System.err::println);
    trace.start();
    try (DirectBus bus = new DirectBus(TestProfiles.full(), trace.sinkOf(0))) {
      NvmeHost host = new NvmeHost(bus).start();
      sleepAndWake(bus, host);
      suspend(bus, host);
      goWrong(bus, host.start());
      DriveStatus status = bus.drive.status();
      trace.finish(List.of(status));
      return status;
    }
  }

  private static void sleepAndWake(DirectBus bus, NvmeHost host) {
    QueuePair io = host.createQueues(1, 8);
    host.setFeature(0x25, 1).ok();
    host.setApst(100 << 8 | 3 << 3, 0, 0, 2000 << 8 | 4 << 3).ok();
    bus.pass(Duration.ofSeconds(4));
    bus.drive.record(new DriveEvent.Mark(MARK));
    host.fetch(io, Request.blocks(0x02, 0, 8), 4096);
    bus.drive.record(new DriveEvent.IoCommand(1, 0, "read", 1, 0, 8, 4096, 0, 0));
    host.getFeature(0x02);
    bus.drive.advance(Duration.ofSeconds(3));
  }

  private static void suspend(DirectBus bus, NvmeHost host) {
    bus.drive.record(new DriveEvent.HostSleep("deep", true));
    host.shutDown();
    bus.writeConfig(host.capability(0x01) + 4, 2, 3);
    bus.pass(Duration.ofSeconds(1));
    bus.drive.powerOff("S3");
    bus.pass(Duration.ofSeconds(2));
    bus.drive.reset();
    bus.drive.record(new DriveEvent.HostSleep("deep", false));
  }

  private static void goWrong(DirectBus bus, NvmeHost host) {
    host.setFeature(0x0b, 0x02).ok();
    host.setFeature(0x10, 340 << 16 | 350).ok();
    host.admin.submit(new Request(0x0c));
    bus.drive.addFault(Fault.parse("do=temperature:84C,until=2s"));
    bus.pass(Duration.ofSeconds(3));
    bus.drive.record(new DriveEvent.StorageFailure("No space left on device"));
    bus.drive.powerOff("stop");
  }
}
