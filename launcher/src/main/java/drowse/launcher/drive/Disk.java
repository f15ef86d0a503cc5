package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import drowse.nvme.io.Namespaces;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.storage.ImageFile;
import drowse.nvme.storage.SparseMemory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The drive's bytes: sparse memory, or a raw image that is locked against other servers. */
public final class Disk implements Closeable {
  static final long DEFAULT_BYTES = 256L << 20;
  private static final int QCOW2_MAGIC = 0x514649fb;

  private final BlockStore store;
  private final @Nullable LockedFile image;

  private final boolean wasEmpty;

  private Disk(BlockStore store, @Nullable LockedFile image, boolean wasEmpty) {
    this.wasEmpty = wasEmpty;
    this.store = store;
    this.image = image;
  }

  /** A size applies to memory and to a missing or empty image; any other image must match it. */
  public static Disk open(@Nullable Path image, @Nullable Long size, StorageTraits traits) {
    long bytes = Objects.requireNonNullElse(size, DEFAULT_BYTES);
    try {
      return image == null
          ? new Disk(new SparseMemory(bytes, MemoryCap.bytes()), null, false)
          : openImage(image, size, traits);
    } catch (IOException e) {
      if (image == null) {
        throw new CannotRunException("cannot make the disk: " + IoErrors.reason(e), e);
      }
      throw new BadInputException("cannot use the image " + image + ": " + IoErrors.reason(e), e);
    }
  }

  public BlockStore store() {
    return store;
  }

  /** A guest may write these bytes itself, so they are a reason to warn and not to refuse. */
  public boolean looksLikeQcow2() {
    byte[] start = new byte[Integer.BYTES];
    try {
      store.read(0, start);
    } catch (IOException _) {
      return false;
    }
    return ByteBuffer.wrap(start).getInt() == QCOW2_MAGIC;
  }

  /** Closes a disk that was never served, and takes back what opening it did to the image. */
  public void discard() throws IOException {
    try (Disk _ = this) {
      if (image != null && image.isNew()) {
        image.delete();
      } else if (image != null && wasEmpty) {
        image.channel().truncate(0);
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (image) {
      store.close();
    }
  }

  private static Disk openImage(Path path, @Nullable Long size, StorageTraits traits)
      throws IOException {
    LockedFile file = LockedFile.open(path);
    try {
      long present = file.channel().size();
      if (present == 0) {
        // One byte at the end leaves the rest a hole.
        long last = Objects.requireNonNullElse(size, DEFAULT_BYTES) - 1;
        file.channel().write(ByteBuffer.allocate(1), last);
      } else if (size != null && size != present) {
        throw new BadInputException(
            "the image %s has %s bytes, not the %s of --size, which never resizes an image"
                .formatted(path, present, size));
      } else {
        checkSize("the image " + path, present, traits);
      }
      return new Disk(new ImageFile(path, file.channel()), file, present == 0);
    } catch (IOException | RuntimeException e) {
      try (file) {
        if (file.isNew()) {
          file.delete();
        }
      }
      throw e;
    }
  }

  static void checkSize(String what, long bytes, StorageTraits traits) {
    long least = (long) traits.namespaces() * Namespaces.MIN_BYTES;
    String problem = null;
    if (bytes < least) {
      problem = "this drive needs at least " + least;
    } else if (bytes > SparseMemory.MAX_BYTES) {
      problem = "the limit is " + (SparseMemory.MAX_BYTES >> 40) + "T";
    } else if (bytes % traits.blockSize() != 0) {
      problem = "it must be a multiple of the block size, " + traits.blockSize();
    }
    if (problem != null) {
      throw new BadInputException("%s is %s bytes, but %s".formatted(what, bytes, problem));
    }
  }
}
