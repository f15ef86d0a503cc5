package drowse.nvme.io;

import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** The drive's namespaces, which share the disk equally. */
public final class Namespaces implements Retainer {
  /** The least disk for each namespace. */
  public static final int MIN_BYTES = 4096;

  private static final String BLOCK_SIZES = "namespaces.block-sizes";

  private final List<Integer> blockSizes;
  private final List<Namespace> all = new ArrayList<>();
  private final BitSet changed = new BitSet();

  public Namespaces(DriveProfile profile, long diskBytes) {
    StorageTraits traits = profile.storage();
    blockSizes = profile.has(Capability.FORMAT) ? List.of(512, 4096) : List.of(traits.blockSize());
    int count = traits.namespaces();
    long each = count == 1 ? diskBytes : diskBytes / count / MIN_BYTES * MIN_BYTES;
    for (int index = 0; index < count; index++) {
      all.add(new Namespace(index + 1, index * each, each, traits.blockSize()));
    }
  }

  /** The block size of each LBA format. */
  public List<Integer> blockSizes() {
    return blockSizes;
  }

  public List<Namespace> all() {
    return Collections.unmodifiableList(all);
  }

  public boolean exists(int id) {
    return id >= 1 && id <= all.size();
  }

  /** Fails the command if there is none. */
  public Namespace get(int id) {
    Status.INVALID_NAMESPACE.unless(exists(id));
    return all.get(id - 1);
  }

  /** The one named, or all of them for FFFFFFFFh. */
  public List<Namespace> select(int id) {
    return id == Command.ALL_NAMESPACES ? all() : List.of(get(id));
  }

  /** Says whether that is a change. */
  boolean setBlockSize(Namespace namespace, int blockSize) {
    boolean changes = blockSize != namespace.blockSize();

    namespace.setBlockSize(blockSize);
    if (changes) {
      changed.set(namespace.id());
    }
    return changes;
  }

  /** The namespaces that changed since {@link #forgetChanges}. */
  public int[] changed() {
    return changed.stream().toArray();
  }

  public void forgetChanges() {
    changed.clear();
  }

  @Override
  public void save(RetainedState state) {
    state.put(BLOCK_SIZES, all.stream().mapToLong(Namespace::blockSize).toArray());
  }

  @Override
  public void restore(RetainedState state) {
    long[] sizes = state.list(BLOCK_SIZES, Integer.MAX_VALUE);
    if (sizes.length != all.size()
        || !Arrays.stream(sizes).allMatch(size -> blockSizes.contains((int) size))) {
      throw RetainedState.invalid(BLOCK_SIZES);
    }
    all.forEach(namespace -> namespace.setBlockSize((int) sizes[namespace.id() - 1]));
  }
}
