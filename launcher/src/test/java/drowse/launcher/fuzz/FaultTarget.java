package drowse.launcher.fuzz;

import drowse.nvme.faults.Effect;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.Presets;
import drowse.nvme.faults.Trigger;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Faults, one a line. Those that are accepted are armed on a drive, which must then recover. */
final class FaultTarget implements Target {
  private static final int MOST_FAULTS = 8;

  private final DriveProfile profile = Rig.everything();

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            Presets.all().keySet().stream(),
            Presets.all().values().stream(),
            Stream.of(Trigger.Kind.values()).map(kind -> "on=" + Names.of(kind) + ",do=fatal"),
            Stream.of(Effect.Kind.values()).map(kind -> "on=io,until=1s,do=" + Names.of(kind)),
            Stream.of(
                "on=in:ps4,for=1ms,do=wake\non=enter:any,by=host,do=slow:10x,until=flr",
                "on=admin:0x06,after=1,chance=0.5,seed=7,do=extra-draw:500mW,until=2s"))
        .flatMap(texts -> texts)
        .map(Target::utf8)
        .toList();
  }

  @Override
  public void run(byte[] input) throws IOException {
    List<Fault> faults = new ArrayList<>();
    for (String line : new String(input, StandardCharsets.UTF_8).split("\n", MOST_FAULTS)) {
      try {
        Fault fault = Fault.parse(line);
        fault.checkFits(profile.states().size());
        fault.checkFitsWithoutLink();
        faults.add(fault);
      } catch (IllegalArgumentException refusal) {
        Rig.check(refusal.getMessage().startsWith("fault '"), "unnamed: " + refusal);
      }
    }
    if (faults.isEmpty()) {
      return;
    }
    try (Rig rig = new Rig(profile)) {
      for (Fault fault : faults) {
        Rig.check(Fault.parse(fault.text()).equals(fault), "its text is another fault");
        rig.drive.addFault(fault);
      }
      rig.attach();
      rig.start();
      rig.exercise();
      rig.drive.writeBar(0, Rig.CC, Target.bytes(Rig.CC_ENABLED | 0x4000));
      rig.pass(1_000_000_000);
      rig.drive.reset();
      rig.checkRecovers();
    }
  }
}
