package drowse.launcher.fuzz;

import drowse.launcher.BadInputException;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.scenario.RunOptions;
import drowse.launcher.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A scenario's header, with the options that it may set. Only a refusal with its place may come.
 */
final class ScenarioTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "#!/bin/sh\n# Prose: here\n# profile: laptop\n# pci-id: 2646:2263\n# timeout: 1m",
            "# append: a=1 b=\"x y\" # why\n# tools: fio, ext4\n# Memory: 2G\n# cpus=2",
            "# dmi: vendor=Acme Co., Ltd.,board=X1\n# size: 64M\n# cache-loss: random:7",
            "# fault: on=io,do=fatal\n# expect-rule: queue-misuse\n# expect-warning: ^BUG.*",
            "# known-failure: a bug\n# known-symptom: ^lost\ntrue\n# doorbells: trapped")
        .map(header -> Target.utf8(header + "\ntrue\n"))
        .toList();
  }

  @Override
  public void run(byte[] input) {
    Scenario scenario;
    try {
      scenario = Scenario.of("s", "s.sh", Path.of("/"), new String(input, StandardCharsets.UTF_8));
    } catch (BadInputException refusal) {
      Rig.check(refusal.getMessage().startsWith("s.sh:"), "no place: " + refusal);
      return;
    }
    GuestSettings guest = RunOptions.parse(scenario.header().options()).guest();
    Rig.check(
        guest.share() == null && guest.qemu() == null && guest.qemuArguments().isEmpty(),
        "the header reached the host");
  }
}
