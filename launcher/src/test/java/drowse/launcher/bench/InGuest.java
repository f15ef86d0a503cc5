package drowse.launcher.bench;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.ExitCode;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Job;
import drowse.launcher.qemu.QemuArguments;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.Hardware;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Streams;
import drowse.launcher.vm.Vm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code drowse run} against the same guest on QEMU's own {@code nvme} device, by turns. */
final class InGuest {
  private static final String PEER = "QEMU's `nvme`";

  /** QEMU's fastest disk: it stores nothing, and completes a command without another thread. */
  private static final Hardware QEMU_NVME =
      () ->
          QemuArguments.behindRootPort(
              List.of(
                  "-blockdev",
                  "null-co,node-name=disk,size=268435456,read-zeroes=on",
                  "-device",
                  "nvme,serial=peer,drive=disk,bus=" + QemuArguments.PORT));

  private InGuest() {}

  static void measureFio(Lab lab) throws IOException, InterruptedException {
    List<String> fio = fioCommand();
    List<Samples> ours = Stream.generate(Samples::new).limit(Workload.SMALL.size()).toList();
    List<Samples> theirs = Stream.generate(Samples::new).limit(Workload.SMALL.size()).toList();
    for (int round = 0; round < lab.rounds(); round++) {
      addSpeeds(runOnDrowse(lab, "plain", fio), ours);
      addSpeeds(runOnQemuNvme(fio), theirs);
    }
    for (int job = 0; job < ours.size(); job++) {
      String measure = "fio in a guest, " + Workload.SMALL.get(job).describe();
      lab.table().compareSpeed(measure, ours.get(job), PEER, theirs.get(job), 1.0);
    }
  }

  /** Only Drowse's side pays for starting a JVM: the other is booted from this one. */
  static void measureBoot(Lab lab) throws IOException, InterruptedException {
    List<String> command = List.of("true");
    runOnQemuNvme(command); // Warms the cache.
    Samples ours = new Samples();
    Samples theirs = new Samples();
    for (int round = 0; round < lab.rounds(); round++) {
      ours.add(bootSeconds(lab, "plain"));
      long middle = System.nanoTime();
      runOnQemuNvme(command);
      theirs.add((System.nanoTime() - middle) / 1e9);
    }
    compareBoots(lab, "`run -- true`, warm cache", ours, PEER, theirs, 1.2);
  }

  /** The laptop platform against the plain one. */
  static void measureLaptop(Lab lab) throws IOException, InterruptedException {
    List<Samples> laptop = Stream.generate(Samples::new).limit(Workload.SMALL.size()).toList();
    List<Samples> plain = Stream.generate(Samples::new).limit(Workload.SMALL.size()).toList();
    Samples laptopBoot = new Samples();
    Samples plainBoot = new Samples();
    for (int round = 0; round < lab.rounds(); round++) {
      addSpeeds(runOnDrowse(lab, "laptop", fioCommand()), laptop);
      addSpeeds(runOnDrowse(lab, "plain", fioCommand()), plain);
      laptopBoot.add(bootSeconds(lab, "laptop"));
      plainBoot.add(bootSeconds(lab, "plain"));
    }
    for (int job = 0; job < laptop.size(); job++) {
      String measure = "fio on `laptop`, " + Workload.SMALL.get(job).describe();
      lab.table().compareSpeed(measure, laptop.get(job), "`plain`", plain.get(job), 0.9);
    }
    compareBoots(lab, "`run -- true` on `laptop`", laptopBoot, "`plain`", plainBoot, 1.1);
  }

  private static double bootSeconds(Lab lab, String platform)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    runOnDrowse(lab, platform, List.of("true"));
    return (System.nanoTime() - start) / 1e9;
  }

  private static void compareBoots(
      Lab lab, String measure, Samples ours, String peer, Samples theirs, double most) {
    double ratio = ours.median() / theirs.median();
    lab.table()
        .row(
            measure,
            ours.describe("%.2f", "s"),
            peer + ": " + theirs.describe("%.2f", "s"),
            Table.format("%.2f", ratio),
            "at most " + most,
            Table.verdict(ratio <= most));
  }

  private static List<String> fioCommand() {
    List<String> words =
        new ArrayList<>(
            List.of(
                "fio",
                "--output-format=json",
                "--filename=/dev/nvme0n1",
                "--ioengine=libaio",
                "--direct=1",
                "--time_based",
                "--ramp_time=1",
                "--runtime=2"));
    for (Workload job : Workload.SMALL) {
      words.add("--name=job");
      words.add("--stonewall");
      words.add(job.opcode() == LoadGenerator.READ ? "--rw=randread" : "--rw=randwrite");
      words.add("--bs=" + job.size());
      words.add("--iodepth=" + job.depth());
    }
    return words;
  }

  private static void addSpeeds(String fioOutput, List<Samples> speeds) {
    JsonObject report = JsonParser.parseString(fioOutput).getAsJsonObject();
    for (int job = 0; job < speeds.size(); job++) {
      JsonObject result = report.getAsJsonArray("jobs").get(job).getAsJsonObject();
      String direction = Workload.SMALL.get(job).opcode() == LoadGenerator.READ ? "read" : "write";
      speeds.get(job).add(result.getAsJsonObject(direction).get("iops").getAsDouble() / 1000);
    }
  }

  private static String runOnDrowse(Lab lab, String platform, List<String> words)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(lab.drowseCommand("run", "--platform", platform, "--"));
    command.addAll(words);
    Path log = lab.newFile("log");
    Process process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != ExitCode.OK) {
      throw new IOException(command + " failed:\n" + Files.readString(log));
    }
    return output;
  }

  private static String runOnQemuNvme(List<String> words) throws IOException {
    GuestSettings settings = GuestSettings.defaults().withToolsNamedIn(words.getFirst());
    Guest guest = Guest.prepare(settings, System.err::println);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Streams streams =
        new Streams(
            InputStream.nullInputStream(), output, System.err, _ -> {}, System.err::println);
    try (Workspace workspace = Workspace.create()) {
      Job job = Job.command(words.toArray(String[]::new));
      Outcome outcome = Vm.run(guest, settings, job, QEMU_NVME, workspace, streams);
      if (outcome.exitCode() != ExitCode.OK) {
        throw new IOException(words + " failed on " + PEER + ": " + outcome.problem());
      }
    }
    return output.toString(StandardCharsets.UTF_8);
  }
}
