package drowse.launcher.debian;

import drowse.launcher.BadInputException;
import drowse.launcher.host.Folders;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The user's cache. An entry is built in a scratch folder under a lock and then renamed into place,
 * so it is whole or absent whenever its builder is killed, and readers need no lock.
 */
public final class Cache implements AutoCloseable {
  /** Raise this when the content of any entry changes, so that versions can share a home. */
  private static final String LAYOUT = "v1";

  private static final String CHECKSUMS = ".checksums";

  /** Fills an empty folder. */
  public interface Builder {
    void build(Path folder) throws IOException;
  }

  private final Path root;
  private final Consumer<String> progress;
  private @Nullable FileChannel lock;

  public Cache(Path home, Consumer<String> progress) {
    this.root = home.toAbsolutePath().resolve(LAYOUT);
    this.progress = progress;
  }

  /** DROWSE_CACHE, else the drowse folder in the XDG cache. */
  public static Path home(Map<String, String> environment) {
    Path home = wishedHome(environment);
    // Neither apt's configuration nor the loader's library path can escape these.
    if (home.toAbsolutePath().toString().matches("(?s).*[\":;\n].*")) {
      throw new BadInputException(
          "the cache " + home + " has one of \" : ; or a line end in its path: set DROWSE_CACHE");
    }
    return home;
  }

  private static Path wishedHome(Map<String, String> environment) {
    String own = environment.getOrDefault("DROWSE_CACHE", "");
    if (!own.isEmpty()) {
      return Path.of(own);
    }
    String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
    String user = environment.getOrDefault("HOME", System.getProperty("user.home"));
    return (xdg.startsWith("/") ? Path.of(xdg) : Path.of(user, ".cache")).resolve("drowse");
  }

  public Optional<Path> find(String name) {
    return Optional.of(root.resolve(name)).filter(Files::isDirectory);
  }

  /** The entry, built first if it is absent. */
  public Path get(String name, Builder builder) throws IOException {
    Path entry = root.resolve(name);
    if (!Files.isDirectory(entry)) {
      Path folder = scratch();
      // Whoever held the lock before us may have built it.
      if (!Files.isDirectory(entry)) {
        builder.build(folder);
        Files.writeString(folder.resolve(CHECKSUMS), checksums(folder));
        Files.move(folder, entry, StandardCopyOption.ATOMIC_MOVE);
      }
    }
    return entry;
  }

  /** Whether the files at an entry's top are as they were built. An older entry has no record. */
  public static boolean isIntact(Path entry) throws IOException {
    Path record = entry.resolve(CHECKSUMS);
    return !Files.exists(record)
        || Files.readString(record, StandardCharsets.ISO_8859_1).equals(checksums(entry));
  }

  private static String checksums(Path entry) throws IOException {
    StringBuilder lines = new StringBuilder();
    for (Path file : Folders.list(entry)) {
      if (Files.isRegularFile(file) && !file.getFileName().toString().startsWith(".")) {
        CRC32C crc = new CRC32C();
        try (FileChannel in = FileChannel.open(file);
            Arena arena = Arena.ofConfined()) {
          ByteBuffer buffer = arena.allocate(1 << 18).asByteBuffer();
          while (in.read(buffer.clear()) >= 0) {
            crc.update(buffer.flip());
          }
        }
        lines.append(Long.toHexString(crc.getValue()) + " " + file.getFileName() + "\n");
      }
    }
    return lines.toString();
  }

  /** A new folder that lasts until {@link #close}. The first call takes the lock. */
  public Path scratch() throws IOException {
    if (lock == null) {
      Files.createDirectories(root);
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        progress.accept("waiting for another drowse that is filling " + root);
        lock.lock();
      }
      removeScratch();
    }
    Path parent = Files.createDirectories(root.resolve("partial"));
    return Files.createDirectory(parent.resolve(java.util.UUID.randomUUID().toString()));
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      removeScratch();
      lock.close();
      lock = null;
    }
  }

  private void removeScratch() {
    try {
      Folders.delete(root.resolve("partial"));
    } catch (IOException _) {
      // A killed run's apt may still be writing there; the next download tries again.
    }
  }
}
