package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.kernel.KernelFeature;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What {@code --root} names. The guest only reads it, and keeps its own writes in RAM. */
public record Userland(Path path, Kind kind) {
  private static final byte[] QCOW2_MAGIC = {'Q', 'F', 'I', (byte) 0xfb};

  /** An image's kind is its format, as QEMU names it. */
  public enum Kind {
    FOLDER,
    RAW,
    QCOW2
  }

  /** Throws {@link BadInputException} with the cause. */
  static Userland at(Path given) {
    try {
      Path path = given.toRealPath();
      if (Files.isDirectory(path)) {
        if (Stream.of("bin/sh", "usr/bin/sh")
            .noneMatch(shell -> Files.exists(path.resolve(shell), LinkOption.NOFOLLOW_LINKS))) {
          throw new IOException("it has no bin/sh, so it is no userland");
        }
        return new Userland(path, Kind.FOLDER);
      }
      if (!Files.isRegularFile(path) || Files.size(path) == 0) {
        throw new IOException("it is neither a folder nor a disk image");
      }
      try (InputStream in = Files.newInputStream(path)) {
        boolean qcow2 = Arrays.equals(in.readNBytes(QCOW2_MAGIC.length), QCOW2_MAGIC);
        return new Userland(path, qcow2 ? Kind.QCOW2 : Kind.RAW);
      }
    } catch (IOException e) {
      throw new BadInputException("--root " + given + ": " + IoErrors.reason(e), e);
    }
  }

  public boolean isImage() {
    return kind != Kind.FOLDER;
  }

  /** Whether it is the host's own, whose paths mean the same in the guest. */
  boolean isHosts() {
    return path.getNameCount() == 0;
  }

  List<KernelFeature> kernelNeeds() {
    return Stream.of(
            KernelFeature.SHARE,
            KernelFeature.ROOT,
            isImage() ? KernelFeature.ROOT_IMAGE : List.<KernelFeature>of())
        .flatMap(List::stream)
        .toList();
  }
}
