package drowse.launcher.fuzz;

import drowse.launcher.drive.StateFormat;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * State files. No fuzzer gets past a checksum, so an input that starts with zero is instead a list
 * of changes to a good state, which is then written with the right checksum.
 */
final class StateTarget implements Target {
  private static final int SAVE = 1 << 31;

  private final DriveProfile profile = Rig.everything();
  private final RetainedState good = usedState();

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>(List.of(StateFormat.write(profile, good)));
    for (int key = 0; key < good.values().size(); key++) {
      seeds.add(Target.bytes(new byte[] {0, (byte) key, 1}, 1L));
    }
    return seeds;
  }

  @Override
  public void run(byte[] input) throws IOException {
    boolean changes = input.length > 0 && input[0] == 0;
    byte[] file = changes ? StateFormat.write(profile, changed(input)) : input;
    Rig rig;
    try {
      rig = new Rig(profile, StateFormat.read(file, profile));
    } catch (IllegalArgumentException refusal) {
      Rig.check(refusal.getClass() == IllegalArgumentException.class, "unworded: " + refusal);
      return;
    }
    try (rig) {
      rig.attach();
      rig.start();
      rig.pass(2_000_000_000);
      rig.submit(Rig.ADMIN, Rig.command(0x02, -1, Rig.DATA, 0, 127 << 16 | 0x25));
      rig.checkBooks();
      rig.exercise();
      rig.checkRecovers();
    }
  }

  private RetainedState changed(byte[] input) {
    Map<String, List<Long>> values = new TreeMap<>(good.values());
    List<String> keys = List.copyOf(values.keySet());
    for (ByteBuf in = Target.padded(input).skipBytes(1); in.readerIndex() < input.length; ) {
      String key = keys.get(in.readUnsignedByte() % keys.size());
      int count = in.readUnsignedByte() % 64;
      if (count == 63) {
        values.remove(key);
      } else {
        values.put(key, Stream.generate(in::readLongLE).limit(count).toList());
      }
    }
    return new RetainedState(values);
  }

  /** The state of a drive that has saved every feature it can, and is measuring. */
  private RetainedState usedState() {
    try (Rig rig = new Rig(profile)) {
      rig.attach();
      rig.start();
      for (int feature = 1; feature <= 0x25; feature++) {
        rig.submit(Rig.ADMIN, Rig.command(0x09, 0, Rig.DATA, 0, SAVE | feature, 0));
        rig.acknowledge(Rig.ADMIN);
      }
      rig.exercise();
      return rig.drive.retain();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
