package drowse.launcher.host;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** A file that one drive has to itself. The kernel frees the lock however the process ends. */
public final class LockedFile implements Closeable {
  public static final FileAttribute<Set<PosixFilePermission>> OWNER_ONLY =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));

  // Closing any descriptor of a file drops the whole process's lock on it (fcntl(2)), so a file
  // held here must be recognised without being opened. Guarded by the class.
  private static final Set<Object> HELD = new HashSet<>();

  private final Path path;
  private final Object key;
  private final FileChannel channel;
  private final boolean created;
  private boolean closed;

  private LockedFile(Path path, Object key, FileChannel channel, boolean created) {
    this.path = path;
    this.key = key;
    this.channel = channel;
    this.created = created;
  }

  /** Throws if replacing this file would destroy some drive's image or state. */
  public static synchronized void checkNotHeld(Path path) throws IOException {
    if (Files.isRegularFile(path)) {
      for (Path file : List.of(path, lockBeside(path.toRealPath()))) {
        if (Files.isRegularFile(file) && Files.isReadable(file) && Files.isWritable(file)) {
          open(file).close();
        }
      }
    }
  }

  /** Where the lock is for a file that each save replaces. */
  public static Path lockBeside(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".drowse-lock");
  }

  /** Opens a regular file, creating it for its owner only if there is none. */
  public static synchronized LockedFile open(Path path) throws IOException {
    boolean created = create(path);
    Object key = keyOf(path);
    if (HELD.contains(key)) {
      throw inUse(path);
    }
    FileChannel channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null || !isStillAt(path, key)) {
        throw inUse(path);
      }
    } catch (IOException | OverlappingFileLockException e) {
      channel.close();
      throw e instanceof IOException failure ? failure : inUse(path);
    }
    HELD.add(key);
    return new LockedFile(path, key, channel, created);
  }

  public FileChannel channel() {
    return channel;
  }

  /** Whether {@link #open} made the file. */
  public boolean isNew() {
    return created;
  }

  /** Removes the file while it is still locked, then lets go. */
  public void delete() throws IOException {
    try (LockedFile _ = this) {
      if (!closed && isStillAt(path, key)) {
        Files.delete(path);
      }
    }
  }

  @Override
  public void close() throws IOException {
    synchronized (LockedFile.class) {
      if (!closed) {
        closed = true;
        HELD.remove(key);
        channel.close();
      }
    }
  }

  private static boolean create(Path path) throws IOException {
    try {
      Files.createFile(path, OWNER_ONLY);
      return true;
    } catch (FileAlreadyExistsException _) {
      return false;
    }
  }

  private static Object keyOf(Path path) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new FileSystemException(path.toString(), null, "it is not a regular file");
    }
    return Objects.requireNonNull(attributes.fileKey());
  }

  /** The last holder may have deleted the file between our opening and locking it. */
  private static boolean isStillAt(Path path, Object key) throws IOException {
    try {
      return keyOf(path).equals(key);
    } catch (NoSuchFileException _) {
      return false;
    }
  }

  private static FileSystemException inUse(Path path) {
    return new FileSystemException(path.toString(), null, "it is in use by another server");
  }
}
